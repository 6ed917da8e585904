namespace Mcmc.Testing;

public static partial class Laws
{
    /// <summary>
    /// Skew detailed balance, for a state that holds a momentum or a direction: as much flows from x to y as from flip(y) to flip(x).
    /// It implies stationarity. It is detailed balance of the kernel followed by the flip.
    /// </summary>
    /// <param name="kernel">The kernel on the whole state, as it would be given to <c>Kernel.Lift</c>.</param>
    /// <param name="flip">Turns the momentum round. It must be its own inverse, and leave the log density as it is.</param>
    /// <param name="reference">The distribution of the whole state. <c>Zip</c> joins a momentum's to a target's.</param>
    /// <param name="options">The seed, the effort and the level.</param>
    public static Verdict SkewBalance<TState>(Transition<TState> kernel, Func<TState, TState> flip, Reference<TState> reference, LawOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(kernel);
        ArgumentNullException.ThrowIfNull(flip);
        ArgumentNullException.ThrowIfNull(reference);
        const string Law = "Skew detailed balance";
        Verdict ofFlip = Points.Judge(Law, $"the flip on {reference.Name}", options, rng =>
        {
            (TState state, double logDensity) = reference.CheckedDraw(rng);
            Points.RequireSame(state, flip(flip(state)), () => "The flip is not its own inverse");
            Points.RequireSame(logDensity, reference.Target.LogDensity(flip(state)), () => $"The flip changes the log density at {Text.Of(state)}");
            return true;
        });

        // A second step would only turn back.
        LawOptions oneStep = (options ?? LawOptions.Default) with { Steps = 1 };
        Trial Prepare(Transition<TState> tuned, Panel<TState> panel, LawOptions settings) =>
            new PairTrial<TState>(PairLaw.Balance, tuned, reference, panel, settings) { Flip = flip };
        return ofFlip.Holds ? Judge(Law, kernel, reference, oneStep, Prepare, narrow: false) : ofFlip;
    }
}
