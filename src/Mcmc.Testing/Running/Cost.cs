namespace Mcmc.Testing;

/// <summary>Sizes a test by counting evaluations of the target. A clock would make the verdict depend on the machine.</summary>
internal static class Cost
{
    private const int ProbeSteps = 64;
    private const double Unknown = 40;

    /// <summary>The cost of a step, in units of roughly ten nanoseconds for a cheap target.</summary>
    public static double OfStep<TState>(Transition<TState> kernel, Target<TState> target, TState start, int columns, Rng rng)
    {
        var counting = new Counting<TState>(target);
        double evaluations;
        try
        {
            Stepper<TState> stepper = Steppers.Frozen(kernel, counting, start);
            Steppers.Advance(stepper, ProbeSteps, rng);

            // Gibbs draws and local conditionals do not call the target, but each is a step of a part.
            double leafSteps = stepper.Descendants().Where(node => node.Parts.Count == 0).Sum(node => (double)node.StepsTaken);
            evaluations = Math.Max(counting.Evaluations, leafSteps) / ProbeSteps;
        }
        catch (FaultException)
        {
            // A kernel may need the target's own type. If it is simply broken, the law itself will say so.
            evaluations = Unknown;
        }

        return 2 + evaluations * (1 + columns);
    }

    private sealed class Counting<TState>(Target<TState> target) : Target<TState>
    {
        public long Evaluations { get; private set; }

        public override bool HasGradient => target.HasGradient;

        public override double? Power => target.Power;

        public override double LogDensity(TState state)
        {
            Evaluations++;
            return target.LogDensity(state);
        }

        public override double LogDensity(ReadOnlySpan<double> x, Span<double> gradient)
        {
            // A gradient kernel does about as much again with each gradient.
            Evaluations += 2;
            return target.LogDensity(x, gradient);
        }
    }
}
