using System.Net;
using System.Reflection;
using System.Text;
using Plotly.NET;

namespace Mcmc.Plots;

/// <summary>Builds the report's page. Every name and message passes through <see cref="Escape"/>.</summary>
internal sealed class ReportPage
{
    private const int MostRows = 2000, MostKernels = 300, MostWarnings = 100, PairsColumns = 4;

    // The browser itself then refuses any request.
    private const string Policy = "default-src 'none'; script-src 'unsafe-inline' 'unsafe-eval'; style-src 'unsafe-inline'; img-src data: blob:";

    private readonly StringBuilder _html = new();
    private readonly Draws _draws;
    private readonly ReportOptions _options;
    private readonly Summary _summary;
    private readonly Triage _triage;
    private readonly int[] _lengths;
    private readonly string[] _asked, _plotted;

    public ReportPage(Draws draws, ReportOptions options)
    {
        (_draws, _options) = (draws, options);
        _asked = Series.Select(draws, [.. options.Columns]);
        _summary = draws.Summary();
        _lengths = _summary.Count == 0 ? [] : Array.ConvertAll(draws.Column(_summary[0].Name), chain => chain.Length);
        _triage = new(_lengths.Count(length => length > 0));
        IEnumerable<ColumnSummary> rows = _asked.Length > options.MaxColumns ? _triage.WorstFirst(_asked.Select(name => _summary[name]))
            : options.Columns.Any() ? _asked.Select(name => _summary[name])
            : _triage.DoubtfulFirst(_summary);
        _plotted = [.. rows.Select(row => row.Name).Distinct().Take(options.MaxColumns)];
    }

    public string Html()
    {
        Assembly ours = typeof(ReportPage).Assembly, plotly = typeof(GenericChart).Assembly;
        Add($"""
            <!DOCTYPE html>
            <html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">
            <meta http-equiv="Content-Security-Policy" content="{Policy}"><link rel="icon" href="data:,">
            <title>{Escape(_options.Title)}</title><style>{Resource(ours, "report.css")}</style></head><body><main>
            <header><h1>{Escape(_options.Title)}</h1><p>{Facts()}</p></header>
            """);
        AddWarnings();
        AddSummary();
        AddKernel();
        AddColumns();
        AddOverview();
        Add($"""
            </main><script>/*{Resource(plotly, ".min.js.LICENSE.txt").Replace("*/", "", StringComparison.Ordinal)}*/
            {Resource(plotly, ".min.js")}</script>
            <script>{Resource(ours, "report.js")}</script></body></html>
            """);
        return _html.ToString();
    }

    private static string Escape(string text) => WebUtility.HtmlEncode(text);

    private static string Counted(long count, string noun) => Text.Invariant($"{count:N0} {noun}{(count == 1 ? "" : "s")}");

    private static string Resource(Assembly assembly, string ending)
    {
        using var reader = new StreamReader(assembly.GetManifestResourceStream(
            assembly.GetManifestResourceNames().Single(name => name.EndsWith(ending, StringComparison.Ordinal)))!);
        return reader.ReadToEnd();
    }

    private void Add(FormattableString html) => _html.Append(Text.Invariant(html)).Append('\n');

    private void AddLeftOut(int shown, int all, string what, string advice)
    {
        if (shown < all)
        {
            Add($"""<p class="note">Shown: {shown:N0} of {all:N0} {what}. {advice}</p>""");
        }
    }

    private string Facts()
    {
        RunOptions? run = _draws.KnownOptions;
        string?[] facts =
        [
            Counted(_lengths.Length, "chain"), Counted(_lengths.Sum(length => (long)length), "draw"), Counted(_summary.Count, "column"),
            run is null ? null : Text.Invariant($"warm-up {run.Warmup:N0}"), run?.Thin > 1 ? Text.Invariant($"thinned by {run.Thin:N0}") : null,
            run is null ? null : Text.Invariant($"seed {run.Seed}"),
        ];
        return string.Join(" · ", facts.OfType<string>());
    }

    private void AddWarnings()
    {
        IReadOnlyList<string> warnings = _summary.Count > 0 ? _summary.Warnings : [.. _summary.Warnings, "There are no columns: no draw was kept, or the draws hold no numbers."];
        Add($"""<section id="warnings" class="{(warnings.Count > 0 ? "bad" : "good")}"><h2>{(warnings.Count > 0 ? Counted(warnings.Count, "warning") : "No warnings")}</h2>""");
        if (warnings.Count == 0)
        {
            Add($"<p>The diagnostics found nothing wrong. They cannot see a mode that no chain visited.</p></section>");
            return;
        }

        Add($"<ul>{string.Concat(warnings.Take(MostWarnings).Select(warning => $"<li>{Escape(warning)}</li>"))}</ul>");
        AddLeftOut(MostWarnings, warnings.Count, "warnings", "Summary().Warnings has them all.");
        Add($"</section>");
    }

