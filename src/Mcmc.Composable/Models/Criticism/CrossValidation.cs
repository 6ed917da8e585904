using System.Numerics.Tensors;

namespace Mcmc;

/// <summary>How well a model predicts each of its data points when that point is left out of the fit.</summary>
public sealed class CrossValidation
{
    private const int MostNamed = 5;
    private const double LimitAtAHundredDraws = 0.5;

    internal CrossValidation(string method, string[] points, double[] pointwise, IEnumerable<string> warnings)
    {
        (Method, Points, Pointwise, Warnings) = (method, points.AsReadOnly(), Vec.Own(pointwise), warnings.ToList().AsReadOnly());
        Elpd = Total(pointwise) with { Warning = Warnings.Count > 0 ? Warnings[0] : null };
    }

    /// <summary>The expected log predictive density, summed over the points: higher is better. Its error is that over other data sets of this size.</summary>
    public Estimate Elpd { get; }

    /// <summary>How much better the points are fitted than predicted, known as p_loo. NaN for K-fold.</summary>
    public Estimate EffectiveParameters { get; private init; } = new(double.NaN, double.NaN);

    /// <summary>The name of each point, such as <c>Ozone[12]</c>. Gaps are not among them.</summary>
    public IReadOnlyList<string> Points { get; }

    /// <summary>Each point's share of <see cref="Elpd"/>.</summary>
    public Vec<double> Pointwise { get; }

    /// <summary>How far leaving out each point moves the posterior. Above 0.7 its estimate is unreliable. Empty for K-fold.</summary>
    public Vec<double> ParetoK { get; private init; }

    /// <summary>What makes the estimates doubtful, and what to do about it.</summary>
    public IReadOnlyList<string> Warnings { get; }

    internal string Method { get; }

    internal double LargestReliableK { get; private init; } = ParetoTail.LargestReliableShape;

    /// <summary>The observed numbers, where they are known, so that a comparison can see if they differ.</summary>
    internal double[]? Data { get; set; }

    /// <summary>PSIS-LOO from an array of log likelihoods among the draws, such as <c>log_lik</c> in files from Stan.</summary>
    /// <exception cref="KeyNotFoundException">No array has the name.</exception>
    /// <exception cref="ArgumentException">There are no draws, or a log likelihood is not finite.</exception>
    public static CrossValidation Loo(Draws draws, string logLikelihood)
    {
        ArgumentNullException.ThrowIfNull(draws);
        ArgumentNullException.ThrowIfNull(logLikelihood);
        return draws.ElementsOf(logLikelihood) is [_, ..] names
            ? Loo(names, point => draws.Column(names[point]))
            : throw new KeyNotFoundException($"The draws have no array '{logLikelihood}'. {ColumnNames.Suggest(logLikelihood, draws.ColumnNames)}");
    }

