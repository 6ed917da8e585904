namespace Mcmc;

public sealed partial class Expr
{
    /// <summary>
    /// A recursion: the initial state, and then the state after each input, so one more state than there are inputs.
    /// States that are numbers give a vector, and other states give the rows of a matrix.
    /// A state that is a matrix is there row after row, and <see cref="Reshape"/> gives it back.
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

    /// <summary>A recursion with three series of inputs of one length. For more, put them in the columns of a matrix.</summary>
    public static Expr Scan(Expr initial, Expr first, Expr second, Expr third, Func<Expr, Expr, Expr, Expr, Expr> step)
    {
        ArgumentNullException.ThrowIfNull(step);
        return Recursion.Build(NotNull(initial), [NotNull(first), NotNull(second), NotNull(third)], (state, x) => step(state, x[0], x[1], x[2]));
    }
}