    private void AddSummary()
    {
        string[] headings = SummaryTable.Headings[1..(_summary.Any(row => row.SharePresent < 1) ? ^0 : ^1)];
        Dictionary<string, int> cards = _plotted.Index().ToDictionary(card => card.Item, card => card.Index);
        Add($"""<section id="summary"><h2>Summary</h2><div class="scroll"><table><tr><th></th>{string.Concat(headings.Select(heading => $"<th>{heading}</th>"))}</tr>""");
        foreach (ColumnSummary row in _triage.DoubtfulFirst(_summary).Take(MostRows))
        {
            string name = cards.TryGetValue(row.Name, out int card) ? Text.Invariant($"""<a href="#column-{card}">{Escape(row.Name)}</a>""") : Escape(row.Name);
            IEnumerable<string> cells = headings.Zip(SummaryTable.Cells(row)[1..], (heading, cell) => heading switch
            {
                "ess bulk" => _triage.IsLow(row.EssBulk),
                "ess tail" => _triage.IsLow(row.EssTail),
                _ => heading == "r-hat" && Triage.IsHighRHat(row),
            } ? $"<td><mark>{cell}</mark></td>" : $"<td>{cell}</td>");
            Add($"<tr><td>{name}</td>{string.Concat(cells)}</tr>");
        }

        Add($"</table></div>");
        AddLeftOut(MostRows, _summary.Count, "rows, the doubtful ones first", "Summary() has them all.");
        Add($"</section>");
    }

    private void AddKernel()
    {
        if (_draws.KernelReport is not { } root)
        {
            return;
        }

        Add($"""<section id="kernel"><h2>Kernel</h2><div class="scroll"><table><tr><th></th><th>steps</th><th>acceptance</th><th>statistics</th></tr>""");
        foreach ((string branch, KernelReport node) in Tree.Lines(root, node => node.Parts).Take(MostKernels))
        {
            string acceptance = double.IsNaN(node.Acceptance) ? "-" : Text.Invariant($"{node.Acceptance:F3}");
            Add($"<tr><td><code>{branch}</code>{Escape(node.Name)}</td><td>{node.Steps:N0}</td><td>{acceptance}</td><td>{Escape(node.Details())}</td></tr>");
        }

        Add($"</table></div>");
        AddLeftOut(MostKernels, root.Nodes.Count(), "kernels", "The trace's Report has them all.");
        Add($"</section>");
    }

    private void AddColumns()
    {
        Divergences divergences = Divergences.Of(_draws);
        IEnumerable<string> key = Enumerable.Range(0, Math.Min(_lengths.Length, Series.MostChains))
            .Select(chain => Text.Invariant($"""<i style="background:{Figure.ColourOf(chain)}"></i>chain {chain}"""))
            .Concat(divergences.Count > 0 ? [$"""<i class="tick" style="background:{Figure.Alarm}"></i>divergence"""] : []);
        Add($"""<section id="plots"><h2>Plots<span class="key">{string.Concat(key)}</span></h2><noscript><p class="note">The plots need JavaScript.</p></noscript>""");
        AddLeftOut(_plotted.Length, _summary.Count, _plotted.Length < _asked.Length ? "columns, those that mix worst" : "columns", "ReportOptions.Columns and MaxColumns choose others.");
        foreach ((int card, string name) in _plotted.Index())
        {
            var series = new Series(_draws, name);
            string[] cells = SummaryTable.Cells(_summary[name]);
            string Cell(string heading) => $"{heading} {cells[Array.IndexOf(SummaryTable.Headings, heading)]}";
            Add($"""<article id="column-{card}"><h3>{Escape(name)}<small>{Cell("mean")} · {Cell("sd")} · {Cell("ess bulk")} · {Cell("r-hat")}</small></h3><div class="row">""");
            AddSmall(ChainCharts.Trace(series, divergences));
            AddSmall(DensityCharts.Density(series, null));
            AddSmall(RankChart.Of(series));
            AddSmall(ChainCharts.Autocorrelation(series, ChainCharts.UsualMaxLag), "autocorrelation");
            Add($"</div></article>");
        }

        Add($"</section>");
    }

    private void AddSmall(Figure figure, string? yTitle = null)
    {
        (figure.Layout["showlegend"], figure.Layout["margin.t"], figure.Layout["height"]) = (false, 6, 190);
        if (yTitle is not null)
        {
            figure.Layout["yaxis.title.text"] = yTitle;
        }

        AddChart(figure);
    }

    private void AddOverview()
    {
        Add($"""<section id="overview">""");
        if (_plotted.Length > 0)
        {
            AddPanel("Intervals", ForestChart.Of(_draws, [.. _asked.Intersect(_plotted)]));
        }

        if (EnergyChart.Of(_draws) is { } energy)
        {
            energy.Layout["height"] = 280;
            AddPanel("Energy", energy);
        }

        if (_plotted.Length > 1)
        {
            string[] worst = [.. _triage.WorstFirst(_plotted.Select(name => _summary[name])).Take(PairsColumns).Select(row => row.Name)];
            AddPanel(worst.Length < _summary.Count ? "Pairs of the plotted columns that mix worst" : "Pairs", PairsChart.Of(_draws, worst), "wide");
        }

        foreach (GenericChart chart in _options.Charts)
        {
            Add($"<article>");
            AddChart(GenericChart.toFigureJson(chart), 450);
            Add($"</article>");
        }

        Add($"</section>");
    }

    private void AddPanel(string title, Figure figure, string style = "")
    {
        Add($"""<article class="{style}"><h3>{title}</h3>""");
        AddChart(figure);
        Add($"</article>");
    }

    private void AddChart(Figure figure) => AddChart(figure.ToJson(), (int)figure.Layout.Values["height"]);

    // In JSON a '<' can only stand inside a string, where its escape means the same and cannot end the script.
    private void AddChart(string json, int height) =>
        Add($"""<div class="chart" style="min-height:{height}px"><script type="application/json">{json.Replace("<", "\\u003c", StringComparison.Ordinal)}</script></div>""");
}
