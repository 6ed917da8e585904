using System.Globalization;
using System.Net;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using Mcmc.Plots;

namespace Mcmc.Tests;

public sealed class HtmlReportTests : IDisposable
{
    private const string Markup = "</script><b>&amp; \"$x$\" %{y} [DATA]<!--";

    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void Warnings_come_first_then_the_summary_the_kernel_and_the_plots()
    {
        Trace<double> trace = Sampler.Run(Target.Of((double x) => -x * x), Kernel.RandomWalk(0.01).Named(Markup), 0.0, new() { Draws = 100, Seed = 1 });
        string page = Body(trace);
        Assert.Equal(["warnings", "summary", "kernel", "plots", "overview"], Captures(page, """<section id="(\w+)"""));
        Assert.Equal(trace.Summary().Warnings, Captures(page, "<li>(.*?)</li>"));
        Assert.Contains($"{WebUtility.HtmlEncode(Markup)}</td><td>400</td>", page);
        Assert.DoesNotContain("<b>", page);

        CultureInfo.CurrentCulture = new("sv-SE");
        Assert.Equal(page, Body(trace));
    }

    [Fact]
    public void Of_400_columns_the_worst_are_plotted_and_the_rest_are_counted()
    {
        var rng = new Rng(1);
        var draws = new GivenDraws([.. Enumerable.Range(0, 400).Select(k => ($"z[{k}]", GivenDraws.Of(4, 1000, (chain, _) => rng.Normal(k == 321 ? chain : 0, 1))))]);
        string page = Body(draws);
        Assert.Equal("z[321]", Plotted(page)[0]);
        Assert.Equal(40, Plotted(page).Length);
        Assert.Contains("40 of 400 columns", page);
        Assert.Equal(400, Captures(page, "(<tr><td>)").Length);
        Assert.InRange(page.Length, 0, 2_500_000);
        Assert.Equal(["z[7]", "z[3]"], Plotted(Body(draws, new() { Columns = ["z[7]", "z[3]"] })));
    }

    [Fact]
    public void A_million_draws_make_a_small_page() => Assert.InRange(Body(GivenDraws.Normal(["x"], 4, 250_000)).Length, 0, 150_000);

    [Fact]
    public void Rounding_keeps_draws_apart_that_share_their_leading_digits()
    {
        string page = Body(new GivenDraws([("x", [[1000000.52, 1000000.53, 1000000.515]])]));
        Assert.Contains("[1000000.52,1000000.53,1000000.515]", page);
    }

    [Fact]
    public void Degenerate_draws_still_give_a_report_and_every_chart()
    {
        double[][][] cases =
        [
            [[], []], [[1.5]], [[1.5, 2.5, 0.1], []], [[0.1, 0.1], [0.1, 0.1]], [[double.NaN, double.NaN]], [[double.PositiveInfinity, 1, double.NegativeInfinity]],
            [[double.MaxValue, double.MinValue, 0.5]], [[double.Epsilon, 0]], [[1e300, 1e300]], [[1, Math.BitIncrement(1.0)]], GivenDraws.Of(40, 3, (chain, i) => chain + i / 3.0),
        ];
        Assert.All(cases, chains =>
        {
            var draws = new GivenDraws([("a", chains), ("b", chains)], ("energy", chains), ("divergences", chains));
            string[] charts = Captures(Body(draws, EveryChart(draws, "a")), """application/json">(.*?)</script>""");
            Assert.Equal(2 * 4 + 3 + 10, charts.Length);
            Assert.All(charts, chart => Assert.NotNull(JsonNode.Parse(chart)!["data"]));
        });
        Assert.Contains("There are no columns", Body(new GivenDraws([])));
    }

    [Fact]
    public void Particles_and_files_are_reported_like_a_run()
    {
        SmcSample<double> sample = Sampler.Smc(Target.Posterior((double x) => -x * x / 2, x => -x * x, rng => rng.Normal(0, 1)), Kernel.RandomWalk(), new() { Particles = 200 });
        Assert.Equal(["x"], Plotted(Body(sample)));
        Assert.Equal(["x"], Plotted(Body(StanCsv.Read(StanCsv.Write(sample, _folder["smc.csv"])))));
    }

