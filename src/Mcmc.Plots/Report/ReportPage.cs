using System.Reflection;
using Plotly.NET;
using static Mcmc.Plots.HtmlWriter;

namespace Mcmc.Plots;

/// <summary>Chooses what the report shows, section by section.</summary>
internal sealed class ReportPage
{
    private const int MostRows = 2000, MostKernels = 300, MostWarnings = 100, PairsColumns = 4;

    // The browser itself then refuses any request.
    private const string Policy = "default-src 'none'; script-src 'unsafe-inline' 'unsafe-eval'; style-src 'unsafe-inline'; img-src data: blob:";

    private readonly HtmlWriter _html = new();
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
        _html.Add($"""
            <!DOCTYPE html>
            <html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">
            <meta http-equiv="Content-Security-Policy" content="{Policy}"><link rel="icon" href="data:,">
            <title>{Escape(_options.Title)}</title><style>{Resource(ours, "report.css")}</style></head><body><main>
            <header><h1>{Escape(_options.Title)}</h1><p>{Facts()}</p></header>
            """);
        AddWarnings();
        AddSummary();
        AddKernel();
        new CheckSection(_html, _draws, _options).Add(_lengths.Sum(length => (long)length));
        AddColumns();
        AddOverview();
        _html.Add($"""
            </main><script>/*{Resource(plotly, ".min.js.LICENSE.txt").Replace("*/", "", StringComparison.Ordinal)}*/
            {Resource(plotly, ".min.js")}</script>
            <script>{Resource(ours, "report.js")}</script></body></html>
            """);
        return _html.ToString();
    }

    private static string Counted(long count, string noun) => Text.Invariant($"{count:N0} {noun}{(count == 1 ? "" : "s")}");

    private static string Resource(Assembly assembly, string ending)
    {
        using var reader = new StreamReader(assembly.GetManifestResourceStream(
            assembly.GetManifestResourceNames().Single(name => name.EndsWith(ending, StringComparison.Ordinal)))!);
        return reader.ReadToEnd();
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
        const string NoColumns = "There are no columns: no draw was kept, or the draws hold no numbers.";
        IReadOnlyList<string> warnings = _summary.Count > 0 ? _summary.Warnings : [.. _summary.Warnings, NoColumns];
        (string style, string heading) = warnings.Count > 0 ? ("bad", Counted(warnings.Count, "warning")) : ("good", "No warnings");
        _html.Add($"""<section id="warnings" class="{style}"><h2>{heading}</h2>""");
        if (warnings.Count == 0)
        {
            _html.Add($"<p>The diagnostics found nothing wrong with the chains. They cannot see a mode that no chain visited.</p></section>");
            return;
        }

        _html.Add($"<ul>{Each("li", warnings.Take(MostWarnings).Select(Escape))}</ul>");
        _html.AddLeftOut(MostWarnings, warnings.Count, "warnings", "Summary().Warnings has them all.");
        _html.Add($"</section>");
    }

    private void AddSummary()
    {
        string[] headings = SummaryTable.Headings[1..(_summary.Any(row => row.SharePresent < 1) ? ^0 : ^1)];
        Dictionary<string, int> cards = _plotted.Index().ToDictionary(card => card.Item, card => card.Index);
        _html.Add($"""<section id="summary"><h2>Summary</h2><div class="scroll"><table><tr><th></th>{Each("th", headings)}</tr>""");
        foreach (ColumnSummary row in _triage.DoubtfulFirst(_summary).Take(MostRows))
        {
            string name = Escape(row.Name);
            string link = cards.TryGetValue(row.Name, out int card) ? Text.Invariant($"""<a href="#column-{card}">{name}</a>""") : name;
            IEnumerable<string> cells = headings.Zip(SummaryTable.Cells(row)[1..], (heading, cell) => IsDoubtful(row, heading) ? $"<mark>{cell}</mark>" : cell);
            _html.Add($"<tr>{Each("td", cells.Prepend(link))}</tr>");
        }

        _html.Add($"</table></div>");
        _html.AddLeftOut(MostRows, _summary.Count, "rows, the doubtful ones first", "Summary() has them all.");
        _html.Add($"</section>");
    }

    private bool IsDoubtful(ColumnSummary row, string heading) => heading switch
    {
        "ess bulk" => _triage.IsLow(row.EssBulk),
        "ess tail" => _triage.IsLow(row.EssTail),
        "r-hat" => Triage.IsHighRHat(row),
        _ => false,
    };

    private void AddKernel()
    {
        if (_draws.KernelReport is not { } root)
        {
            return;
        }

        _html.Add($"""<section id="kernel"><h2>Kernel</h2><div class="scroll"><table><tr><th></th><th>steps</th><th>acceptance</th><th>statistics</th></tr>""");
        foreach ((string branch, KernelReport node) in Tree.Lines(root, node => node.Parts).Take(MostKernels))
        {
            string[] cells = [$"<code>{branch}</code>{Escape(node.Name)}", Text.Invariant($"{node.Steps:N0}"), node.AcceptanceText, Escape(node.Details())];
            _html.Add($"<tr>{Each("td", cells)}</tr>");
        }

        _html.Add($"</table></div>");
        _html.AddLeftOut(MostKernels, root.Nodes.Count(), "kernels", "The trace's Report has them all.");
        _html.Add($"</section>");
    }

    private void AddColumns()
    {
        Divergences divergences = Divergences.Of(_draws);
        IEnumerable<string> key = Enumerable.Range(0, Math.Min(_lengths.Length, Series.MostChains))
            .Select(chain => Text.Invariant($"""<i style="background:{Figure.ColourOf(chain)}"></i>chain {chain}"""))
            .Concat(divergences.Count > 0 ? [$"""<i class="tick" style="background:{Figure.Alarm}"></i>divergence"""] : []);
        const string NoScript = """<noscript><p class="note">The plots need JavaScript.</p></noscript>""";
        _html.Add($"""<section id="plots"><h2>Plots<span class="key">{string.Concat(key)}</span></h2>{NoScript}""");
        string chosen = _plotted.Length < _asked.Length ? "columns, those that mix worst" : "columns";
        _html.AddLeftOut(_plotted.Length, _summary.Count, chosen, "ReportOptions.Columns and MaxColumns choose others.");
        foreach ((int card, string name) in _plotted.Index())
        {
            var series = new Series(_draws, name);
            string[] cells = SummaryTable.Cells(_summary[name]);
            string Cell(string heading) => $"{heading} {cells[Array.IndexOf(SummaryTable.Headings, heading)]}";
            string figures = string.Join(" · ", Cell("mean"), Cell("sd"), Cell("ess bulk"), Cell("r-hat"));
            _html.Add($"""<article id="column-{card}"><h3>{Escape(name)}<small>{figures}</small></h3><div class="row">""");
            AddSmall(ChainCharts.Trace(series, divergences));
            AddSmall(DensityCharts.Density(series, null));
            AddSmall(RankChart.Of(series));
            AddSmall(ChainCharts.Autocorrelation(series, ChainCharts.UsualMaxLag), "autocorrelation");
            _html.Add($"</div></article>");
        }

        _html.Add($"</section>");
    }

    private void AddSmall(Figure figure, string? yTitle = null)
    {
        (figure.Layout["showlegend"], figure.Layout["margin.t"], figure.Layout["height"]) = (false, 6, 190);
        if (yTitle is not null)
        {
            figure.Layout["yaxis.title.text"] = yTitle;
        }

        _html.AddChart(figure);
    }

    private void AddOverview()
    {
        _html.Add($"""<section id="overview">""");
        if (_plotted.Length > 0)
        {
            _html.AddPanel("Intervals", ForestChart.Of(_draws, [.. _asked.Intersect(_plotted)]));
        }

        if (EnergyChart.Of(_draws) is { } energy)
        {
            energy.Layout["height"] = 280;
            _html.AddPanel("Energy", energy);
        }

        if (_plotted.Length > 1)
        {
            string[] worst = [.. _triage.WorstFirst(_plotted.Select(name => _summary[name])).Take(PairsColumns).Select(row => row.Name)];
            _html.AddPanel(worst.Length < _summary.Count ? "Pairs of the plotted columns that mix worst" : "Pairs", PairsChart.Of(_draws, worst), "wide");
        }

        foreach (GenericChart chart in _options.Charts)
        {
            _html.Add($"<article>");
            _html.AddChart(GenericChart.toFigureJson(chart), 450);
            _html.Add($"</article>");
        }

        _html.Add($"</section>");
    }
}
