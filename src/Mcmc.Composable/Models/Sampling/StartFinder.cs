namespace Mcmc;

/// <summary>Looks for a point where a chain can start, and says which term stands in the way if there is none.</summary>
internal sealed class StartFinder(ModelDensity density)
{
    private const int Attempts = 100, Candidates = 4;
    private const double Radius = 2, WideRadius = 12;

    private readonly Lazy<Routine> _nearOrigin = new(() => Simulator.CompileDraw(density.Layout, variable => NearOrigin(variable, Radius)));
    private readonly Lazy<Routine> _fromPrior = new(() =>
        Simulator.CompileDraw(density.Layout, variable => variable.Prior!.IsProper ? variable.Prior.Draw(variable.Shape) : NearOrigin(variable, WideRadius)));

    private Layout Layout => density.Layout;

    private Block Continuous => field ??= Layout.BlockOf(Array.FindAll(Layout.Variables, variable => !variable.IsDiscrete), isUnconstrained: true);

    /// <summary>
    /// The first of a few random points that does not lead to a mode of negligible mass. It is returned as it was drawn, so
    /// starts stay spread out. With discrete parameters, a climb that holds them fixed would say little.
    /// </summary>
    public ModelPoint Find(Rng rng)
    {
        List<ModelPoint> points = [Search(rng, out ModelPoint? example, out string refusal) ?? throw NoStart(example, refusal)];
        if (Continuous.Variables.Length < Layout.Variables.Length)
        {
            return points[0];
        }

        while (points.Count < Candidates && Search(rng, out _, out _) is { } rival)
        {
            points.Add(rival);
        }

        // A mode this much lower can match the mass only if it is e^30 times as wide, beyond e^2 in each coordinate.
        // A climb that is still gaining gets the benefit of the doubt.
        List<Climb> climbs = points.ConvertAll(ClimbFrom);
        double bar = climbs.Max(climb => climb.Height) - (30 + 2 * Continuous.Input.Size);
        return points[Math.Max(0, climbs.FindIndex(climb => !(climb.Height + 10 * climb.LateGain < bar)))];
    }

    private static Expr NearOrigin(Quantity variable, double radius) => variable.IsDiscrete
        ? variable.Prior!.Draw(variable.Shape)
        : variable.Support!.Constrain(RandomDraw.Of(Shape.Vector(variable.Support.Dimension(variable.Shape)), (_, rng) => rng.Uniform(-radius, radius)), variable.Shape).Value;

    private ModelPoint? Search(Rng rng, out ModelPoint? example, out string refusal)
    {
        (example, refusal) = (null, "");
        for (int attempt = 0; attempt < 2 * Attempts; attempt++)
        {
            ModelPoint point;
            try
            {
                point = Simulator.RunDraw(Layout, (attempt < Attempts ? _nearOrigin : _fromPrior).Value, rng);
            }
            catch (ArgumentException error)
            {
                // One parameter's value is outside the range of another's prior.
                refusal = $"A prior could not be drawn from: {error.Message}";
                continue;
            }

            point = IsPossible(point) ? point : Mend(point, rng);
            if (IsPossible(point) && FirstWithoutGradient(point) is null)
            {
                return point;
            }

            example = example is null || IsPossible(point) ? point : example;
        }

        return null;
    }

    private NoStartException NoStart(ModelPoint? example, string refusal) =>
        new(Text.Invariant($"No start was found in {2 * Attempts} attempts. {(example is null ? refusal : $"At {example}, {Blame(example)}.")}"));

    private bool IsPossible(ModelPoint point) => double.IsFinite(density.Whole.Evaluate(Portion.Posterior, point));

    /// <summary>Labels from the prior are seldom all possible at once, but a sweep moves each to a value that is.</summary>
    private ModelPoint Mend(ModelPoint point, Rng rng) => Layout.Variables.Aggregate(point, (mended, variable) =>
        variable.IsDiscrete && density.SitesOf(variable) is { } groups ? groups.Aggregate(mended, (partly, group) => new SiteSampler(group).Mend(partly, rng)) : mended);

    private Machine RentAt(ModelPoint point)
    {
        Machine machine = density.BlanketOf(Continuous).RoutineFor(Portion.Posterior, withGradient: true).Rent();
        Layout.ValuesOf(point).CopyTo(machine.Input(0));
        machine.Prepare();
        return machine;
    }

    private Climb ClimbFrom(ModelPoint point)
    {
        Machine machine = RentAt(point);
        var climb = Climb.From(machine, Continuous.Get(point));
        machine.Return();
        return climb;
    }

    private Quantity? FirstWithoutGradient(ModelPoint point)
    {
        Machine machine = RentAt(point);
        Continuous.Get(point).CopyTo(machine.Input(1));
        machine.Resume();
        int index = Array.FindIndex(machine.Output(2).ToArray(), slope => !double.IsFinite(slope));
        machine.Return();
        return index < 0 ? null : Array.Find(Continuous.Variables, variable => (index -= variable.Support!.Dimension(variable.Shape)) < 0);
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
