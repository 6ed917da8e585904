namespace Mcmc;

/// <summary>Finds random points where the log density and its gradient are finite, or says which term stands in the way.</summary>
internal sealed class PossiblePoints(ModelDensity density, Dictionary<Quantity, Expr> given)
{
    private const int Attempts = 100;

    private readonly RandomPoints _random = new(density.Layout, given);

    private Layout Layout => density.Layout;

    private Block Continuous => field ??= Layout.BlockOf(Array.FindAll(Layout.Variables, variable => !variable.IsDiscrete), isUnconstrained: true);

    /// <exception cref="NoStartException">There seems to be none.</exception>
    public ModelPoint Find(Rng rng)
    {
        ModelPoint? example = null;
        return Search(PointSource.NearOrigin, Attempts, rng, ref example)
            ?? Search(PointSource.Prior, Attempts, rng, ref example)
            ?? Search(PointSource.AnySize, Attempts, rng, ref example)
            ?? throw NoStart(example);
    }

    public ModelPoint? TryFind(PointSource source, Rng rng)
    {
        ModelPoint? example = null;
        return Search(source, Attempts / 5, rng, ref example);
    }

    private ModelPoint? Search(PointSource source, int attempts, Rng rng, ref ModelPoint? example)
    {
        for (int attempt = 0; attempt < attempts; attempt++)
        {
            if (_random.TryDraw(source, rng) is not { } point)
            {
                continue;
            }

            point = IsPossible(point) ? point : WithPossibleSites(point, rng);
            if (IsPossible(point) && FirstWithoutGradient(point) is null)
            {
                return point;
            }

            example = example is null || IsPossible(point) ? point : example;
        }

        return null;
    }

    public bool IsPossible(ModelPoint point) => double.IsFinite(density.Whole.Evaluate(TermSet.Posterior, point));

    /// <summary>Labels from the prior are seldom all possible at once, but a sweep moves each to a value that is.</summary>
    private ModelPoint WithPossibleSites(ModelPoint point, Rng rng)
    {
        foreach (Quantity variable in Layout.Variables.Where(variable => variable.IsDiscrete && !given.ContainsKey(variable)))
        {
            foreach (SiteDensities group in density.SitesOf(variable) ?? [])
            {
                point = new SiteSampler(group, DiscreteValues.WorthListing(density, variable)).MakePossible(point, rng);
            }
        }

        return point;
    }

    private Quantity? FirstWithoutGradient(ModelPoint point)
    {
        Machine machine = density.BlanketOf(Continuous).RoutineFor(TermSet.Posterior, withGradient: true).Rent();
        Layout.Load(point, machine.Input(0));
        Continuous.Get(point).CopyTo(machine.Input(1));
        machine.Run();
        int index = Array.FindIndex(machine.Output(2).ToArray(), slope => !double.IsFinite(slope));
        machine.Return();
        return index < 0 ? null : Array.FindLast(Continuous.Variables, variable => Continuous.StartOf(variable) <= index);
    }

    private NoStartException NoStart(ModelPoint? example)
    {
        string cause = example is null ? $"A prior could not be drawn from: {_random.Refusal}" : $"At {example}, {Blame(example)}.";
        return new(Text.Invariant($"No start was found in {3 * Attempts} attempts. {cause}"));
    }

    private string Blame(ModelPoint point)
    {
        Expr[] terms = Array.ConvertAll(density.Terms, term => term.Checked());
        double[] values = Layout.Evaluate(Layout.Compile(Expr.Concat(terms)), point);
        int first = Array.FindIndex(values, value => !double.IsFinite(value));
        for (int i = 0, index = first; first >= 0; index -= terms[i++].Size)
        {
            if (index < terms[i].Size)
            {
                return Text.Invariant($"{density.Terms[i]} is {values[first]}{(terms[i].IsScalar ? "" : " at ")}{terms[i].Shape.Subscript(index)}");
            }
        }

        return FirstWithoutGradient(point) is { } variable ? $"the gradient by {variable.Name} is not finite" : "the sum of the terms overflows";
    }

    internal sealed class NoStartException(string message) : InvalidOperationException(message);
}
