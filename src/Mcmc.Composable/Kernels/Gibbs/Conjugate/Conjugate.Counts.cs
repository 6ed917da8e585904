namespace Mcmc;

public static partial class Conjugate
{
    /// <summary>A Poisson rate with a gamma prior.</summary>
    /// <param name="lens">The rate.</param>
    /// <param name="prior">state => the gamma's shape and rate.</param>
    /// <param name="data">state => the total count and the total exposure: count ~ Poisson(rate * exposure).</param>
    public static Transition<TState> GammaPoisson<TState>(
        Lens<TState, double> lens, Func<TState, (double Shape, double Rate)> prior, Func<TState, (double Count, double Exposure)> data) =>
        Step(lens, prior, data, DrawRate);

    /// <summary>Poisson rates with gamma priors, each in turn. The functions take the state and the index.</summary>
    public static Transition<TState> GammaPoisson<TState>(
        Lens<TState, Vec<double>> lens, Func<TState, int, (double Shape, double Rate)> prior, Func<TState, int, (double Count, double Exposure)> data) =>
        Sweep(lens, prior, data, DrawRate);

    /// <summary>A probability with a beta prior.</summary>
    /// <param name="lens">The probability.</param>
    /// <param name="prior">state => the beta's two parameters.</param>
    /// <param name="data">state => the successes, and the trials.</param>
    public static Transition<TState> BetaBinomial<TState>(
        Lens<TState, double> lens, Func<TState, (double A, double B)> prior, Func<TState, (double Successes, double Trials)> data) =>
        Step(lens, prior, data, DrawProbability);

    /// <summary>Probabilities with beta priors, each in turn. The functions take the state and the index.</summary>
    public static Transition<TState> BetaBinomial<TState>(
        Lens<TState, Vec<double>> lens, Func<TState, int, (double A, double B)> prior, Func<TState, int, (double Successes, double Trials)> data) =>
        Sweep(lens, prior, data, DrawProbability);

    /// <summary>The probabilities of some categories, with a Dirichlet prior.</summary>
    /// <param name="lens">The probabilities.</param>
    /// <param name="prior">state => the Dirichlet's concentrations.</param>
    /// <param name="data">state => how often each category was seen.</param>
    public static Transition<TState> DirichletCategorical<TState>(
        Lens<TState, Vec<double>> lens, Func<TState, Vec<double>> prior, Func<TState, Vec<int>> data) =>
        Step(lens, prior, data, DrawWeights);

    /// <summary>Vectors of probabilities with Dirichlet priors, each in turn. The functions take the state and the index.</summary>
    public static Transition<TState> DirichletCategorical<TState>(
        Lens<TState, Vec<Vec<double>>> lens, Func<TState, int, Vec<double>> prior, Func<TState, int, Vec<int>> data) =>
        Sweep(lens, prior, data, DrawWeights);

    private static double DrawRate((double Shape, double Rate) prior, (double Count, double Exposure) data, Rng rng)
    {
        double shape = Require.NonNegative(prior.Shape) + Require.NonNegative(data.Count);
        double rate = Require.NonNegative(prior.Rate) + Require.NonNegative(data.Exposure);
        return shape > 0 && rate > 0 ? rng.Gamma(shape, rate) : throw Improper("an improper prior and no count or no exposure");
    }

    private static double DrawProbability((double A, double B) prior, (double Successes, double Trials) data, Rng rng)
    {
        if (Require.NonNegative(data.Successes) > Require.NonNegative(data.Trials))
        {
            Require.Fail("data.Successes", Text.Invariant($"at most the {data.Trials} trials"), data.Successes);
        }

        double a = Require.NonNegative(prior.A) + data.Successes, b = Require.NonNegative(prior.B) + (data.Trials - data.Successes);
        return a > 0 && b > 0 ? rng.Beta(a, b) : throw Improper("an improper prior and no success or no failure");
    }

    private static Vec<double> DrawWeights(Vec<double> concentrations, Vec<int> counts, Rng rng)
    {
        Require.Length(counts.Length, concentrations.Length, "data (a count for each category)");
        double Posterior(int k) => Require.NonNegative(concentrations[k], "A concentration") + Require.NonNegative(counts[k], "A count");
        return rng.Dirichlet(Vec.Init(counts.Length, Posterior));
    }
}
