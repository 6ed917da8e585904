namespace Mcmc;

// What a model tells the summary of its draws.
public sealed partial class Model : IExplainsDraws<ModelPoint>, IKnowsSupport<ModelPoint>
{
    private const int TrialSweeps = 25;

    // A label that the library's kernel keeps elsewhere for this share of a trial would have left its value early in a sound run.
    private const double ShareOfDoubt = 0.25;

    private SupportCheck SupportCheck => field ??= new(Layout);

    void IKnowsSupport<ModelPoint>.RequireInSupport(ModelPoint state) => SupportCheck.Require(state);

    CauseOfColumn IExplainsDraws<ModelPoint>.Causes(Stepper root)
    {
        var places = new Lazy<Dictionary<string, (Quantity Variable, int Element)>>(PlacesOfColumns);
        var causes = new Lazy<StillParameters>(() => new(Density, root));
        return (name, isStill) => places.Value.TryGetValue(name, out (Quantity Variable, int) place) ? causes.Value.CauseOf(place.Variable, isStill) : null;
    }

    IEnumerable<string> IExplainsDraws<ModelPoint>.Warnings() => MissingConstant.WarningsIn(((IModelTarget)this).Density.Terms.Select(term => term.Total));

    /// <summary>A recorded quantity may be: if a kernel is at fault, the parameters that it reads are warned of.</summary>
    Predicate<string> IExplainsDraws<ModelPoint>.MayBeConstant(IReadOnlyList<ModelPoint> ends)
    {
        var places = new Lazy<Dictionary<string, (Quantity Variable, int Element)>>(PlacesOfColumns);
        Dictionary<Quantity, bool[]> isFixed = [];
        return name =>
        {
            if (!places.Value.TryGetValue(name, out (Quantity Variable, int Element) place))
            {
                return true;
            }

            Quantity variable = place.Variable;
            isFixed[variable] = isFixed.GetValueOrDefault(variable) ?? (variable.IsDiscrete ? CertainLabels(variable, ends) : FixedBySupport(variable));
            return isFixed[variable][place.Element];
        };
    }

    /// <summary>The elements that are the same at any coordinates, such as the diagonal of a correlation matrix.</summary>
    private static bool[] FixedBySupport(Quantity variable)
    {
        var rng = new Rng(0);
        Support support = variable.Support!;
        Expr AnyValue() => support.Interior(support.Constrain(Vec.Init(support.Dimension(variable.Shape), _ => rng.Normal()), variable.Shape).Value);
        Expr isSame = Expr.Equal(AnyValue(), AnyValue());
        return [.. Enumerable.Range(0, variable.Shape.Size).Select(i => isSame.IsConstant && isSame.Values[i] != 0)];
    }

    private Dictionary<string, (Quantity Variable, int Element)> PlacesOfColumns()
    {
        Dictionary<string, (Quantity Variable, int Element)> places = [];
        foreach (Quantity variable in Layout.Variables)
        {
            for (int i = 0; i < variable.Shape.Size; i++)
            {
                places[Layout.ColumnName(variable, i)] = (variable, i);
            }
        }

        return places;
    }

    /// <summary>The elements that the library's own kernel leaves where they are, too.</summary>
    private bool[] CertainLabels(Quantity variable, IReadOnlyList<ModelPoint> ends)
    {
        double[] sharesAway = new double[variable.Shape.Size];
        foreach ((int chain, ModelPoint end) in ends.Index().Where(end => double.IsFinite(LogDensity(end.Item))))
        {
            IEnumerable<ModelPoint> trial = Sampler.Stream(this, KernelFor(variable.Name), end, new() { Warmup = 0, Seed = chain });
            foreach (ModelPoint point in trial.Take(TrialSweeps))
            {
                for (int i = 0; i < sharesAway.Length; i++)
                {
                    bool isAway = point.Numbers[variable.Offset + i] != end.Numbers[variable.Offset + i];
                    sharesAway[i] += isAway ? 1.0 / (TrialSweeps * ends.Count) : 0;
                }
            }
        }

        return Array.ConvertAll(sharesAway, share => share < ShareOfDoubt);
    }
}
