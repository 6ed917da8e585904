namespace Mcmc;

/// <summary>
/// Finds a user's kernel that was written for the untempered target, and so biases tempering and SMC. Each is run twice with the same
/// random numbers, at the power 0 and at a power so great that no right kernel could lower the likelihood. One that takes the same
/// steps both times, downhill ones among them, is blind. A move that keeps the likelihood, such as a swap of labels, is rightly let pass.
/// </summary>
internal static class BlindKernels
{
    private const int Steps = 200, MostParts = 200;
    private const double GreatPower = 1e6, ClearFall = 1e-3;

    /// <summary>The warning for the first blind part, or null.</summary>
    public static string? Find<TState>(Transition<TState> kernel, Target<TState> target, TState start)
    {
        Transition? blind = Tree.Walk(kernel, node => [.. node.TestableParts])
            .Where(part => !part.TestableParts.Any() && UsersNode(part) is not null)
            .Take(MostParts)
            .FirstOrDefault(part => IsBlind(part, target, start));
        return blind is null ? null : $"The kernel {UsersNode(blind)!.Name} moves alike at every power: it never read its target or its Power. " +
            "So the draws and the evidence are wrong. Take the density from the target that it is given, or use Power.";
    }

    private static Transition? UsersNode(Transition part) => Tree.Walk(part, node => node.Parts)
        .LastOrDefault(node => node.GetType().Assembly != typeof(Kernel).Assembly || node.OwnSignature?.Kind is "function" or "stepper" or "gibbs");

    private static bool IsBlind<TState>(Transition<TState> kernel, Target<TState> target, TState start)
    {
        try
        {
            bool hasFallen = false;
            double last = target.Temper().LogLikelihood(start);
            foreach ((double hot, double cold) in LogLikelihoods(kernel, target, start, 0).Zip(LogLikelihoods(kernel, target, start, GreatPower)))
            {
                if (hot != cold)
                {
                    return false;
                }

                (hasFallen, last) = (hasFallen || cold < last - ClearFall, cold);
            }

            return hasFallen;
        }
        catch (Exception error) when (error is not OutOfMemoryException)
        {
            // It got through the run itself, so it has noticed one of these powers.
            return false;
        }
    }

    private static IEnumerable<double> LogLikelihoods<TState>(Transition<TState> kernel, Target<TState> target, TState start, double power)
    {
        ITempered<TState> tempered = target.Temper();
        tempered.SetPower(power);
        Stepper<TState> stepper = kernel.StartAt(new Position<TState>(tempered.Target, start, new WarmupClock(0)));
        stepper.FreezeAll();
        var rng = new Rng(0);
        for (int step = 0; step < Steps; step++)
        {
            stepper.Step(rng);
            yield return tempered.LogLikelihood(stepper.Position.State);
        }
    }
}