    /// <summary>PSIS-LOO of any target.</summary>
    /// <param name="points">The number of data points.</param>
    /// <param name="logLikelihood">The log likelihood of the point at an index, as [chain][draw]. It is asked for one point at a time.</param>
    /// <exception cref="ArgumentException">There are no draws, their number differs between points, or a log likelihood is not finite.</exception>
    public static CrossValidation Loo(int points, Func<int, double[][]> logLikelihood)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(points);
        ArgumentNullException.ThrowIfNull(logLikelihood);
        return Loo([.. Enumerable.Range(0, points).Select(point => Text.Invariant($"point {point}"))], logLikelihood);
    }

    /// <summary>The estimates, then any warnings, the same in every culture.</summary>
    public override string ToString() => TextTable.Of(Lines(), Warnings);

    internal string[][] Lines()
    {
        List<string[]> lines = [[Text.Invariant($"{Method} of {Points.Count} points"), "estimate", "se"], ["elpd", .. Cells(Elpd)]];
        if (ParetoK.Length > 0)
        {
            lines.Add(["effective parameters", .. Cells(EffectiveParameters)]);
            lines.Add(["largest Pareto k", Text.Invariant($"{ParetoK.Max():F2}"), "-"]);
        }

        return [.. lines];
    }

    internal static string[] Cells(Estimate estimate) => [Cell(estimate.Value), Cell(estimate.StandardError)];

    internal static string Cell(double value) => double.IsNaN(value) ? "-" : Text.Invariant($"{value:F1}");

    /// <summary>The sum, with the error that it has if the points are independent.</summary>
    internal static Estimate Total(double[] pointwise)
    {
        double mean = pointwise.Average(), variance = pointwise.Sum(value => (value - mean) * (value - mean)) / (pointwise.Length - 1);
        return new(pointwise.Sum(), Math.Sqrt(pointwise.Length * variance));
    }

    /// <summary>PSIS-LOO from batches of log likelihoods, as [point][draw].</summary>
    internal static CrossValidation Loo(string[] points, IEnumerable<double[][]> batches, int[] chainLengths, IEnumerable<string> warnings)
    {
        double[] elpd = new double[points.Length], optimism = new double[points.Length], k = new double[points.Length];
        Psis[] workers = [.. Enumerable.Range(0, Environment.ProcessorCount).Select(_ => new Psis(chainLengths))];
        int first = 0;
        foreach (double[][] batch in batches)
        {
            RequireFinite(batch, points.AsSpan(first));
            Parallel.For(0, Math.Min(workers.Length, batch.Length), worker =>
            {
                for (int i = worker; i < batch.Length; i += workers.Length)
                {
                    (elpd[first + i], k[first + i]) = workers[worker].LeaveOut(batch[i]);
                    optimism[first + i] = Psis.LogMeanExp(batch[i]) - elpd[first + i];
                }
            });
            first += batch.Length;
        }

        double limit = Psis.LargestReliableK(chainLengths.Sum());
        return new("PSIS-LOO", points, elpd, [.. warnings, .. WarnOfTails(points, k, limit)])
        {
            EffectiveParameters = Total(optimism),
            ParetoK = Vec.Own(k),
            LargestReliableK = limit,
        };
    }

    private static CrossValidation Loo(string[] points, Func<int, double[][]> logLikelihood)
    {
        double[][] first = logLikelihood(0);
        int[] lengths = Array.ConvertAll(first, chain => chain.Length);
        double[] Pooled(int point) => (point == 0 ? first : logLikelihood(point)) is var chains && chains.Select(chain => chain.Length).SequenceEqual(lengths)
            ? [.. chains.SelectMany(chain => chain)]
            : throw new ArgumentException($"{points[point]} has other chains or draws than {points[0]}.", nameof(logLikelihood));
        return lengths.Sum() > 0
            ? Loo(points, Enumerable.Range(0, points.Length).Select(point => new[] { Pooled(point) }), lengths, [])
            : throw new ArgumentException("There are no draws.", nameof(logLikelihood));
    }

    private static void RequireFinite(double[][] batch, ReadOnlySpan<string> points)
    {
        for (int i = 0; i < batch.Length; i++)
        {
            if (!double.IsFinite(TensorPrimitives.Sum<double>(batch[i])))
            {
                double value = batch[i].MaxBy(value => double.IsNaN(value) ? double.PositiveInfinity : Math.Abs(value));
                throw new ArgumentException(Text.Invariant($"The log likelihood of {points[i]} is {value} at a draw, so the draws are not of its posterior."));
            }
        }
    }

    private static string[] WarnOfTails(string[] points, double[] k, double limit)
    {
        int[] doubtful = [.. Enumerable.Range(0, k.Length).Where(point => k[point] > limit).OrderByDescending(point => k[point])];
        string named = ColumnNames.List(Array.ConvertAll(doubtful, point => Text.Invariant($"{points[point]} ({k[point]:F2})")), MostNamed);
        bool needsDraws = limit < LimitAtAHundredDraws || k.Max() <= ParetoTail.LargestReliableShape;
        string advice = needsDraws ? "Take more draws." : "Look at those points, or use KFold.";
        return doubtful.Length == 0 ? [] : [Text.Invariant($"Pareto k is above {limit:F2} for {named}, so the elpd may be too high. {advice}")];
    }
}
