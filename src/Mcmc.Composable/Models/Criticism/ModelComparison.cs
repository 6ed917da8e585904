using System.Collections;

namespace Mcmc;

/// <summary>One row of a <see cref="ModelComparison"/>.</summary>
public sealed class ComparedModel
{
    internal ComparedModel(string name, CrossValidation result, Estimate difference, double weight) =>
        (Name, Result, Difference, Weight) = (name, result, difference, weight);

    /// <summary>The name that it was given.</summary>
    public string Name { get; }

    /// <summary>Its cross-validation.</summary>
    public CrossValidation Result { get; }

    /// <summary>Its elpd minus that of the best model. The error is from the differences point by point, so it is far less than that of either.</summary>
    public Estimate Difference { get; }

    /// <summary>Its stacking weight: its share in the mixture of the models that predicts best.</summary>
    public double Weight { get; }
}

/// <summary>Models of the same data, ranked by cross-validation with the best first.</summary>
public sealed class ModelComparison : IReadOnlyList<ComparedModel>
{
    private readonly ComparedModel[] _rows;

    private ModelComparison(ComparedModel[] rows) => (_rows, Warnings) = (rows, Doubts(rows).ToList().AsReadOnly());

    /// <summary>What makes the ranking doubtful.</summary>
    public IReadOnlyList<string> Warnings { get; }

    /// <summary>The number of models.</summary>
    public int Count => _rows.Length;

    /// <summary>The model of a rank, counted from 0.</summary>
    public ComparedModel this[int index] => _rows[index];

    /// <summary>The model of a name.</summary>
    /// <exception cref="KeyNotFoundException">No model has the name.</exception>
    public ComparedModel this[string name] => Array.Find(_rows, row => row.Name == name)
        ?? throw new KeyNotFoundException($"No model is named '{name}'. The names are {Vec.From(_rows.Select(row => row.Name))}.");

    /// <summary>Compares two or more models by the results of <see cref="Model.Loo"/> or <see cref="Model.KFold"/>.</summary>
    /// <exception cref="ArgumentException">There are fewer than two, a name is repeated, or their numbers of points differ.</exception>
    public static ModelComparison Of(params IEnumerable<(string Name, CrossValidation Result)> models)
    {
        ArgumentNullException.ThrowIfNull(models);
        (string Name, CrossValidation Result)[] all = [.. models];
        bool hasNull = Array.Exists(all, model => model.Name is null || model.Result is null);
        if (all.Length < 2 || hasNull || all.DistinctBy(model => model.Name).Count() < all.Length)
        {
            throw new ArgumentException("models must be two or more, with distinct names, and hold no null.", nameof(models));
        }

        if (all.DistinctBy(model => model.Result.Points.Count).Count() > 1)
        {
            string counts = ColumnNames.List(Array.ConvertAll(all, model => Text.Invariant($"{model.Name} has {model.Result.Points.Count}")), 10);
            throw new ArgumentException($"Models can be compared only on the same points, but {counts}. Drop the same rows for all.", nameof(models));
        }

        all = [.. all.OrderByDescending(model => model.Result.Elpd.Value)];
        double[] weights = Stacking.Weights(Array.ConvertAll(all, model => model.Result.Pointwise));
        Estimate Difference(CrossValidation result) => CrossValidation.Total([.. result.Pointwise.Zip(all[0].Result.Pointwise, (own, best) => own - best)]);
        return new([.. all.Zip(weights, (model, weight) => new ComparedModel(model.Name, model.Result, Difference(model.Result), weight))]);
    }

    /// <summary>The models, the best first.</summary>
    public IEnumerator<ComparedModel> GetEnumerator() => ((IEnumerable<ComparedModel>)_rows).GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    /// <summary>An aligned table, then the warnings, the same in every culture.</summary>
    public override string ToString() => TextTable.Of(Lines(), Warnings);

    /// <summary>The headings, and then the cells of each model.</summary>
    internal string[][] Lines() =>
    [
        ["", "elpd", "se", "difference", "se", "parameters", "weight"],
        .. _rows.Select(string[] (row) =>
        [
            row.Name, .. CrossValidation.Cells(row.Result.Elpd), .. CrossValidation.Cells(row.Difference),
            CrossValidation.Cell(row.Result.EffectiveParameters.Value), Text.Invariant($"{row.Weight:F2}"),
        ]),
    ];

    private static IEnumerable<string> Doubts(ComparedModel[] rows)
    {
        ComparedModel[] withData = Array.FindAll(rows, row => row.Result.Data is not null);
        if (Array.Find(withData, row => !row.Result.Data.AsSpan().SequenceEqual(withData[0].Result.Data)) is { } odd)
        {
            yield return $"{withData[0].Name} and {odd.Name} observe different numbers, so their densities cannot be compared. "
                + "Give both the same rows on the same scale, as with LogNormal in place of a normal of logs.";
        }

        foreach (ComparedModel row in rows.Where(row => row.Result.Warnings.Count > 0))
        {
            yield return $"{row.Name}: {row.Result.Warnings[0]}";
        }
    }
}
