namespace Mcmc;

/// <summary>Finishes a climb. Warm-up needs only to be near a top, but a mode is wanted to many digits.</summary>
internal static class Peak
{
    private const int MostRounds = 20, StepsARound = 500;

    // The slope over one local scale.
    private const double Level = 1e-3;

    // A step down the slope that should lose this much loses far more at a top, where the slope is tiny and the step is thus long.
    private const double SmallLoss = 1e-3;
    private const int MostProbed = 100;

    /// <summary>Null if the slope does not vanish: the density rises without end, or has a corner at its top.</summary>
    public static Summit? Reach(Target<Vec<double>> target, Vec<double> start, Rng rng)
    {
        if (Lbfgs.From(target, start) is not { } path)
        {
            return null;
        }

        (int dimension, LocalScales scales) = (start.Length, path.Scales);
        for (int round = 0, steps = 1; round < MostRounds && steps > 0; round++)
        {
            scales.Measure(path.At, rng);
            path.Forget();
            steps = path.Advance(StepsARound);
        }

        bool isLevel = Enumerable.Range(0, dimension).All(i => Math.Abs(path.At.Gradient[i] * scales.Values[i]) < Level);
        return isLevel && !IsOnASlope(target, path.At, dimension)
            ? Summit.At(path.At, scales)
            : null;
    }

    /// <summary>In the neck of a funnel all scales collapse, so the steepest coordinates are also tried one by one.</summary>
    private static bool IsOnASlope(Target<Vec<double>> target, Foothold at, int dimension)
    {
        var below = new Foothold(target, dimension);
        bool FallsEvenly(int coordinate)
        {
            double[] axis = Padded.Zeros(dimension);
            axis[coordinate] = 1 / at.Gradient[coordinate];
            return below.TryMove(at.X, -SmallLoss, axis) && Math.Abs(at.LogDensity - below.LogDensity - SmallLoss) < SmallLoss / 2;
        }

        return Enumerable.Range(0, dimension).OrderByDescending(i => Math.Abs(at.Gradient[i]) * (1 + Math.Abs(at.X[i]))).Take(MostProbed).Any(FallsEvenly);
    }
}
