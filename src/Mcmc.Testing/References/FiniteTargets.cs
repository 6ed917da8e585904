namespace Mcmc.Testing;

/// <summary>Ready-made finite references.</summary>
internal static class FiniteTargets
{
    /// <summary>The states 0 to n - 1 with these weights. It shrinks towards equal weights.</summary>
    public static Reference<int> Weighted(Vec<int> weights)
    {
        Target<int> target = Target.Of((int i) => i >= 0 && i < weights.Length ? Math.Log(weights[i]) : double.NegativeInfinity);
        return Reference.Finite(new FiniteSpace<int>(target, Enumerable.Range(0, weights.Length)), $"Finite(weights {weights})", () =>
            Enumerable.Range(0, weights.Length).SelectMany(i => new[] { weights.With(i, 1), weights.With(i, (weights[i] + 1) / 2) })
                .Where(simpler => simpler != weights).Distinct().Select(Weighted));
    }

    /// <summary>A row of sites with colours 0 to n - 1. Like neighbours are coupled, and each site leans to its own degree.</summary>
    public static Reference<Vec<int>> Potts(int sites, int colours, double coupling)
    {
        if (Math.Pow(colours, sites) > 100_000)
        {
            throw new ArgumentOutOfRangeException(nameof(sites), Text.Invariant($"{sites} sites of {colours} colours have too many states to list."));
        }

        double LogDensity(Vec<int> x)
        {
            double sum = 0;
            for (int i = 0; i < x.Length; i++)
            {
                sum += x[i] < 0 || x[i] >= colours ? double.NegativeInfinity : (0.4 - 0.3 * i) * x[i] + (i > 0 && x[i] == x[i - 1] ? coupling : 0);
            }

            return sum;
        }

        IEnumerable<Vec<int>> states = Enumerable.Range(0, (int)Math.Pow(colours, sites))
            .Select(code => Vec.Init(sites, i => code / (int)Math.Pow(colours, i) % colours));
        return Reference.Finite(
            new FiniteSpace<Vec<int>>(Target.Of<Vec<int>>(LogDensity), states),
            Text.Invariant($"Potts({sites} sites, {colours} colours, coupling {coupling:G3})"),
            () => coupling == 0 ? [] : [Potts(sites, colours, 0)]);
    }
}
