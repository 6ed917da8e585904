namespace Mcmc;

/// <summary>Starts the chains of one run of a model from its survey, and tells of the modes that they did not all visit.</summary>
internal sealed class ModelScout(Model model, RunOptions options) : IScout<ModelPoint>
{
    // Not the stream of any chain, nor that of predictions.
    private const long Stream = 1L << 41;
    private const int ModesShown = 3, ValuesShown = 6;

    private readonly Lock _searching = new();
    private (Survey Survey, ModelPoint[] Starts)? _found;

    private WeighedMode[] Modes => Find(default).Survey.Modes;

    private IEnumerable<(string Name, int Offset)> Columns =>
        from variable in model.Layout.Variables
        where !variable.IsDiscrete
        from i in Enumerable.Range(0, variable.Shape.Size)
        select (Layout.ColumnName(variable, i), variable.Offset + i);

    public ModelPoint Place(int chain, ModelPoint start) => Find(options.Cancellation).Starts[chain];

    public IEnumerable<string> Warnings(Func<string, double[][]>? column)
    {
        if (Modes.Length == 1 || !Find(default).Survey.AreWeighed || (column is not null && !IsAnyMissed(column)))
        {
            return [];
        }

        IEnumerable<string> places = Modes.Take(ModesShown).Select(mode => Text.Invariant($"about {100 * mode.Share:G2}% near {Describe(mode.Mode)}"));
        return
        [
            Text.Invariant($"The posterior has {Modes.Length} modes or more: {string.Join("; ", places)}. ") +
            "A chain that does not cross between them gives them the wrong weights. " +
            "Use tempering, as in model.Sample(model.KernelFor().Tempered()), or rule out the modes that you do not mean.",
        ];
    }

    private (Survey Survey, ModelPoint[] Starts) Find(CancellationToken stop)
    {
        lock (_searching)
        {
            if (_found is null)
            {
                var rng = new Rng(options.Seed, Stream);
                Survey survey = model.Survey(rng, stop);
                _found = (survey, survey.Starts(options.Chains, rng));
            }

            return _found.Value;
        }
    }

    /// <summary>Whether some chain's draws do not surround some mode.</summary>
    private bool IsAnyMissed(Func<string, double[][]> column)
    {
        // The top of a mode may lie outside the typical set. Only a value in which the modes differ tells them apart.
        foreach ((string name, int offset) in Columns)
        {
            double[] tops = [.. Modes.Select(mode => mode.Mode.Point.Numbers[offset])];
            foreach (double[] chain in column(name).Where(chain => chain.Length > 0))
            {
                (double least, double most) = (chain.Min(), chain.Max());
                if (tops.Any(top => top < least || top > most) && tops.Max() - tops.Min() > (most - least) / 2)
                {
                    return true;
                }
            }
        }

        return false;
    }

    /// <summary>The values in which the modes differ most.</summary>
    private string Describe(Mode mode)
    {
        double Difference(int offset) => Modes.Max(other => Math.Abs(other.Mode.Point.Numbers[offset] - Modes[0].Mode.Point.Numbers[offset]))
            / Modes.Max(other => Math.Abs(other.Mode.Point.Numbers[offset]));
        var shown = Columns.OrderByDescending(column => Difference(column.Offset)).Take(ValuesShown).OrderBy(column => column.Offset);
        return string.Join(", ", shown.Select(column => Text.Invariant($"{column.Name} = {mode.Point.Numbers[column.Offset]:G4}")));
    }
}
