using Plotly.NET;

namespace Mcmc.Plots;

/// <summary>What an <see cref="HtmlReport"/> shows.</summary>
public sealed record ReportOptions
{
    /// <summary>The heading of the page.</summary>
    public string Title { get; init => field = value ?? throw new ArgumentNullException(nameof(Title)); } = "MCMC report";

    /// <summary>The columns to plot, in order. A name may stand for a whole array. By default all are plotted, the doubtful ones first.</summary>
    public IEnumerable<string> Columns { get; init => field = [.. value ?? throw new ArgumentNullException(nameof(Columns))]; } = [];

    /// <summary>The most columns that are plotted; 40 by default. If there are more, those that mix worst are chosen.</summary>
    public int MaxColumns { get; init => field = RunOptions.AtLeast(0, value, nameof(MaxColumns)); } = 40;

    /// <summary>The model to check against its data. By default that of the run, unless the checks would take more than a few seconds.</summary>
    public Model? Model { get; init; }

    /// <summary>A comparison of models to show.</summary>
    public ModelComparison? Comparison { get; init; }

    /// <summary>Further charts for the end of the page, from <see cref="Plot"/> or from Plotly.NET.</summary>
    public IEnumerable<GenericChart> Charts { get; init => field = [.. value ?? throw new ArgumentNullException(nameof(Charts))]; } = [];
}
