using System.Numerics;
using System.Numerics.Tensors;
using MathNet.Numerics.LinearAlgebra;

namespace Mcmc;

public sealed partial class FiniteChain
{
    /// <summary>The eigenvalues of the transition matrix, largest modulus first.</summary>
    public Vec<Complex> Eigenvalues
    {
        get
        {
            // A reversible chain is similar to the symmetric matrix sqrt(P_ij P_ji), whose eigenvalues are well conditioned.
            bool symmetric = IsIrreducible && IsBalancedInEveryDigit();
            Matrix<double> dense = CreateMatrix.Dense(Size, Size, (i, j) => symmetric ? Math.Sqrt(this[i, j]) * Math.Sqrt(this[j, i]) : this[i, j]);
            return Vec.From(dense.Evd(symmetric ? Symmetricity.Symmetric : Symmetricity.Asymmetric).EigenValues
                .OrderByDescending(value => Math.Round(value.Magnitude, 12)).ThenByDescending(value => value.Real));
        }
    }

    /// <summary>The absolute spectral gap: 1 minus the second largest modulus of an eigenvalue. It is 0 if the chain does not converge.</summary>
    public double SpectralGap => !Converges ? 0 : Size == 1 ? 1 : Math.Max(0, 1 - Eigenvalues[1].Magnitude);

    private bool Converges => StationaryDistributions.Count == 1 && Period == 1;

    /// <summary>The total variation distance between two distributions: half the sum of their absolute differences.</summary>
    public static double TotalVariation(Vec<double> first, Vec<double> second)
    {
        Require.Length(second.Length, first.Length, nameof(second));
        RequireDistribution(first, nameof(first), nameof(first));
        RequireDistribution(second, nameof(second), nameof(second));
        return Distance(first, second);
    }

    /// <summary>The total variation distance from the stationary distribution after some steps, from the worst start.</summary>
    public double TotalVariation(long steps) => WorstDistance(Repeat(steps).Matrix);

    /// <summary>The distribution after some steps from one state.</summary>
    public Vec<double> Distribution(int start, long steps)
    {
        RequireState(start, nameof(start));
        return Distribution(Vec.Init(Size, i => i == start ? 1.0 : 0), steps);
    }

    /// <summary>The distribution after some steps from a distribution.</summary>
    public Vec<double> Distribution(Vec<double> start, long steps)
    {
        Require.Length(start.Length, Size, nameof(start));
        RequireDistribution(start, nameof(start), nameof(start));
        ArgumentOutOfRangeException.ThrowIfNegative(steps);

        // Stepping costs n^2 each time, and squaring n^3.
        (Mat step, long times) = steps <= 4L * Size ? (Matrix, steps) : (Repeat(steps).Matrix, 1);
        var row = new Mat(1, Size, start);
        for (; times > 0; times--)
        {
            row = Product(row, step);
        }

        return Vec.Of(row.Span);
    }

    /// <summary>The chain that takes a step of this one and then a step of <paramref name="next"/>: the matrix product.</summary>
    public FiniteChain Then(FiniteChain next)
    {
        ArgumentNullException.ThrowIfNull(next);
        Require.Length(next.Size, Size, nameof(next));
        return new(Product(Matrix, next.Matrix));
    }

    /// <summary>The chain that takes several steps at once: the matrix power.</summary>
    public FiniteChain Repeat(long steps)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(steps);
        Mat power = Mat.Identity(Size), square = Matrix;
        for (; steps > 0; steps >>= 1)
        {
            power = (steps & 1) == 1 ? Product(power, square) : power;
            square = steps > 1 ? Product(square, square) : square;
        }

        return new(power);
    }

    /// <summary>The fewest steps after which every start is within a total variation distance of the stationary distribution.</summary>
    /// <exception cref="InvalidOperationException">The chain is periodic or has several recurrent classes, or never comes that close.</exception>
    public long MixingTime(double distance = 0.25)
    {
        if (!(distance is > 0 and < 1))
        {
            Require.Fail(nameof(distance), "above 0 and below 1", distance);
        }

        if (!Converges)
        {
            throw new InvalidOperationException(Text.Invariant(
                $"The chain never mixes: it has period {Period} and {StationaryDistributions.Count} recurrent classes, and both must be 1."));
        }

        Mat reached = Mat.Identity(Size);
        if (WorstDistance(reached) <= distance)
        {
            return 0;
        }

        // The distance never grows, so square until it is small enough and then bisect.
        List<Mat> squares = [Matrix];
        while (WorstDistance(squares[^1]) > distance)
        {
            squares.Add(squares.Count < 62 ? Product(squares[^1], squares[^1])
                : throw new InvalidOperationException(Text.Invariant($"The chain is not within {distance} after 2^61 steps, as far as rounding can show.")));
        }

        long tooFew = 0;
        for (int k = squares.Count - 2; k >= 0; k--)
        {
            Mat further = Product(reached, squares[k]);
            (reached, tooFew) = WorstDistance(further) > distance ? (further, tooFew + (1L << k)) : (reached, tooFew);
        }

        return tooFew + 1;
    }

    private static double Distance(ReadOnlySpan<double> first, ReadOnlySpan<double> second)
    {
        double sum = 0;
        for (int i = 0; i < first.Length; i++)
        {
            sum += Math.Abs(first[i] - second[i]);
        }

        return sum / 2;
    }

    /// <summary>Each row is scaled back to sum to 1, or rounding would double with every squaring.</summary>
    private static Mat Product(Mat left, Mat right)
    {
        int n = right.Rows;
        double[] product = Products.Multiply(left, right);
        for (int i = 0; i < left.Rows; i++)
        {
            Span<double> row = product.AsSpan(i * n, n);
            TensorPrimitives.Divide(row, TensorPrimitives.Sum<double>(row), row);
        }

        return new(left.Rows, n, product);
    }

    private double WorstDistance(Mat power) => Enumerable.Range(0, Size).Max(i => Distance(power.Row(i), Stationary));

    // Relative, because a cycle through very rare states changes the spectrum however little mass flows round it.
    private bool IsBalancedInEveryDigit() => Enumerable.Range(0, Size).All(i => Enumerable.Range(0, i).All(j =>
        Math.Abs(Stationary[i] * this[i, j] - Stationary[j] * this[j, i]) <= BalanceTolerance * Stationary[i] * this[i, j]));
}
