namespace Mcmc;

/// <summary>
/// Weighted draws, from importance sampling, SMC or a particle filter. As <see cref="Draws"/> they are one chain, resampled to
/// equal weights. Copies and relatives stand side by side in it, so a summary's ESS allows for them.
/// </summary>
public class WeightedSample<TState> : Draws
{
    private const int SmallestEss = 10;
    private readonly double[] _weights;
    private readonly int[] _families;
    private readonly Estimate _logEvidence;
    private readonly Lazy<StoredColumns> _columns;
    private readonly Lazy<double> _paretoK;

    /// <summary>The weights sum to 1. Values of one family have a common ancestor, and are neighbours; families are about independent.</summary>
    internal WeightedSample(TState[] values, double[] weights, int[] families, Estimate logEvidence)
    {
        (Values, _weights, _families, _logEvidence) = (Vec.Own(values), weights, families, logEvidence);
        _columns = new(() => ColumnFinder.Find<TState>([Array.ConvertAll(Direct.ResampleEvenly(weights), i => values[i])]));
        _paretoK = new(() => ParetoTail.Shape(weights));
    }

    /// <summary>The draws.</summary>
    public Vec<TState> Values { get; }

    /// <summary>Their weights, which sum to 1.</summary>
    public Vec<double> Weights => Vec.Own(_weights);

    /// <summary>The effective sample size of the weights: one over the sum of their squares.</summary>
    public double Ess => LogWeights.Ess(_weights);

    /// <summary>
    /// How heavy the tail of the weights is. Above 0.5 their variance is infinite, and above 0.7 estimates carry a warning.
    /// It is minus infinity if the largest weights are tied, and NaN for 20 draws or fewer.
    /// </summary>
    public double ParetoK => _paretoK.Value;

    /// <summary>The logarithm of the target's total mass: for a posterior, the marginal likelihood.</summary>
    public Estimate LogEvidence => _logEvidence with { Warning = _logEvidence.Warning ?? WeightWarning };

    private protected override IColumns Columns => _columns.Value;

    private protected override IColumns Statistics { get; } = new StoredColumns([], _ => []);

    private string? WeightWarning => Doubt(_weights, ParetoK, "weights");

    /// <summary>The self-normalised estimate of a quantity's mean under the target, whose constant need not be known.</summary>
    /// <param name="quantity">A function of a draw. It is not called where the weight is zero.</param>
    public Estimate Mean(Func<TState, double> quantity)
    {
        (double[] terms, double mean, double variance, _) = Weigh(quantity);
        return new(mean, Math.Sqrt(variance)) { Warning = _logEvidence.Warning ?? WeightWarning ?? TermWarning(terms) };
    }

    /// <summary>
    /// The plain estimate of the integral of a quantity times the target's density. It is unbiased under importance sampling, and
    /// is the mean if the target is normalised. Use it for rare events, where the proposal covers only the part that matters.
    /// </summary>
    /// <inheritdoc cref="Mean" path="/param"/>
    public Estimate Integral(Func<TState, double> quantity)
    {
        // The mass times the mean, with the delta method for the product.
        (double[] terms, double mean, double variance, double covariance) = Weigh(quantity);
        double mass = Math.Exp(_logEvidence.Value), fromMass = mean * _logEvidence.StandardError;
        return new(mass * mean, mass * Math.Sqrt(Math.Max(0, variance + 2 * mean * covariance + fromMass * fromMass)))
        {
            Warning = _logEvidence.Warning ?? TermWarning(terms),
        };
    }

    /// <summary>Sampling importance resampling: equally weighted draws, in the order of <see cref="Values"/>.</summary>
    public Vec<TState> Resample(int count, Resampling scheme, Rng rng) =>
        Vec.Own(Array.ConvertAll(Direct.Resample(_weights, count, scheme, rng), i => Values[i]));

    /// <summary>The size, the ESS and the log evidence, then the summary.</summary>
    public override string ToString() =>
        Text.Invariant($"{Values.Length} draws, weight ESS {Ess:F0}, log evidence {_logEvidence with { Warning = null }}\n\n{Summary()}");

    private protected override IEnumerable<string> Warnings()
    {
        string?[] own = [_logEvidence.Warning, WeightWarning];
        return own.OfType<string>().Concat(_columns.Value.Warnings);
    }

    private static string? Doubt(double[] sizes, double paretoK, string what)
    {
        const string Advice = "so the estimate and its error are unreliable. Use a proposal nearer to the target and with heavier tails, or far more draws.";
        double total = sizes.Sum(), ess = total > 0 ? 1 / sizes.Sum(size => size / total * (size / total)) : 0;
        return paretoK > ParetoTail.LargestReliableShape ? Text.Invariant($"Pareto k of the {what} is {paretoK:F2}, above 0.7: a few draws dominate, {Advice}")
            : ess < Math.Min(SmallestEss, sizes.Length / 2.0) ? Text.Invariant($"The ESS of the {what} is {ess:F1} of {sizes.Length}, {Advice}")
            : null;
    }

    private static string? TermWarning(double[] terms)
    {
        double[] sizes = Array.ConvertAll(terms, Math.Abs);
        return Doubt(sizes, ParetoTail.Shape(sizes), "weighted values");
    }

    /// <summary>The terms of the weighted mean, that mean, its variance, and its covariance with the log evidence (Chan and Lai 2013).</summary>
    private (double[] Terms, double Mean, double Variance, double Covariance) Weigh(Func<TState, double> quantity)
    {
        ArgumentNullException.ThrowIfNull(quantity);
        double[] terms = new double[_weights.Length];
        for (int i = 0; i < terms.Length; i++)
        {
            double value = _weights[i] > 0 ? quantity(Values[i]) : 0;
            terms[i] = double.IsFinite(value)
                ? _weights[i] * value
                : throw new ArgumentException(Text.Invariant($"quantity must be finite, but is {value} at {Text.Of(Values[i])}."), nameof(quantity));
        }

        // Families are about independent, so each counts as one draw, whose residual and weight are the sums over its members.
        double mean = terms.Sum(), variance = 0, covariance = 0, familyResidual = 0, familyWeight = 0;
        for (int i = 0; i < terms.Length; i++)
        {
            familyResidual += terms[i] - _weights[i] * mean;
            familyWeight += _weights[i];
            bool endsFamily = i == terms.Length - 1 || _families[i + 1] != _families[i];
            if (endsFamily)
            {
                variance += familyResidual * familyResidual;
                covariance += familyResidual * familyWeight;
                (familyResidual, familyWeight) = (0, 0);
            }
        }

        return (terms, mean, variance, covariance);
    }
}
