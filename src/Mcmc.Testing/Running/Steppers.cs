namespace Mcmc.Testing;

/// <summary>Runs kernels for the laws. Whatever a kernel throws becomes a fault that says where.</summary>
internal static class Steppers
{
    /// <summary>A stepper that will not tune itself.</summary>
    public static Stepper<TState> Frozen<TState>(Transition<TState> kernel, Target<TState> target, TState start) =>
        WarmedUp(kernel, target, start, 0, null!);

    /// <summary>A stepper that has been through a warm-up, and is frozen.</summary>
    public static Stepper<TState> WarmedUp<TState>(Transition<TState> kernel, Target<TState> target, TState start, int warmup, Rng rng)
    {
        try
        {
            var clock = new WarmupClock(warmup);
            Stepper<TState> stepper = kernel.StartAt(new Position<TState>(target, start, clock));
            for (; clock.IsRunning; clock.Done++)
            {
                Advance(stepper, 1, rng);
            }

            stepper.FreezeAll();
            return stepper;
        }
        catch (Exception error) when (error is not FaultException)
        {
            throw new FaultException($"When it was started at {Text.Of(start)}, the kernel {FaultException.Threw(error)}");
        }
    }

    public static void Advance<TState>(Stepper<TState> stepper, int steps, Rng rng)
    {
        try
        {
            for (int step = 0; step < steps; step++)
            {
                stepper.Step(rng);
            }
        }
        catch (Exception error) when (error is not FaultException)
        {
            throw new FaultException($"At {Text.Of(stepper.Position.State)}, {KernelPath.ToFailure(stepper)} {FaultException.Threw(error)}");
        }
    }

    /// <summary>Takes steps, and gives the log density of the state reached, which must be finite and must be what the kernel says it is.</summary>
    public static double AdvanceInSupport<TState>(Stepper<TState> stepper, int steps, Rng rng)
    {
        Position<TState> position = stepper.Position;
        TState from = position.State;
        Advance(stepper, steps, rng);
        double logDensity = position.Target.LogDensity(position.State), cached = position.KnownLogDensity;
        return double.IsFinite(logDensity) && !(Math.Abs(cached - logDensity) > 1e-6 * (1 + Math.Abs(logDensity)))
            ? logDensity
            : throw BadArrival(from, position.State, logDensity, cached);
    }

    private static FaultException BadArrival<TState>(TState from, TState to, double logDensity, double cached)
    {
        string move = Text.Invariant($"it went from {Text.Of(from)} to {Text.Of(to)}, where the log density is {logDensity}");
        return new(double.IsFinite(logDensity) ? Text.Invariant($"The kernel keeps a stale log density: {move}, but it told MoveTo that it is {cached}.")
            : double.IsNaN(logDensity) ? $"The kernel gave NaN or left the support: {move}."
            : $"The kernel left the support: {move}.");
    }
}
