namespace Mcmc;

/// <summary>Observed data beside data sets that the model simulates for the same rows. Gaps are left out of both.</summary>
public sealed class PredictiveCheck
{
    internal const int MostReplicates = 1000;

    private const double RareTail = 0.01;

    private static readonly (string Name, Func<double[], double> Of)[] UsualStatistics =
    [
        ("mean", values => values.Average()),
        ("sd", values => new Moments(values).Sd),
        ("least", values => values.Min()),
        ("median", values => SortedDraws.Of(values).Quantile(0.5)),
        ("greatest", values => values.Max()),
    ];

    private readonly Func<int, IEnumerable<double[]>> _replicates;

    /// <summary>The replicates are simulated anew, and alike, whenever they are needed, so none is kept.</summary>
    internal PredictiveCheck(string outcome, double[] observed, Func<int, IEnumerable<double[]>> replicates) =>
        (Outcome, Observed, _replicates) = (outcome, Vec.Own(observed), replicates);

    /// <summary>The name of the data.</summary>
    public string Outcome { get; }

    /// <summary>The data, row by row.</summary>
    public Vec<double> Observed { get; }

    /// <summary>
    /// The share of up to 1,000 simulated data sets in which a statistic is above that of the data, with ties counted half.
    /// Near 0 or 1, the model does not reproduce that feature.
    /// </summary>
    public double PValue(Func<Vec<double>, double> statistic)
    {
        ArgumentNullException.ThrowIfNull(statistic);
        return ShareAbove(statistic(Observed), [.. Replicates(MostReplicates).Select(values => statistic(Vec.Own(values)))]);
    }

    /// <summary>A table of five statistics of the data, with their range in the simulated data sets and their p-values.</summary>
    public override string ToString()
    {
        (string[][] lines, string[] warnings) = Tabulate();
        return TextTable.Of(lines, warnings);
    }

    internal IEnumerable<double[]> Replicates(int most) => _replicates(most);

    internal (string[][] Lines, string[] Warnings) Tabulate()
    {
        double[][] simulated = [.. Replicates(MostReplicates).Select(values => Array.ConvertAll(UsualStatistics, statistic => statistic.Of(values)))];
        List<string[]> lines = [[Outcome, "data", "5%", "median", "95%", "p"]];
        List<string> missed = [];
        foreach ((int index, (string name, Func<double[], double> statistic)) in UsualStatistics.Index())
        {
            double[] values = Array.ConvertAll(simulated, statistics => statistics[index]);
            double observed = statistic(Observed.ToArray()), p = ShareAbove(observed, values);
            var spread = new ColumnDraws([values]);
            double[] figures = [observed, spread.Quantile(0.05), spread.Quantile(0.5), spread.Quantile(0.95)];
            string Cell(double figure) => SummaryTable.Number(figure, Math.Min(Math.Abs(figure), figures[3] - figures[1]), 2);
            lines.Add([name, .. figures.Select(Cell), SummaryTable.Number(p, 1, 4)]);
            missed.AddRange(p is < RareTail or > 1 - RareTail ? [name] : []);
        }

        return ([.. lines], missed.Count == 0 ? [] : [$"Data simulated from the model seldom have the {ColumnNames.List(missed, 5)} that {Outcome} has."]);
    }

    private static double ShareAbove(double observed, double[] simulated) => simulated.Where(value => !double.IsNaN(value - observed) || value == observed)
        .Select(value => value > observed ? 1 : value == observed ? 0.5 : 0)
        .DefaultIfEmpty(double.NaN)
        .Average();
}
