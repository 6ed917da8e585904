namespace Mcmc;

public sealed partial class Model
{
    /// <summary>
    /// Leave-one-out cross-validation from one fit, by Pareto smoothed importance sampling. Each observed number, or vector of a
    /// multivariate distribution, is a point. Factors are never left out.
    /// </summary>
    /// <param name="fit">Draws of this model's posterior, from a run or from files.</param>
    /// <exception cref="KeyNotFoundException">The draws lack a parameter.</exception>
    /// <exception cref="InvalidOperationException">The model observes no data.</exception>
    public CrossValidation Loo(Draws fit)
    {
        PointwiseDraws draws = Pointwise(fit);
        DataPoint[] points = PointsOf(Outcomes);
        IEnumerable<double[][]> batches = draws.Batches(points, term => term.Checked());
        string[] warnings = [.. WarnOfFit(fit, draws.Draws[0]), .. WarnOfOwnLabels()];
        return NotingData(CrossValidation.Loo(Array.ConvertAll(points, point => point.Name), batches, draws.ChainLengths, warnings));
    }

    /// <summary>
    /// Cross-validation by fitting the model once for each of so many random folds, with that fold left out. It needs no importance
    /// sampling, so it serves where <see cref="Loo"/> warns. Models of the same data get the same folds from the same seed.
    /// </summary>
    /// <param name="folds">From 2 to the number of points.</param>
    /// <param name="options">The options of each fit.</param>
    /// <exception cref="OperationCanceledException">A fit was cancelled.</exception>
    public CrossValidation KFold(int folds = 10, RunOptions? options = null)
    {
        DataPoint[] points = PointsOf(Outcomes);
        ArgumentOutOfRangeException.ThrowIfLessThan(folds, 2);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(folds, points.Length);
        Rng rng = SimulatedDraws.Generator(options?.Seed ?? 0);
        int[] shuffled = [.. Enumerable.Range(0, points.Length).OrderBy(_ => rng.Uniform())];
        return Refit(points, point => Text.Of(shuffled[point] % folds), options ?? new());
    }

    /// <summary>Cross-validation that leaves out one whole group at a time. It tells how well the model predicts a row of a new group.</summary>
    /// <param name="groups">The group of each row of the observed data, gaps included.</param>
    /// <param name="options">The options of each fit.</param>
    /// <exception cref="ArgumentException">An outcome has another number of rows, or all data are in one group.</exception>
    /// <exception cref="OperationCanceledException">A fit was cancelled.</exception>
    public CrossValidation LeaveGroupsOut(Groups groups, RunOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(groups);
        DataPoint[] points = PointsOf(Outcomes);
        if (Array.Find(Outcomes, term => term.Pointwise.Length != groups.Rows) is { } odd)
        {
            throw new ArgumentException(Text.Invariant($"groups has {groups.Rows} rows, but {odd.Name} has {odd.Pointwise.Length}."), nameof(groups));
        }

        int[] indices = groups.Indices;
        string[] folds = Array.ConvertAll(points, point => groups.Labels[indices[point.Index / point.Term.Pointwise.Columns]]);
        return folds.Distinct().Count() > 1
            ? Refit(points, point => folds[point], options ?? new())
            : throw new ArgumentException("All the data are in one group, so none would be left to fit.", nameof(groups));
    }

    private static DataPoint[] PointsOf(Term[] outcomes) =>
        DataPoint.Of(outcomes) is [_, ..] points ? points : throw new InvalidOperationException("The model observes no data, so there are none to leave out.");

    private CrossValidation Refit(DataPoint[] points, Func<int, string> foldOf, RunOptions options)
    {
        if (options.Storage is not null || options.Draws == 0)
        {
            throw new ArgumentException("The fits of the folds need draws, and cannot share a checkpoint or a cluster's run.", nameof(options));
        }

        double[] elpd = new double[points.Length];
        IGrouping<string, int>[] folds = [.. Enumerable.Range(0, points.Length).GroupBy(foldOf)];
        List<(string Fold, string Warning)> doubts = [];
        foreach (IGrouping<string, int> fold in folds)
        {
            DataPoint[] heldOut = [.. fold.Select(point => points[point])];
            ILookup<Term, int> byTerm = heldOut.ToLookup(point => point.Term, point => point.Index);
            Term[] terms = Array.ConvertAll(Density.Terms, term => byTerm.Contains(term) ? term.Without([.. byTerm[term]], Density.Options) : term);
            Trace<ModelPoint> fit = WithDensity(new(Layout, terms, Density.Options)).Sample(options);
            options.Cancellation.ThrowIfCancellationRequested();
            doubts.AddRange(fit.Summary().Warnings.Take(1).Select(warning => (fold.Key, warning)));

            IEnumerable<double[]> logLikelihoods = new PointwiseDraws(Layout, fit.Chains).Batches(heldOut, term => term.Checked()).SelectMany(batch => batch);
            foreach ((int point, double[] values) in fold.Zip(logLikelihoods))
            {
                elpd[point] = Psis.LogMeanExp(values);
            }
        }

        string[] warnings = doubts is [var first, ..]
            ? [Text.Invariant($"{doubts.Count} of the {folds.Length} fits have warnings. That without fold {first.Fold}: {first.Warning}")]
            : [];
        return NotingData(new CrossValidation(Text.Invariant($"{folds.Length}-fold"), Array.ConvertAll(points, point => point.Name), elpd, warnings));
    }

    private CrossValidation NotingData(CrossValidation result)
    {
        result.Data = [.. Outcomes.SelectMany(term => term.PresentData())];
        return result;
    }

    private PointwiseDraws Pointwise(Draws fit)
    {
        ArgumentNullException.ThrowIfNull(fit);
        var draws = new PointwiseDraws(Layout, ParameterDraws.Read(Layout, fit));
        return draws.Draws.Length > 0 ? draws : throw new ArgumentException("fit has no draws.", nameof(fit));
    }

    /// <summary>A point can pin its own label so firmly that no draw has another value, and k then sees nothing.</summary>
    private IEnumerable<string> WarnOfOwnLabels() =>
        from variable in Layout.Variables
        where variable is { IsDiscrete: true, Shape.Size: > 1 }
        from term in Density.Touching([variable])
        where term.Observation is not null && (variable.FillsGaps || term.Pointwise.Size == variable.Shape.Size)
        select $"Points of {term.Name} have their own element of the discrete {variable.Name}, so the elpd may be too high whatever k is. "
            + "Sum it out, as Dist.Mixture does, or use KFold.";

    /// <summary>The fit of a larger model has all the parameters of a smaller one, and is easily passed for it.</summary>
    private string[] WarnOfFit(Draws fit, ModelPoint first)
    {
        if (fit.KnownTarget is not Model fitted || fitted == this)
        {
            return [];
        }

        double ours = LogLikelihood(first), theirs = fitted.LogLikelihood(ParameterDraws.Read(fitted.Layout, fit).First(chain => chain.Count > 0)[0]);
        return Math.Abs(ours - theirs) <= 1e-6 * (1 + Math.Abs(ours))
            ? []
            : ["The fit is of a model with another likelihood or other data. Unless the two have the same posterior, these figures are wrong."];
    }
}