    [Fact]
    public void Draws_on_disk_give_the_report_and_the_files_of_draws_in_memory()
    {
        static Trace<double> Run(RunOptions options) => Sampler.Run(Target.Of((double x) => -x * x), Kernel.Slice(), 0.0, options);
        var options = new RunOptions { Chains = 2, Warmup = 20, Draws = 50 };
        Trace<double> inMemory = Run(options), onDisk = Run(options with { Checkpoint = _folder["run"], DrawsOnDisk = true });
        Assert.Equal(Body(inMemory), Body(onDisk));
        Assert.Equal(StanCsv.Write(inMemory, _folder["a.csv"]).Select(File.ReadAllText), StanCsv.Write(onDisk, _folder["b.csv"]).Select(File.ReadAllText));

        Draws opened = Draws.Open(_folder["run"]);
        Assert.Equal(["x"], Plotted(Body(opened)));
        Assert.Equal(inMemory.Column("x"), StanCsv.Read(StanCsv.Write(opened, _folder["c.csv"])).Column("x"));
    }

    [Fact]
    public void A_bad_option_leaves_the_earlier_report()
    {
        string path = _folder.Write("report.html", "old");
        Assert.Throws<KeyNotFoundException>(() => HtmlReport.Write(GivenDraws.Normal(["x"], 1, 5), path, new() { Columns = ["y"] }));
        Assert.Equal("old", File.ReadAllText(path));
    }

    [ChromiumFact]
    public void In_a_browser_every_chart_draws_names_stay_text_and_nothing_is_requested()
    {
        var rng = new Rng(1);
        double[][] Normal() => GivenDraws.Of(2, 60, (_, _) => rng.Normal(0, 1));
        var draws = new GivenDraws([(Markup, Normal()), ("=a,b", Normal())], ("energy", Normal()), ("divergences", GivenDraws.Of(2, 60, (_, i) => i == 9 ? 1 : 0)));
        HtmlReport.Write(draws, _folder["report.html"], EveryChart(draws, Markup) with { Title = Markup });
        JsonNode seen = Open(File.ReadAllText(_folder["report.html"]));

        Assert.Empty(seen["trouble"]!.AsArray());
        Assert.InRange((int)seen["drawnAtFirst"]!, 1, 11);
        Assert.Equal(2 * 4 + 3 + 10, seen["marks"]!.AsArray().Count);
        Assert.All(seen["marks"]!.AsArray(), marks => Assert.True((int)marks! > 0));
        Assert.All(["title", "h1", "td a", "h3", ".xtitle", ".ytitle", ".ytick text"], place =>
            Assert.Contains(Markup, seen["text"]![place]!.AsArray().Select(text => (string?)text)));
    }

    [ChromiumFact]
    public void In_a_browser_the_checks_of_a_model_draw_and_labels_stay_text()
    {
        Model counts = Model.Define(m => m.Observe(Markup, Dist.Poisson(m.Sample("rate", Dist.Gamma(2, 1))), new double[] { 0, 1, 3, 2, 1, 0, 4, 2, 1 }));
        Trace<ModelPoint> fit = GroupedNormal.Fit;
        HtmlReport.Write(fit, _folder["report.html"], new()
        {
            MaxColumns = 0,
            Comparison = ModelComparison.Of((Markup, GroupedNormal.Model.Loo(fit)), ("counts", counts.Loo(counts.Laplace()))),
            Charts = [Plot.Check(counts.CheckPrior()), Plot.Curve(fit, "a", [1, 2, 3], dataY: [0, 2, 1]), Plot.Forest(fit, "a")],
        });
        JsonNode seen = Open(File.ReadAllText(_folder["report.html"]));

        Assert.Empty(seen["trouble"]!.AsArray());
        Assert.Equal(1 + 3 + 1 + 3, seen["marks"]!.AsArray().Count);
        Assert.All(seen["marks"]!.AsArray(), marks => Assert.True((int)marks! > 0));
        Assert.Superset(new HashSet<string?> { Markup, "a[<b>=1+1]" }, seen["text"]![".ytick text"]!.AsArray().Select(text => (string?)text).ToHashSet());
    }

