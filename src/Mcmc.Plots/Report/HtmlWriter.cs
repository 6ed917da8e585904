using System.Net;
using System.Text;

namespace Mcmc.Plots;

/// <summary>Collects the lines of a page. Every name and message must pass through <see cref="Escape"/>.</summary>
internal sealed class HtmlWriter
{
    private readonly StringBuilder _text = new();

    public static string Escape(string text) => WebUtility.HtmlEncode(text);

    /// <summary>Each item inside this tag, one after another.</summary>
    public static string Each(string tag, IEnumerable<string> items) => string.Concat(items.Select(item => $"<{tag}>{item}</{tag}>"));

    public void Add(FormattableString html) => _text.Append(Text.Invariant(html)).Append('\n');

    public void AddLeftOut(int shown, int all, string what, string advice)
    {
        if (shown < all)
        {
            Add($"""<p class="note">Shown: {shown:N0} of {all:N0} {what}. {advice}</p>""");
        }
    }

    public void AddPanel(string title, Figure figure, string style = "")
    {
        Add($"""<article class="{style}"><h3>{title}</h3>""");
        AddChart(figure);
        Add($"</article>");
    }

    /// <summary>A panel of text: headings, rows and warnings.</summary>
    public void AddTable(string title, string[][] lines, IEnumerable<string> warnings)
    {
        IEnumerable<string> rows = lines.Select((cells, row) => Each(row == 0 ? "th" : "td", cells.Select(Escape)));
        Add($"""<article class="figures"><h3>{Escape(title)}</h3><table>{Each("tr", rows)}</table>{Each("p", warnings.Select(Escape))}</article>""");
    }

    public void AddChart(Figure figure) => AddChart(figure.ToJson(), (int)figure.Layout.Values["height"]);

    public void AddChart(string json, int height)
    {
        // In JSON a '<' can only stand inside a string, where its escape means the same and cannot end the script.
        string safe = json.Replace("<", "\\u003c", StringComparison.Ordinal);
        Add($"""<div class="chart" style="min-height:{height}px"><script type="application/json">{safe}</script></div>""");
    }

    public override string ToString() => _text.ToString();
}
