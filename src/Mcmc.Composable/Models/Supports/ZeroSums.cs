namespace Mcmc;

/// <summary>
/// Vectors, or rows, whose elements sum to zero within each part, except that an element alone in its part is free. The last element of
/// a part has no coordinate. The map is a Householder reflection, so it keeps lengths, and the Jacobian is 1.
/// </summary>
/// <param name="Parts">For each element, the number of its part, from 0.</param>
internal sealed record ZeroSums(int[] Parts) : Support
{
    public override int Dimension(Shape shape) => Repeated(shape).Free.Length;

    public override Expr Outside(Expr x)
    {
        Partition parts = Repeated(x.Shape);
        Expr flat = Flat(x), isOff = Unless(Expr.Abs(parts.Totals(flat)) <= Tolerance * parts.Totals(Expr.Abs(flat)));
        return (parts.PerElement(size => size > 1 ? 1 : 0) * isOff).View(0, x.Shape);
    }

    public override (Expr Value, Expr LogJacobian) Constrain(Expr u, Shape shape)
    {
        Partition parts = Repeated(shape);
        double[] shares = parts.PerElement(size => size > 1 ? 1 / (size + Math.Sqrt(size)) : 0);
        Array.ForEach(parts.Last, last => shares[last] *= 1 + Math.Sqrt(parts.Sizes[parts.Of[last]]));
        Expr placed = parts.Sizes.Length == 1 && u.Size < shape.Size ? Expr.Concat(u, 0) : Expr.Node(new Scatter(parts.Free), Shape.Vector(shape.Size), [u]);
        return ((placed - parts.Totals(placed) * shares).View(0, shape), Expr.Zero);
    }

    public override Expr Unconstrain(Expr x)
    {
        Partition parts = Repeated(x.Shape);
        Expr lastOfPart = Flat(x)[Array.ConvertAll(parts.Of, part => parts.Last[part])];
        return (Flat(x) - lastOfPart * parts.PerElement(size => size > 1 ? 1 / (1 + Math.Sqrt(size)) : 0))[parts.Free];
    }

    public override string Describe(int index) => "part of a vector that sums to zero";

    /// <summary>Any values, less the mean of their part.</summary>
    public Expr Centre(Expr x)
    {
        Partition parts = Repeated(x.Shape);
        return (Flat(x) - parts.Totals(Flat(x)) * parts.PerElement(size => size > 1 ? 1.0 / size : 0)).View(0, x.Shape);
    }

    private static Expr Flat(Expr x) => x.View(0, Shape.Vector(x.Size));

    private Partition Repeated(Shape shape)
    {
        int count = Parts.Max() + 1;
        return new([.. Enumerable.Range(0, shape.Size).Select(i => i / Parts.Length * count + Parts[i % Parts.Length])]);
    }

    /// <summary>The parts of all rows together.</summary>
    private sealed class Partition
    {
        public Partition(int[] of)
        {
            (Of, Sizes, Last) = (of, new int[of.Max() + 1], new int[of.Max() + 1]);
            for (int i = 0; i < of.Length; i++)
            {
                Sizes[of[i]]++;
                Last[of[i]] = i;
            }

            Free = [.. Enumerable.Range(0, of.Length).Where(i => Sizes[of[i]] == 1 || Last[of[i]] != i)];
        }

        public int[] Of { get; }

        public int[] Sizes { get; }

        public int[] Last { get; }

        /// <summary>The elements that have a coordinate.</summary>
        public int[] Free { get; }

        public double[] PerElement(Func<int, double> ofSize) => Array.ConvertAll(Of, part => ofSize(Sizes[part]));

        /// <summary>For each element the sum of its part, or one number if there is one part.</summary>
        public Expr Totals(Expr x) => Sizes.Length == 1 ? Expr.Sum(x) : Expr.Node(new Scatter(Of), Shape.Vector(Sizes.Length), [x])[Of];
    }
}
