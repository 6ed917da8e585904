using MathNet.Numerics;

namespace Mcmc;

/// <summary>A Monte Carlo estimate with its standard error. Intervals are normal, so they need more than a few draws.</summary>
/// <param name="Value">The estimate.</param>
/// <param name="StandardError">Its standard deviation over repeats of the computation; NaN if that is not known.</param>
public readonly partial record struct Estimate(double Value, double StandardError)
{
    private const double UsualLevel = 0.95;

    /// <summary>Null, or why the estimate and its error should not be trusted.</summary>
    public string? Warning { get; init; }

    /// <summary>The lower end of the 95% interval.</summary>
    public double Lower => Interval(UsualLevel).Lower;

    /// <summary>The upper end of the 95% interval.</summary>
    public double Upper => Interval(UsualLevel).Upper;

    /// <summary>The mean of independent values.</summary>
    /// <exception cref="ArgumentException">There are fewer than two values, or one is not finite.</exception>
    public static Estimate Mean(IEnumerable<double> values)
    {
        ArgumentNullException.ThrowIfNull(values);
        return Mean(values, nameof(values));
    }

    /// <summary>The mean of <paramref name="count"/> independent draws, in constant memory.</summary>
    /// <exception cref="ArgumentException">There are fewer than two draws, or one is not finite.</exception>
    public static Estimate Mean(Func<Rng, double> draw, int count, Rng rng)
    {
        ArgumentNullException.ThrowIfNull(draw);
        return MeanOfRepeats(() => draw(rng), count, rng, nameof(draw));
    }

    /// <summary>
    /// The mean of a function over a run, with an error that allows for autocorrelation. For a Rao-Blackwellised estimate,
    /// pass the quantity's expectation given the rest of the state.
    /// </summary>
    /// <exception cref="ArgumentException">The trace has no draws, or a value is not finite.</exception>
    public static Estimate Mean<TState, TKept>(Trace<TState, TKept> trace, Func<TKept, double> quantity)
    {
        ArgumentNullException.ThrowIfNull(trace);
        ArgumentNullException.ThrowIfNull(quantity);
        double[][] chains = [.. trace.Chains.Select(chain => chain.Select(quantity).ToArray())];
        double mean = Mean(chains.SelectMany(chain => chain), nameof(quantity)).Value;
        IReadOnlyList<string> warnings = Summary.Of(["the quantity"], _ => chains, []).Warnings;
        return new(mean, Diagnostics.McseMean(chains)) { Warning = warnings.Count > 0 ? warnings[0] : null };
    }

    /// <summary>The interval that covers the truth in the share <paramref name="level"/> of repeats.</summary>
    public (double Lower, double Upper) Interval(double level)
    {
        if (!(level > 0 && level < 1))
        {
            Require.Fail(nameof(level), "above 0 and below 1", level);
        }

        double reach = Constants.Sqrt2 * SpecialFunctions.ErfInv(level) * StandardError;
        return (Value - reach, Value + reach);
    }

    /// <summary>The value, its standard error and its 95% interval, then any warning. The same in every culture.</summary>
    public override string ToString() =>
        Text.Invariant($"{Value:G6} (standard error {StandardError:G2}, 95% from {Lower:G6} to {Upper:G6})") + (Warning is null ? "" : $" Warning: {Warning}");

    private static Estimate MeanOfRepeats(Func<double> repeat, int count, Rng rng, string name)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(count, 2);
        ArgumentNullException.ThrowIfNull(rng);
        return Mean(Enumerable.Range(0, count).Select(_ => repeat()), name);
    }

    private static Estimate Mean(IEnumerable<double> values, string name)
    {
        // Welford's update, which loses nothing to a large mean.
        double count = 0, mean = 0, squares = 0;
        foreach (double value in values)
        {
            if (!double.IsFinite(value))
            {
                throw new ArgumentException(Text.Invariant($"{name} must give finite numbers, but number {count} is {value}."), name);
            }

            double deviation = value - mean;
            mean += deviation / ++count;
            squares += deviation * (value - mean);
        }

        return count >= 2
            ? new(mean, Math.Sqrt(squares / (count - 1) / count))
            : throw new ArgumentException(Text.Invariant($"{name} must give at least two numbers for a standard error, but gives {count}."), name);
    }
}
