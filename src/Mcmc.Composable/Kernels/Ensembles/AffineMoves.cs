namespace Mcmc;

public static partial class Kernel
{
    /// <summary>The stretch move (Goodman and Weare 2010): along the line to another walker. No linear change of coordinates affects it.</summary>
    /// <param name="scale">The distance is multiplied by a factor from 1 / scale to scale. It must be above 1.</param>
    public static Transition<Ensemble<Vec<double>>> Stretch(double scale = 2)
    {
        if (!(scale > 1 && double.IsFinite(scale)))
        {
            Require.Fail(nameof(scale), "above 1, and finite", scale);
        }

        (Vec<double>, double) Propose(Vec<double> x, Vec<Vec<double>> others, Rng rng)
        {
            // The factor has a density in proportion to 1 / sqrt(z).
            Vec<double> pivot = others[rng.Integer(others.Length)];
            double root = 1 + (scale - 1) * rng.Uniform(), z = root * root / scale;
            return (Vec.Init(x.Length, i => pivot[i] + z * (x[i] - pivot[i])), (x.Length - 1) * Math.Log(z));
        }

        return new EnsembleMove<Vec<double>>(Text.Invariant($"Stretch({scale})"), Propose) { RequireSpread = (name, walkers) => RequireSpan(name, walkers, 1) };
    }

    /// <summary>Differential evolution (ter Braak 2006): a step along the difference of two other walkers.</summary>
    /// <param name="scale">
    /// The multiple of the difference, which each step varies by up to a tenth. By default it is 2.38 / sqrt(2 d), and 1 in every tenth step, to jump
    /// between modes.
    /// </param>
    public static Transition<Ensemble<Vec<double>>> DifferentialEvolution(double? scale = null)
    {
        const double JumpShare = 0.1, Variation = 0.1;
        _ = Require.Positive(scale ?? 1, nameof(scale));
        (Vec<double>, double) Propose(Vec<double> x, Vec<Vec<double>> others, Rng rng)
        {
            int first = rng.Integer(others.Length), second = (first + 1 + rng.Integer(others.Length - 1)) % others.Length;
            (Vec<double> from, Vec<double> to) = (others[first], others[second]);
            bool jumps = scale is null && rng.Bernoulli(JumpShare);
            double gamma = jumps ? 1 : (scale ?? 2.38 / Math.Sqrt(2 * x.Length)) * rng.Uniform(1 - Variation, 1 + Variation);
            return (Vec.Init(x.Length, i => x[i] + gamma * (to[i] - from[i])), 0);
        }

        string label = scale is null ? nameof(DifferentialEvolution) : Text.Invariant($"DifferentialEvolution({scale})");
        return new EnsembleMove<Vec<double>>(label, Propose) { RequireSpread = (name, walkers) => RequireSpan(name, walkers, 2) };
    }

    /// <summary>These moves never leave the smallest flat that holds the walkers.</summary>
    private static void RequireSpan(string kernel, Vec<Vec<double>> walkers, int partners)
    {
        int d = walkers.Length == 0 ? 0 : walkers[0].Length;
        if (walkers.Length <= d + partners - 1 || walkers.Length <= partners || walkers.Any(walker => walker.Length != d))
        {
            int least = d + partners;
            throw new ArgumentException(
                Text.Invariant($"In {d} dimensions {kernel} needs {least} walkers or more, all of one length, but has {walkers.Length}."));
        }

        // Gram-Schmidt on the coordinates, each as its deviations over the walkers.
        const double Flat = 1e-10;
        List<double[]> basis = [];
        for (int i = 0; i < d; i++)
        {
            double[] spread = [.. walkers.Select(walker => walker[i] - walkers[0][i])];
            double whole = Math.Sqrt(Dense.Dot(spread, spread));
            basis.ForEach(unit => Dense.AddScaled(-Dense.Dot(unit, spread), unit, spread));
            double own = Math.Sqrt(Dense.Dot(spread, spread));
            basis.Add(own > Flat * whole ? Array.ConvertAll(spread, value => value / own) : throw new ArgumentException(
                Text.Invariant(
                    $"The walkers of {kernel} start in a flat that they can never leave, as they do not vary freely in element {i}. Scatter them.")));
        }
    }
}
