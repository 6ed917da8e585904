namespace Mcmc;

/// <summary>
/// Weighs and resamples particles, and keeps the log evidence with its variance. The variance comes from a single run, from how
/// unevenly the weight has spread among the families that descend from the first particles (Lee and Whiteley 2018).
/// </summary>
/// <remarks>
/// Families die out, so a younger set is founded whenever few are left, and later takes over. What the older set saw beyond the
/// younger one is then settled: it is the variance from before the younger was founded.
/// </remarks>
internal sealed class Genealogy(ParticleOptions options)
{
    private const int FewestFamilies = 50;
    private readonly int _count = options.Particles;
    private Families _older = new(options.Particles);
    private Families? _younger;
    private double _logEvidence, _settledVariance, _leastVariance;

    /// <summary>The present weights, which sum to 1. The array is replaced, never changed.</summary>
    public double[] Weights { get; private set; } = Equal(options.Particles);

    public int[] Founders => _older.Founders;

    /// <summary>The variance is no less than independent particles would give.</summary>
    public Estimate LogEvidence => new(_logEvidence, Math.Sqrt(Math.Max(0, Math.Max(_leastVariance, VarianceAmongFamilies))));

    private double VarianceAmongFamilies => _settledVariance + _older.Variance(Weights);

    /// <summary>Weighs equally weighted particles, and keeps the array. False if every weight is zero.</summary>
    public bool TryWeigh(double[] logWeights)
    {
        double logMean = LogWeights.Normalise(logWeights);
        if (!double.IsFinite(logMean))
        {
            return false;
        }

        Weights = logWeights;
        _logEvidence += logMean;
        _leastVariance += 1 / LogWeights.Ess(Weights) - 1.0 / _count;
        return true;
    }

    /// <summary>The ancestor of each new particle. They ascend, so that families stay together.</summary>
    public int[] Resample(Rng rng)
    {
        int[] ancestors = Direct.Resample(Weights, _count, options.Resampling, rng);
        _older.Descend(Weights, ancestors);
        _younger?.Descend(Weights, ancestors);
        Weights = Equal(_count);
        double effectiveFamilies = 1 / (_younger ?? _older).Concentration(Weights);
        if (effectiveFamilies < Math.Min(FewestFamilies, _count / 4.0))
        {
            _settledVariance += _younger is null ? 0 : _older.Variance(Weights) - _younger.Variance(Weights);
            (_older, _younger) = (_younger ?? _older, new(_count));
        }

        return ancestors;
    }

    private static double[] Equal(int count) => [.. Enumerable.Repeat(1.0 / count, count)];

    private sealed class Families(int count)
    {
        private double _resamplingNoise;

        public int[] Founders { get; private set; } = [.. Enumerable.Range(0, count)];

        public double Concentration(double[] weights) => SumOfSquares(Shares(weights));

        /// <summary>Resampling only passes weight from one family to another, so what it adds to their spread is no error of the total.</summary>
        public double Variance(double[] weights) => Concentration(weights) - 1.0 / count - _resamplingNoise;

        public void Descend(double[] weights, int[] ancestors)
        {
            (double[] change, int[] before) = (Shares(weights), Founders);
            Founders = Array.ConvertAll(ancestors, ancestor => before[ancestor]);
            foreach (int founder in Founders)
            {
                change[founder] -= 1.0 / count;
            }

            _resamplingNoise += SumOfSquares(change);
        }

        private static double SumOfSquares(double[] values) => Dense.Dot(values, values);

        private double[] Shares(double[] weights)
        {
            double[] shares = new double[count];
            for (int i = 0; i < count; i++)
            {
                shares[Founders[i]] += weights[i];
            }

            return shares;
        }
    }
}
