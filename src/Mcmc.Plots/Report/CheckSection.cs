namespace Mcmc.Plots;

/// <summary>The part of the report that asks whether the model suits the data, where the rest asks whether the chains suit the model.</summary>
internal sealed class CheckSection(HtmlWriter html, Draws draws, ReportOptions options)
{
    private const int MostOutcomes = 4, FewestPoints = 5, PanelPixels = 300;

    // Points times draws: a few seconds of work.
    private const long MostUnasked = 20_000_000;

    public void Add(long drawCount)
    {
        if (options.Comparison is { } comparison)
        {
            html.Add($"""<section id="comparison" class="panels"><h2 class="wide">Comparison</h2>""");
            html.AddTable("By cross-validation, the best first", comparison.Lines(), comparison.Warnings);
            html.AddPanel("Differences", LooCharts.Comparison(comparison));
            html.Add($"</section>");
        }

        if ((options.Model ?? draws.KnownTarget as Model) is not { } model || drawCount == 0 || DataPoint.Of(model.Outcomes).Length is not (> 0 and int points))
        {
            return;
        }

        html.Add($"""<section id="checks" class="panels"><h2 class="wide">Checks of the model</h2>""");
        if (options.Model is null && points * drawCount > MostUnasked)
        {
            AddNote("They take a while with so many points and draws. Set ReportOptions.Model to have them.");
        }
        else
        {
            Term[] outcomes = Array.FindAll(model.Outcomes, term => term.Gaps!.PresentNumbers.Length >= FewestPoints);
            Array.ForEach([.. outcomes.Take(MostOutcomes)], term => Try(() => AddOutcome(model, term)));
            Try(() => AddLoo(model.Loo(draws)));
            html.AddLeftOut(MostOutcomes, outcomes.Length, "outcomes", "CheckPosterior and LooPit give the others.");
        }

        html.Add($"</section>");
    }

    /// <summary>A model that cannot be simulated, or whose simulation overflows, must not cost the report.</summary>
    private void Try(Action add)
    {
        try
        {
            add();
        }
        catch (Exception error) when (error is InvalidOperationException or ArithmeticException || (error is ArgumentException && options.Model is null))
        {
            AddNote("A check is left out. " + error.Message);
        }
    }

    private void AddOutcome(Model model, Term term)
    {
        PredictiveCheck check = model.CheckPosterior(draws, term.Name);
        (string[][] lines, string[] warnings) = check.Tabulate();
        AddPanel($"{term.Name} over simulated data", CheckCharts.Replicates(check));
        html.AddTable($"Statistics of {term.Name} and of simulated data", lines, warnings);
        if (term.Observation!.Value.Distribution.EventRank == 0)
        {
            AddPanel($"Calibration of {term.Name}", CheckCharts.Uniformity(model.LooPit(draws, term.Name).ToArray()));
        }
    }

    private void AddLoo(CrossValidation loo)
    {
        AddPanel("Influence of each point", LooCharts.ParetoK(loo));
        html.AddTable("Cross-validation", loo.Lines(), loo.Warnings);
    }

    private void AddPanel(string title, Figure figure)
    {
        figure.Layout["height"] = PanelPixels;
        html.AddPanel(HtmlWriter.Escape(title), figure);
    }

    private void AddNote(string text) => html.Add($"""<p class="note wide">{HtmlWriter.Escape(text)}</p>""");
}
