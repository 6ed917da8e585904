namespace Mcmc.FSharp

open Mcmc

// Without these, F# infers Operand for a parameter with no annotation, and refuses ints and arithmetic as arguments.
/// Lets log densities take plain numbers.
[<AutoOpen>]
module DensityOverloads =
    type LogDensities with
        /// The log density of one number.
        static member Normal(x: float, mean: float, sd: float) : float =
            LogDensities.Normal(Operand x, Operand mean, Operand sd)

        /// The log density of one number.
        static member LogNormal(x: float, logMean: float, logSd: float) : float =
            LogDensities.LogNormal(Operand x, Operand logMean, Operand logSd)

        /// The log density of one number.
        static member StudentT(x: float, degrees: float, location: float, scale: float) : float =
            LogDensities.StudentT(Operand x, Operand degrees, Operand location, Operand scale)

        /// The log density of one number.
        static member Cauchy(x: float, location: float, scale: float) : float =
            LogDensities.Cauchy(Operand x, Operand location, Operand scale)

        /// The log density of one number.
        static member Laplace(x: float, location: float, scale: float) : float =
            LogDensities.Laplace(Operand x, Operand location, Operand scale)

        /// The log density of one number.
        static member Logistic(x: float, location: float, scale: float) : float =
            LogDensities.Logistic(Operand x, Operand location, Operand scale)

        /// The log density of one number.
        static member Uniform(x: float, lower: float, upper: float) : float =
            LogDensities.Uniform(Operand x, Operand lower, Operand upper)

        /// The log density of one number.
        static member Exponential(x: float, rate: float) : float =
            LogDensities.Exponential(Operand x, Operand rate)

        /// The log density of one number.
        static member Gamma(x: float, shape: float, rate: float) : float =
            LogDensities.Gamma(Operand x, Operand shape, Operand rate)

        /// The log density of one number.
        static member InverseGamma(x: float, shape: float, scale: float) : float =
            LogDensities.InverseGamma(Operand x, Operand shape, Operand scale)

        /// The log density of one number.
        static member Beta(x: float, a: float, b: float) : float =
            LogDensities.Beta(Operand x, Operand a, Operand b)

        /// The log density of one number.
        static member Weibull(x: float, shape: float, scale: float) : float =
            LogDensities.Weibull(Operand x, Operand shape, Operand scale)

        /// The log density of one number.
        static member Bernoulli(x: float, probability: float) : float =
            LogDensities.Bernoulli(Operand x, Operand probability)

        /// The log density of one number.
        static member BernoulliLogit(x: float, logit: float) : float =
            LogDensities.BernoulliLogit(Operand x, Operand logit)

        /// The log density of one number.
        static member Binomial(x: float, trials: float, probability: float) : float =
            LogDensities.Binomial(Operand x, Operand trials, Operand probability)

        /// The log density of one number.
        static member BinomialLogit(x: float, trials: float, logit: float) : float =
            LogDensities.BinomialLogit(Operand x, Operand trials, Operand logit)

        /// The log density of one number.
        static member Poisson(x: float, mean: float) : float =
            LogDensities.Poisson(Operand x, Operand mean)

        /// The log density of one number.
        static member PoissonLog(x: float, logMean: float) : float =
            LogDensities.PoissonLog(Operand x, Operand logMean)

        /// The log density of one number.
        static member NegativeBinomial(x: float, successes: float, probability: float) : float =
            LogDensities.NegativeBinomial(Operand x, Operand successes, Operand probability)