    [Fact]
    public void Checks_are_shown_where_the_model_is_known_and_a_failure_costs_only_its_own()
    {
        Draws saved = StanCsv.Read(StanCsv.Write(GroupedNormal.Fit, _folder["fit.csv"]));
        var options = new ReportOptions { MaxColumns = 0 };
        Assert.DoesNotContain("Checks of the model", Body(saved, options));
        Assert.Contains("Calibration of y", Body(saved, options with { Model = GroupedNormal.Model }));

        Model improper = Model.Define(m => m.Observe("y", Dist.Flat().Truncated(m.Sample("x", Dist.Uniform(0, 1))), new double[] { 1, 2, 3, 4, 5 }));
        string page = Body(improper.Sample(new RunOptions { Warmup = 50, Draws = 50 }), options);
        Assert.All(["y cannot be drawn", "Cross-validation"], text => Assert.Contains(text, page));
    }

    private static ReportOptions EveryChart(Draws draws, string name) => new()
    {
        Charts =
        [
            Plot.Trace(draws, name), Plot.Rank(draws, name), Plot.Density(draws, name, Math.Cos), Plot.Histogram(draws, name, Math.Cos),
            Plot.Autocorrelation(draws, name), Plot.RunningMean(draws, name), Plot.Lag(draws, name), Plot.Pairs(draws), Plot.Forest(draws), Plot.Energy(draws),
        ],
    };

    private static string[] Captures(string page, string pattern) => [.. Regex.Matches(page, pattern).Select(match => WebUtility.HtmlDecode(match.Groups[1].Value))];

    private static string[] Plotted(string page) => Captures(page, "<h3>([^<]*)<small>");

    /// <summary>The page without plotly.js, which it must hold once.</summary>
    private string Body(Draws draws, ReportOptions? options = null)
    {
        HtmlReport.Write(draws, _folder["report.html"], options);
        string page = File.ReadAllText(_folder["report.html"]);
        Assert.InRange(page.Length - page.IndexOf("</main>", StringComparison.Ordinal), 3_000_000, 5_000_000);
        return page[..page.IndexOf("</main>", StringComparison.Ordinal)];
    }

    /// <summary>Opens a page with a probe in it. The page's policy turns any request into an event, which the probe notes.</summary>
    private JsonNode Open(string page)
    {
        const string Probe = """
            <script>
            const trouble = [], all = (selector, root = document) => [...root.querySelectorAll(selector)];
            for (const kind of ["error", "unhandledrejection", "securitypolicyviolation"])
                addEventListener(kind, e => trouble.push(`${kind}: ${e.message ?? e.reason ?? e.blockedURI}`), true);
            addEventListener("load", () => setTimeout(() => {
                const drawnAtFirst = all(".js-plotly-plot").length;
                dispatchEvent(new Event("beforeprint"));
                setTimeout(() => {
                    trouble.push(...performance.getEntriesByType("resource").map(entry => entry.name));
                    const marks = all(".chart").map(chart => all(".plot .js-line, .plot .point", chart).filter(mark => mark.getBBox().width > 0).length);
                    const places = ["title", "h1", "td a", "h3", ".xtitle", ".ytitle", ".ytick text"];
                    const text = Object.fromEntries(places.map(place => [place, all(place).map(node => node.firstChild?.textContent)]));
                    document.documentElement.textContent = `seen:${encodeURIComponent(JSON.stringify({ trouble, drawnAtFirst, marks, text }))}:`;
                }, 1000);
            }, 1000));
            </script>
            """;
        Assert.Contains("default-src 'none'", page[..1000]);
        string path = _folder.Write("probed.html", page.Insert(page.IndexOf("<title>", StringComparison.Ordinal), Probe));
        string[] asRoot = Environment.IsPrivilegedProcess ? ["--no-sandbox"] : [];
        string dom = Programs.Run(Programs.Chromium!,
        [
            .. asRoot, "--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking", "--disable-component-update",
            "--disable-sync", "--host-resolver-rules=MAP * ~NOTFOUND", $"--user-data-dir={_folder["profile"]}", "--window-size=1300,700",
            "--virtual-time-budget=10000", "--dump-dom", new Uri(path).AbsoluteUri,
        ]);
        return JsonNode.Parse(Uri.UnescapeDataString(Assert.Single(Captures(dom, "seen:(%7B[^:]*):"))))!;
    }
}
