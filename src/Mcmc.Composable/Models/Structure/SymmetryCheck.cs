namespace Mcmc;

/// <summary>
/// Refuses a covariance that depends on parameters and is not symmetric. A formula that is symmetric at one random point is
/// almost surely so at all, so the matrices are computed once, together, and no gradient pays for the check.
/// </summary>
internal sealed class SymmetryCheck
{
    // Loose enough for the rounding that a long recursion gathers.
    private const double Tolerance = 1e-6;

    private readonly List<(Expr Matrix, string Subject)> _matrices = [];

    public void Add(Expr matrix, string subject)
    {
        if (!matrix.IsConstant)
        {
            _matrices.Add((matrix, subject));
        }
    }

    public void Run(Quantity[] variables)
    {
        if (_matrices.Count == 0)
        {
            return;
        }

        var rng = new Rng(0);
        (Expr, Expr)[] trialPoint = Array.ConvertAll(variables, variable => (variable.Node, AnyValue(variable, rng)));
        Expr[] values = Graph.Substitute([.. _matrices.Select(entry => entry.Matrix)], trialPoint);
        for (int k = 0; k < values.Length; k++)
        {
            Expr x = values[k], mirror = Expr.Transpose(x), scales = Expr.Sqrt(Expr.Abs(Expr.Diagonal(x)));
            int n = x.Length, index = (Expr.Abs(x - mirror) > Tolerance * scales.Reshape(n, 1) * scales.Reshape(1, n)).Values.IndexOf(1);
            if (index >= 0)
            {
                string element = Text.Invariant($"{x.Shape.Subscript(index)} is {x.Values[index]:G4}");
                string mirrored = Text.Invariant($"[{index % n},{index / n}] is {mirror.Values[index]:G4}");
                throw new ArgumentException($"{_matrices[k].Subject} must be symmetric, but at a trial point {element} and {mirrored}.");
            }
        }
    }

    private static Expr AnyValue(Quantity variable, Rng rng) => variable.Support is Interval { IsWhole: true } range
        ? (range.Upper ?? (range.Lower ?? Expr.Zero) + 1).Fill(variable.Shape)
        : variable.Support!.Constrain(Vec.Init(variable.Support.Dimension(variable.Shape), _ => rng.Uniform(-1, 1)), variable.Shape).Value;
}
