namespace Mcmc;

/// <summary>Where a climb ended.</summary>
/// <param name="X">The point.</param>
/// <param name="Scales">The local scales there.</param>
/// <param name="LogDensity">Its height.</param>
/// <param name="RoughLogMass">Its height plus the log of the volume that the scales span.</param>
internal sealed record Summit(Vec<double> X, Vec<double> Scales, double LogDensity, double RoughLogMass)
{
    /// <summary>Another mode is left for good only if it has this much less log mass.</summary>
    public const double Negligible = 30;

    private const int MostEvaluations = 1500, FirstRound = 8, LongestRound = 40, LargestHessian = 150;
    private const double Level = 0.05, MuchChanged = 10;

    /// <summary>Whether it is a local maximum, and not a point on the way to one.</summary>
    public bool IsTop { get; init; }

    public int Evaluations { get; init; }

    /// <summary>How far it is above the start, in both height and mass.</summary>
    public double Gain { get; init; }

    public static Summit At(Foothold at, LocalScales scales)
    {
        Vec<double> widths = scales.Widths(at);
        double logMass = scales.AreTooFine ? double.MinValue : at.LogDensity + widths.Sum(Math.Log);
        return new(Vec.Of<double>(at.X.AsSpan(0, widths.Length)), widths, at.LogDensity, logMass);
    }

    /// <summary>
    /// Climbs in rounds, and measures the scales after each. As in Pathfinder (Zhang, Carpenter, Gelman and Vehtari 2022), it ends at
    /// the point of the path with the most mass around it: up the neck of a funnel the density rises, and the mass drops.
    /// </summary>
    /// <param name="target">A target with a gradient.</param>
    /// <param name="start">Where to begin.</param>
    /// <param name="rng">The generator.</param>
    /// <param name="enough">It stops after a round that gains less than this. By default it goes on to the top.</param>
    /// <returns>Null if the density or the gradient is not finite at the start.</returns>
    public static Summit? Climb(Target<Vec<double>> target, Vec<double> start, Rng rng, double? enough = null)
    {
        if (Lbfgs.From(target, start) is not { } path)
        {
            return null;
        }

        (int dimension, LocalScales scales) = (start.Length, path.Scales);
        scales.Measure(path.At, rng);
        Summit first = At(path.At, scales), best = first;
        for (int round = FirstRound; path.Evaluations < MostEvaluations; round = Math.Min(LongestRound, round * 3 / 2))
        {
            double before = path.At.LogDensity;
            int steps = path.Advance(round);

            // A climb that stalled is level only if it had the right scales, and nothing stale in its memory.
            bool isStale = scales.Measure(path.At, rng) > MuchChanged;
            bool isLevel = path.At.LogDensity - before < (enough ?? Level) && !isStale;
            if (isStale || steps < round)
            {
                path.Forget();
            }

            // The rough mass is noisy, and the top of an ordinary mode is the better start.
            Summit here = At(path.At, scales) with { IsTop = isLevel && enough is null };
            double shortfall = best.RoughLogMass - here.RoughLogMass, noise = 2 + Math.Sqrt(dimension);
            best = shortfall < (isLevel ? noise : 0) ? here : best;
            if (isLevel || (shortfall > 3 * noise && !isStale))
            {
                break;
            }
        }

        double gain = Math.Min(best.LogDensity - first.LogDensity, best.RoughLogMass - first.RoughLogMass);
        return best with { Evaluations = path.Evaluations, Gain = gain };
    }

    /// <summary>A point about one scale away in every coordinate, or nearer if that is far lower.</summary>
    public Vec<double> Nearby(Target<Vec<double>> target, Rng rng)
    {
        var near = new Foothold(target, X.Length);
        (double[] top, double[] step) = (Padded.Copy(X), Padded.Copy(Vec.Init(X.Length, i => Scales[i] * rng.Normal())));
        for (double length = 1; length > 1e-3; length /= 3)
        {
            if (near.TryMove(top, length, step) && near.LogDensity > LogDensity - X.Length - 2)
            {
                return Vec.Of<double>(near.X.AsSpan(0, X.Length));
            }
        }

        return X;
    }

    /// <summary>Laplace's approximation, less the constant that the rough mass lacks. Null if the Hessian is too large, or is no top's.</summary>
    public double? LogMass(Target<Vec<double>> target) =>
        X.Length <= LargestHessian && CurvatureFactor(target) is { } factor ? RoughLogMass - Cholesky.LogDeterminant(factor, X.Length) / 2 : null;

    /// <summary>The Cholesky factor of minus the Hessian, in units of the scales. Null if this is no top.</summary>
    public double[]? CurvatureFactor(Target<Vec<double>> target)
    {
        const double Step = 1e-3;
        int n = X.Length;
        (Foothold ahead, Foothold behind) = (new(target, n), new(target, n));
        double[] top = Padded.Copy(X), curvature = new double[n * n];
        for (int i = 0; i < n; i++)
        {
            double[] axis = Padded.Zeros(n);
            axis[i] = Scales[i];
            if (!ahead.TryMove(top, Step, axis) || !behind.TryMove(top, -Step, axis))
            {
                return null;
            }

            for (int j = 0; j < n; j++)
            {
                curvature[i * n + j] = (behind.Gradient[j] - ahead.Gradient[j]) * Scales[j] / (2 * Step);
            }
        }

        return Cholesky.TryFactor(curvature, n, curvature) ? curvature : null;
    }
}
