using System.Text;
using System.Text.Json;
using System.Text.RegularExpressions;
using Plotly.NET;
using Plotly.NET.LayoutObjects;

namespace Mcmc.Plots;

/// <summary>A chart as plotly.js describes it, in the style that all of ours share.</summary>
internal sealed partial class Figure
{
    public const string Ink = "#27303f", Accent = "#3d6fb6", Pale = "#a9c3e8", Faint = "#dde7f6", Warm = "#e8a33d", Alarm = "#d62839";

    // Red is kept for divergences.
    private static readonly string[] ChainColours = [Accent, Warm, "#2f9e8f", "#9467bd", "#62b6e2", "#8c6d4f", "#94b447", "#7f8794"];

    public Figure(string xTitle, string yTitle, params IEnumerable<string?> notes)
    {
        string[] said = [.. notes.OfType<string>()];
        Axis("xaxis", xTitle);
        Axis("yaxis", yTitle);
        if (said.Length > 0)
        {
            Layout["xaxis.title.text"] = $"{Escape(xTitle)}<br>{Note(said)}";
        }
    }

    public List<Attributes> Traces { get; } = [];

    public Attributes Layout { get; } = new()
    {
        ["font.family"] = "system-ui, sans-serif",
        ["font.size"] = 11,
        ["font.color"] = Ink,
        ["margin.l"] = 48,
        ["margin.r"] = 12,
        ["margin.t"] = 28,
        ["margin.b"] = 40,
        ["legend.orientation"] = "h",
        ["legend.y"] = 1,
        ["legend.yanchor"] = "bottom",
        ["hovermode"] = "closest",
        ["hoverlabel.namelength"] = -1,
    };

    // Besides tags and entities: dollars open TeX, %{ a template, and Plotly.NET fills in placeholders such as [DATA].
    [GeneratedRegex(@"[&<>$]|%(?=\{)|\[(?=[A-Z])")]
    private static partial Regex Markup { get; }

    public static string ColourOf(int chain) => ChainColours[chain % ChainColours.Length];

    /// <summary>Text that plotly.js shows as it is.</summary>
    public static string Escape(string text) => Markup.Replace(text, match => Text.Invariant($"&#{(int)match.Value[0]};"));

    public static string Note(IEnumerable<string> notes) => $"<span style='font-size:10px;color:#6b7484'>{string.Join("<br>", notes.Select(Escape))}</span>";

    public Attributes Axis(string name, string title)
    {
        var axis = new Attributes
        {
            ["type"] = "linear",
            ["title.text"] = Escape(title),
            ["title.font.size"] = 12,
            ["title.standoff"] = 6,
            ["automargin"] = true,
            ["zeroline"] = false,
            ["gridcolor"] = "#edf0f4",
            ["showline"] = true,
            ["linecolor"] = "#c9cfd8",
            ["exponentformat"] = "e",
        };
        Layout[name] = axis;
        return axis;
    }

    public Attributes Line(string name, double[]? x, double[] y, string colour, double width = 1.5)
    {
        Attributes line = Add("scatter", name, x, y);
        (line["mode"], line["line.color"], line["line.width"]) = ("lines", colour, width);
        return line;
    }

    public Attributes ChainLine(int chain, double[]? x, double[] y, double width = 1.5) => Line(Text.Invariant($"chain {chain}"), x, y, ColourOf(chain), width);

    /// <summary>A dashed line for what the draws should match.</summary>
    public void Guide(double[] x, double[] y)
    {
        Attributes line = Line("", x, y, Ink, 1);
        (line["line.dash"], line["showlegend"], line["hoverinfo"]) = ("dot", false, "skip");
    }

    public Attributes Points(string name, double[] x, double[] y, string colour, double size, double opacity = 1)
    {
        Attributes points = Add("scatter", name, x, y);
        (points["mode"], points["marker.color"], points["marker.size"], points["marker.opacity"]) = ("markers", colour, size, opacity);
        return points;
    }

    /// <summary>The area between two curves.</summary>
    public void Band(string name, double[] x, double[] lower, double[] upper, string colour)
    {
        Attributes outline = Line(name, [.. x, .. Enumerable.Reverse(x)], [.. lower, .. Enumerable.Reverse(upper)], colour, 0.5);
        (outline["fill"], outline["fillcolor"], outline["hoverinfo"], Layout["legend.traceorder"]) = ("toself", colour, "skip", "normal");
    }

    /// <summary>Names the heights 0, 1 and so on, from the top down.</summary>
    public void NameRows(string[] names)
    {
        Attributes axis = Axis("yaxis", "");
        axis["tickvals"] = Enumerable.Range(0, names.Length).Select(row => (double)row).ToArray();
        (axis["ticktext"], axis["range"], axis["showline"]) = (Array.ConvertAll(names, Escape), new[] { names.Length - 0.4, -0.6 }, false);
    }

    public Attributes Bars(string name, Bins bins, double[] heights, string colour)
    {
        Attributes bars = Add("bar", name, bins.Centres, heights);
        (bars["width"], bars["marker.color"], bars["marker.line.color"], bars["marker.line.width"]) = (bins.Width, colour, "white", 0.5);
        return bars;
    }

    public GenericChart ToChart() => GenericChart.setLayout(
        Fill(new Plotly.NET.Layout(), Layout),
        GenericChart.ofTraceObjects(false, Traces.Select(trace => (Trace)Fill(new Trace2D((string)trace.Values["type"]), trace))));

    public string ToJson()
    {
        using var bytes = new MemoryStream();
        using (var json = new Utf8JsonWriter(bytes))
        {
            Attributes.Write(new Attributes { ["data"] = Traces, ["layout"] = Layout }, json);
        }

        return Encoding.UTF8.GetString(bytes.ToArray());
    }

    private static T Fill<T>(T target, Attributes attributes)
        where T : DynamicObj.DynamicObj
    {
        foreach ((string name, object value) in attributes.Values.Where(entry => target is not Trace || entry.Key != "type"))
        {
            target.SetProperty(name, value is Attributes inner ? Fill(EmptyPart(name), inner) : value);
        }

        return target;
    }

    /// <summary>Plotly.NET's styling functions add to a part only if it has the type that they expect.</summary>
    private static DynamicObj.DynamicObj EmptyPart(string name) => name switch
    {
        ['x' or 'y', 'a', 'x', 'i', 's', ..] => new LinearAxis(),
        "title" => new Title(),
        "font" => new Font(),
        "margin" => new Margin(),
        "legend" => new Legend(),
        "line" => new Line(),
        "marker" => new Plotly.NET.TraceObjects.Marker(),
        _ => new DynamicObj.DynamicObj(),
    };

    private Attributes Add(string type, string name, double[]? x, double[] y)
    {
        var trace = new Attributes { ["type"] = type, ["name"] = Escape(name), ["y"] = y };
        if (x is not null)
        {
            trace["x"] = x;
        }

        Traces.Add(trace);
        return trace;
    }
}
