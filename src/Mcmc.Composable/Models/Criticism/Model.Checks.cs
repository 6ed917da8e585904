namespace Mcmc;

public sealed partial class Model
{
    /// <summary>The data beside data sets simulated from the prior, to see whether the priors allow what is plausible and little else.</summary>
    /// <inheritdoc cref="CheckPosterior" path="/param"/>
    public PredictiveCheck CheckPrior(string? outcome = null, long seed = 0) =>
        Check(OutcomeNamed(outcome), seed, (count, rng) => Enumerable.Range(0, count).Select(_ => DrawPrior(rng)));

    /// <summary>The data beside data sets simulated from a fit, to see what the model fails to reproduce.</summary>
    /// <param name="fit">Draws of this model's posterior, from a run or from files.</param>
    /// <param name="outcome">The name of the data. It may be left out if the model has only one.</param>
    /// <param name="seed">The seed of the simulations.</param>
    public PredictiveCheck CheckPosterior(Draws fit, string? outcome = null, long seed = 0)
    {
        ModelPoint[] draws = Pointwise(fit).Draws;
        IEnumerable<ModelPoint> Spaced(int count) => Enumerable.Range(0, count).Select(i => draws[(long)i * draws.Length / count]);
        return Check(OutcomeNamed(outcome), seed, (count, _) => Spaced(Math.Min(count, draws.Length)));
    }

    /// <summary>
    /// Where each observed number lies in its prediction from all the others, from 0 to 1. The values are about uniform if the model is
    /// calibrated. Ties are broken at random, so that holds for counts and censored data too. It is unreliable where <see cref="Loo"/> warns.
    /// </summary>
    /// <inheritdoc cref="CheckPosterior" path="/param"/>
    /// <exception cref="InvalidOperationException">The data are of a multivariate distribution.</exception>
    public Vec<double> LooPit(Draws fit, string? outcome = null, long seed = 0)
    {
        PointwiseDraws draws = Pointwise(fit);
        Term term = OutcomeNamed(outcome);
        if (term.Observation!.Value.Distribution is { EventRank: > 0 } joint)
        {
            throw new InvalidOperationException($"LOO-PIT needs points that are numbers, but {term.Name} is from {joint}.");
        }

        Rng rng = SimulatedDraws.Generator(seed);
        DataPoint[] points = DataPoint.Of([term]);
        IEnumerable<double[]> logLikelihoods = draws.Batches(points, _ => term.Checked()).SelectMany(batch => batch);
        IEnumerable<double[]> simulated = draws.Batches(points, _ => Simulator.Draw(Simulator.DataOf(term)), rng).SelectMany(batch => batch);
        var psis = new Psis(draws.ChainLengths);
        double Place((double Observed, double[] LogLikelihoods, double[] Simulated) point)
        {
            psis.Smooth(point.LogLikelihoods);
            double[] weights = psis.LogWeights;
            LogWeights.Normalise(weights);
            double below = 0, shareOfTies = rng.Uniform();
            for (int draw = 0; draw < weights.Length; draw++)
            {
                below += weights[draw] * (point.Simulated[draw] < point.Observed ? 1 : point.Simulated[draw] == point.Observed ? shareOfTies : 0);
            }

            return Math.Min(below, 1);
        }

        return Vec.From(term.PresentData().Zip(logLikelihoods, simulated).Select(Place));
    }

    private PredictiveCheck Check(Term term, long seed, Func<int, Rng, IEnumerable<ModelPoint>> parameters)
    {
        Routine simulate = Layout.Compile(new Selection(term.Gaps!.PresentNumbers).Of(Simulator.Draw(Simulator.DataOf(term))));
        IEnumerable<double[]> Replicates(int count)
        {
            Rng rng = SimulatedDraws.Generator(seed);
            return parameters(count, rng).Select(point => Layout.Evaluate(simulate, point, rng));
        }

        // An improper prior is refused here, and not when the check is printed.
        _ = Replicates(1).Single();
        return new(term.Name, term.PresentData(), Replicates);
    }

    private Term OutcomeNamed(string? outcome)
    {
        Term[] outcomes = Array.FindAll(Outcomes, term => term.Gaps!.Present.Length > 0);
        string names = ColumnNames.List(Array.ConvertAll(outcomes, term => $"'{term.Name}'"), 10);
        return (outcomes, outcome) switch
        {
            ([], _) => throw new InvalidOperationException("The model observes no data, so there are none to check."),
            ([var only], null) => only,
            (_, null) => throw new ArgumentException($"The model observes {names}. Name one of them.", nameof(outcome)),
            _ => Array.Find(outcomes, term => term.Name == outcome) ?? throw new KeyNotFoundException($"The model observes {names}, not '{outcome}'."),
        };
    }
}
