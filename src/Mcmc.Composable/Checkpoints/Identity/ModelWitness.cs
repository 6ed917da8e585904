using System.Runtime.CompilerServices;

namespace Mcmc;

/// <summary>
/// What a checkpoint holds of a model's data and structure. Where it was made, a hash of the whole graph tells any change.
/// Another release or processor may record another graph, so there the observed data and two scattered log densities stand in.
/// </summary>
internal sealed class ModelWitness
{
    private const string Section = "model";

    private static readonly ConditionalWeakTable<ModelDensity, ModelWitness> Known = [];

    private readonly Layout _layout;
    private readonly ulong _graphHash, _observedHash;
    private readonly Digest _observed;
    private readonly double[][] _probes;

    private ModelWitness(ModelDensity density)
    {
        _layout = density.Layout;
        var hashes = new GraphHash(_layout.Variables);
        Expr[] data = [.. density.Terms.Where(term => term.Observation is not null).Select(term => term.Observation!.Value.Data)];
        Expr[] roots = [.. density.Terms.SelectMany(term => new[] { term.Pointwise, term.Outside })];

        // Sums, since the order of the terms does not change the model.
        _observedHash = hashes.Of(data).Aggregate(0UL, (sum, hash) => sum + hash);
        _graphHash = hashes.Of(roots).Chunk(2).Aggregate(0UL, (sum, term) => sum + GraphHash.Mix(term[0], term[1]));
        Digest[] each = Array.ConvertAll(data, values => Digest.Of(values.Values.ToArray()));
        _observed = new(each.Sum(digest => digest.Sum), each.Sum(digest => digest.Size), IsPortable: true);

        // Opposite points, so that every indicator is on in one of them.
        _probes = [.. new[] { Probe(1), Probe(-1) }.OfType<double[]>()];
    }

    /// <summary>Saves the witness of a target that is a model, or refuses that of another. Checkpoints of 0.1.0 have none.</summary>
    public static void Persist<TState>(StoredSnapshot root, Origin origin, Target<TState> target)
    {
        if (target is IModelTarget model and Target<ModelPoint> ofPoints && (!root.IsLoading || root.Has(Section)))
        {
            Known.GetValue(model.Density, density => new(density)).Persist(root.Section(Section), origin, ofPoints);
        }
    }

    private void Persist(StoredSnapshot snapshot, Origin origin, Target<ModelPoint> target)
    {
        ulong graphHash = snapshot.Exchange("graph hash", _graphHash), observedHash = snapshot.Exchange("observed hash", _observedHash);
        var observed = Digest.From(snapshot.Exchange("observed", _observed.Saved));

        // Data can differ in their last digits, if they were computed, but not as much as a log density can.
        if (origin.IsHere ? observedHash != _observedHash : observed.Contradicts(_observed, Origin.Here))
        {
            throw new InvalidDataException("It is of another model or other data: the observed values have changed.");
        }

        double[] now = [.. snapshot.Exchange("probes", _probes).Select(probe => LogDensityAt(probe, target))];
        double[] saved = snapshot.Exchange("log densities at the probes", now);

        // A later release may be finite where this one overflows.
        bool isElsewhere = saved.Zip(now).Any(at => double.IsFinite(at.First) && double.IsFinite(at.Second) && !origin.AreClose(at.First, at.Second));
        if (isElsewhere || (origin.IsHere && graphHash != _graphHash))
        {
            throw new InvalidDataException("It is of another model or other data: a predictor, a constant or a formula has changed.");
        }
    }

    /// <summary>The values of a point within the supports. Its discrete ones are spread evenly, whatever their prior.</summary>
    private double[]? Probe(int sign)
    {
        var rng = new Rng(0);
        Expr ValueOf(Quantity variable)
        {
            Expr coordinates = Vec.Init(variable.Support!.Dimension(variable.Shape), _ => sign * rng.Uniform(-1.5, 1.5));
            Expr value = variable.Support.Constrain(coordinates, variable.Shape).Value;
            return variable.IsDiscrete ? Expr.Floor(value + 0.5) : value;
        }

        return OrElse(null, () => Simulator.RunDraw(_layout, Simulator.CompileDraw(_layout, ValueOf), rng).Numbers);
    }

    private double LogDensityAt(double[] values, Target<ModelPoint> target) => OrElse(double.NaN, () => target.LogDensity(_layout.PointAt(values)));

    /// <summary>A user's operation may throw at a point where no chain would go. Such a point is just no witness.</summary>
    private static T? OrElse<T>(T? fallback, Func<T> work)
    {
        try
        {
            return work();
        }
        catch (Exception error) when (error is not OutOfMemoryException)
        {
            return fallback;
        }
    }
}
