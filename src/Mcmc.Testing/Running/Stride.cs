namespace Mcmc.Testing;

/// <summary>Finds how many steps a kernel needs to move a state noticeably. A fault of small steps shows only when they have added up.</summary>
internal static class Stride
{
    public const int Usual = 5;

    private const int Starts = 64, Most = 400;

    // The mean squared change, in normal scores, of the statistic that moves the most.
    private const double Noticeable = 0.1;

    public static int Of<TState>(Transition<TState> kernel, Reference<TState> reference, Panel<TState> panel, LawOptions options)
    {
        var rng = new Rng(options.Seed, Trial.StrideStream);
        (Batch<TState> before, Batch<TState> after) = (new(Starts), new(Starts));
        for (int row = 0; row < Starts; row++)
        {
            before.Set(row, reference.CheckedDraw(rng));
            Stepper<TState> stepper = Steppers.Frozen(kernel, reference.Target, before.States[row]);
            double logDensity = Steppers.AdvanceInSupport(stepper, Usual, rng);
            after.Set(row, (stepper.Position.State, logDensity));
        }

        static double MeanSquare(Scored from, Scored to) => from.Scores.Zip(to.Scores, (a, b) => Math.Pow(Scale.LargestScore * (a - b), 2)).Average();
        double moved = panel.Score(before).Zip(panel.Score(after), MeanSquare).Max();

        // A kernel that has not moved at all gives nothing to go by, and may be one that never will.
        return moved == 0 ? Usual : (int)Math.Clamp(Usual * Noticeable / moved, Usual, Most);
    }
}
