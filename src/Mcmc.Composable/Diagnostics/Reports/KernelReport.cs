using System.Globalization;
using System.Text.RegularExpressions;

namespace Mcmc;

/// <summary>What one node of a kernel's tree did after warm-up, pooled over the chains. It prints as the tree.</summary>
public sealed partial class KernelReport
{
    private readonly StatisticReport _acceptance;
    private readonly Dictionary<string, string> _problemAdvice = [];
    private readonly string[] _ownWarnings;

    /// <summary>Pools steppers that ran the same node: one for each chain, or for each site.</summary>
    internal KernelReport(IReadOnlyList<Stepper> copies)
    {
        Name = copies[0].Source.Name;
        Steps = copies.Sum(copy => copy.StepsTaken);
        Parts = [.. copies.SelectMany(PartsBySlot).GroupBy(part => part.Slot, part => part.Stepper)
            .Select(slot => DeepStack.Guard(() => new KernelReport([.. slot])))];
        _ownWarnings = [.. copies.SelectMany(copy => copy.OwnWarnings()).Distinct()];

        var statistics = new OrderedDictionary<string, StatisticReport>();
        foreach (Statistic statistic in copies.SelectMany(copy => copy.Statistics))
        {
            var report = new StatisticReport(statistic.Total, statistic.Count, statistic.WarmupTotal);
            statistics[statistic.Name] = StatisticReport.Pool([statistics.GetValueOrDefault(statistic.Name), report]);
            if (statistic.Warning is { } advice)
            {
                _problemAdvice[statistic.Name] = advice;
            }
        }

        statistics.Remove(Stepper.AcceptanceName, out StatisticReport own);
        _acceptance = own.Count > 0 ? own : StatisticReport.Pool(Parts.Select(part => part._acceptance));
        Statistics = statistics;
    }

    /// <summary>The node's name.</summary>
    public string Name { get; }

    /// <summary>The steps that the node took.</summary>
    public long Steps { get; }

    /// <summary>The share of proposals accepted; for an operator, of those of all its parts. NaN if there were none.</summary>
    public double Acceptance => _acceptance.Mean;

    /// <summary>The node's other statistics, by name.</summary>
    public IReadOnlyDictionary<string, StatisticReport> Statistics { get; }

    /// <summary>The reports of the node's parts.</summary>
    public IReadOnlyList<KernelReport> Parts { get; }

    /// <summary>The first node with this name, from this one down.</summary>
    /// <exception cref="KeyNotFoundException">No node has the name.</exception>
    public KernelReport this[string name] => Nodes.FirstOrDefault(node => node.Name == name) ?? throw new KeyNotFoundException(
        $"No kernel is named '{name}'. The names are {Vec.From(Nodes.Select(node => node.Name).Distinct())}.");

    internal IEnumerable<KernelReport> Nodes => Tree.Walk(this, node => node.Parts);

    internal string AcceptanceText => double.IsNaN(Acceptance) ? "-" : Text.Invariant($"{Acceptance:F3}");

    /// <summary>The tree, with each node's steps, acceptance and statistics.</summary>
    public override string ToString()
    {
        (string Label, KernelReport Node)[] lines = [.. Tree.Lines(this, node => node.Parts).Select(line => (line.Branch + line.Node.Name, line.Node))];
        int width = Math.Max("kernel".Length, lines.Max(line => line.Label.Length));
        string Row(string label, string steps, string acceptance, string details) => $"{label.PadRight(width)} {steps,11} {acceptance,11}  {details}".TrimEnd();
        IEnumerable<string> rows = lines.Select(line => Row(line.Label, Text.Of(line.Node.Steps), line.Node.AcceptanceText, line.Node.Details()));
        return string.Join('\n', rows.Prepend(Row("kernel", "steps", "acceptance", "")));
    }

    /// <summary>Every node's warnings, each behind the node's path.</summary>
    internal IEnumerable<string> Warnings() =>
        Tree.Walk((Path: KernelPath.Of([Name]), Node: this), at => [.. at.Node.Parts.Select(part => (KernelPath.Extend(at.Path, part.Name), part))])
            .SelectMany(at => at.Node.OwnWarnings().Select(warning => $"{at.Path}: {warning}"))
            .Distinct();

    /// <summary>The warnings that chains saved, each one once. Counts are added up, over the steps of the chains that had any.</summary>
    internal static IEnumerable<string> PoolWarnings(IEnumerable<string> warnings) =>
        warnings.GroupBy(warning => CountedProblem().Replace(warning, "${path} ${name}")).Select(alike =>
        {
            Match[] counted = [.. alike.Select(warning => CountedProblem().Match(warning))];
            double Total(string group) => counted.Sum(match => double.Parse(match.Groups[group].Value, CultureInfo.InvariantCulture));
            return counted[0].Success ? counted[0].Result(Text.Invariant($"${{path}}: {Total("count")} ${{name}} in {Total("steps")} steps$'")) : alike.Key;
        });

    [GeneratedRegex(@"^(?<path>.*?): (?<count>[0-9]+) (?<name>.+?) in (?<steps>[0-9]+) steps")]
    private static partial Regex CountedProblem();

    private static IEnumerable<(int Slot, Stepper Stepper)> PartsBySlot(Stepper parent) =>
        parent.Parts.Select((part, index) => (part.IsPooled ? -1 : index, part));

    private IEnumerable<string> OwnWarnings() => _problemAdvice.Keys
        .Where(problem => Statistics[problem].Total > 0)
        .Select(problem => Text.Invariant($"{Statistics[problem].Total} {problem} in {Steps} steps. {_problemAdvice[problem]}"))
        .Concat(_ownWarnings);

    internal string Details() => string.Join(", ", Statistics.Select(entry => Detail(entry.Key, entry.Value)).OfType<string>());

    /// <summary>A problem is shown by its count, and any other statistic by its mean. Null if there is nothing to show.</summary>
    private string? Detail(string name, StatisticReport statistic)
    {
        if (_problemAdvice.ContainsKey(name))
        {
            return statistic.Total > 0 ? Text.Invariant($"{statistic.Total} {name}") : null;
        }

        return statistic.Count > 0 ? Text.Invariant($"{name} {statistic.Mean:G4}") : null;
    }
}
