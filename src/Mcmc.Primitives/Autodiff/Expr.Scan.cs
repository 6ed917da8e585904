namespace Mcmc;

public sealed partial class Expr
{
    /// <summary>
    /// A recursion: the initial state, and then the state after each input, so one more state than there are inputs.
    /// States that are numbers give a vector, and states that are vectors give the rows of a matrix.
    /// </summary>
    /// <param name="initial">The first state.</param>
    /// <param name="inputs">A vector with an element for each step, or a matrix with a row for each.</param>
    /// <param name="step">(state, input) => the next state. It is called once, to record it.</param>
    public static Expr Scan(Expr initial, Expr inputs, Func<Expr, Expr, Expr> step)
    {
        ArgumentNullException.ThrowIfNull(step);
        return Recursion.Build(NotNull(initial), [NotNull(inputs)], (state, x) => step(state, x[0]));
    }

    /// <summary>A recursion with two series of inputs of one length, and a step (state, first, second) => the next state.</summary>
    public static Expr Scan(Expr initial, Expr first, Expr second, Func<Expr, Expr, Expr, Expr> step)
    {
        ArgumentNullException.ThrowIfNull(step);
        return Recursion.Build(NotNull(initial), [NotNull(first), NotNull(second)], (state, x) => step(state, x[0], x[1]));
    }
}
