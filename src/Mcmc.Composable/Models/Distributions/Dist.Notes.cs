namespace Mcmc;

public abstract partial class Dist
{
    [ThreadStatic]
    private static List<(Dist, Expr, Expr)>? _notes;

    /// <summary>Runs a function, and lists the densities of single numbers that it asked for, which a graph no longer shows.</summary>
    internal static (Expr Result, List<(Dist Distribution, Expr X, Expr Density)> Densities) NotingDensities(Func<Expr> record)
    {
        (List<(Dist, Expr, Expr)>? outer, _notes) = (_notes, []);
        try
        {
            return (record(), _notes);
        }
        finally
        {
            _notes = outer;
        }
    }

    private Expr Noted(Expr x, Expr density)
    {
        if (EventRank == 0 && !density.IsConstant && density.Shape == Shape.Broadcast(Shape, x.Shape))
        {
            _notes?.Add((this, x, density));
        }

        return density;
    }
}
