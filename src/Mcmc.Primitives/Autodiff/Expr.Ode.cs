namespace Mcmc;

public sealed partial class Expr
{
    /// <summary>
    /// The solution of dy/dt = slope(t, y): an element, or a row, for each of the times. The steps adapt, and a system that
    /// turns out to be stiff gets an implicit method. A solve that fails gives NaN, and a run counts it in its report.
    /// </summary>
    /// <param name="slope">(t, y) => dy/dt, in the shape of y. It may read parameters, and is called once, to record it.</param>
    /// <param name="initial">The state at the start. One that is a matrix comes back row after row.</param>
    /// <param name="start">The time of the initial state.</param>
    /// <param name="times">A vector in ascending order, from the start on. For a single number, the result has the shape of the state.</param>
    public static Expr Ode(Func<Expr, Expr, Expr> slope, Expr initial, Expr start, Expr times) => Ode(slope, initial, start, times, new());

    /// <summary>The solution of dy/dt = slope(t, y) at each of the times, with these tolerances and limits.</summary>
    public static Expr Ode(Func<Expr, Expr, Expr> slope, Expr initial, Expr start, Expr times, OdeOptions options)
    {
        ArgumentNullException.ThrowIfNull(slope);
        ArgumentNullException.ThrowIfNull(options);
        RequireAscending(NotNull(start), NotNull(times));
        Expr states = OdeOperation.Of(slope, NotNull(initial), start, times, options);
        return states.View(0, times.IsScalar ? initial.Shape : initial.IsScalar ? times.Shape : states.Shape);
    }

    private static void RequireAscending(Expr start, Expr times)
    {
        if (!start.IsScalar || times.Rank == 2)
        {
            throw new ArgumentException($"Ode needs a start that is a number and a vector of times, but is given {start.Shape} and {times.Shape}.");
        }

        double before = start.IsConstant ? Require.Finite(start.Values[0], nameof(start)) : double.NegativeInfinity;
        for (int i = 0; times.IsConstant && i < times.Size; before = times.Values[i++])
        {
            if (!(double.IsFinite(times.Values[i]) && times.Values[i] >= before))
            {
                string found = Text.Invariant($"times{times.Shape.Subscript(i)} is {times.Values[i]}, after {before}");
                throw new ArgumentException($"The times of Ode must be finite and in ascending order from the start, but {found}.", nameof(times));
            }
        }
    }
}
