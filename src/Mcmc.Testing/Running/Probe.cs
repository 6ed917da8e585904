namespace Mcmc.Testing;

/// <summary>A kernel that knows its own cost, because it does not evaluate the target that it is started on.</summary>
internal interface IKnownCost
{
    double StepCost(int columns, Rng rng);
}

/// <summary>The few steps that come before a statistical law.</summary>
internal static class Probe
{
    private const int Starts = 8, StepsPerStart = 3;

    /// <summary>Gives the cost of a step. A kernel that mutates its input is a fault: its pairs would look as if it never moved, and pass.</summary>
    public static double Run<TState>(Transition<TState> kernel, Reference<TState> reference, int columns, LawOptions options)
    {
        var rng = new Rng(options.Seed, Trial.ProbeStream);
        for (int start = 0; start < Starts; start++)
        {
            RequireNoMutation(kernel, reference.Target, reference.CheckedDraw(rng).State, rng);
        }

        return kernel is IKnownCost known
            ? known.StepCost(columns, rng)
            : Cost.OfStep(kernel, reference.Target, reference.CheckedDraw(rng).State, columns, rng);
    }

    public static void RequireNoMutation<TState>(Transition<TState> kernel, Target<TState> target, TState start, Rng rng)
    {
        List<Fingerprint<TState>> seen = [new(start)];
        Stepper<TState> stepper = Steppers.Frozen(kernel, target, start);
        for (int step = 0; step < StepsPerStart; step++)
        {
            Steppers.Advance(stepper, 1, rng);
            seen.ForEach(state => state.RequireUnchanged());
            seen.Add(new(stepper.Position.State));
        }
    }
}
