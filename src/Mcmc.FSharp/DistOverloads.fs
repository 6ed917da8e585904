namespace Mcmc.FSharp

open Mcmc

// Where a method has one overload, F# checks an argument against the parameter's type before it looks for a conversion.
// It then refuses sqrt 2.0 or [| 1.0; 2.0 |] for an Expr. With a second overload, it converts them in any position.
/// Lets distributions and observations take any expression that gives a number or an array.
[<AutoOpen>]
module DistOverloads =
    type Dist with
        /// The distribution with constant parameters.
        static member Normal(mean: float, sd: float) : Dist =
            Dist.Normal(Expr.op_Implicit mean, Expr.op_Implicit sd)

        /// The distribution with constant parameters.
        static member LogNormal(logMean: float, logSd: float) : Dist =
            Dist.LogNormal(Expr.op_Implicit logMean, Expr.op_Implicit logSd)

        /// The distribution with constant parameters.
        static member StudentT(degrees: float, location: float, scale: float) : Dist =
            Dist.StudentT(Expr.op_Implicit degrees, Expr.op_Implicit location, Expr.op_Implicit scale)

        /// The distribution with constant parameters.
        static member Cauchy(location: float, scale: float) : Dist =
            Dist.Cauchy(Expr.op_Implicit location, Expr.op_Implicit scale)

        /// The distribution with constant parameters.
        static member Laplace(location: float, scale: float) : Dist =
            Dist.Laplace(Expr.op_Implicit location, Expr.op_Implicit scale)

        /// The distribution with constant parameters.
        static member Logistic(location: float, scale: float) : Dist =
            Dist.Logistic(Expr.op_Implicit location, Expr.op_Implicit scale)

        /// The distribution with constant parameters.
        static member Uniform(lower: float, upper: float) : Dist =
            Dist.Uniform(Expr.op_Implicit lower, Expr.op_Implicit upper)

        /// The distribution with constant parameters.
        static member Exponential(rate: float) : Dist = Dist.Exponential(Expr.op_Implicit rate)

        /// The distribution with constant parameters.
        static member Gamma(shape: float, rate: float) : Dist =
            Dist.Gamma(Expr.op_Implicit shape, Expr.op_Implicit rate)

        /// The distribution with constant parameters.
        static member InverseGamma(shape: float, scale: float) : Dist =
            Dist.InverseGamma(Expr.op_Implicit shape, Expr.op_Implicit scale)

        /// The distribution with constant parameters.
        static member Beta(a: float, b: float) : Dist =
            Dist.Beta(Expr.op_Implicit a, Expr.op_Implicit b)

        /// The distribution with constant parameters.
        static member Weibull(shape: float, scale: float) : Dist =
            Dist.Weibull(Expr.op_Implicit shape, Expr.op_Implicit scale)

        /// The distribution with constant parameters.
        static member HalfNormal(sd: float) : Dist = Dist.HalfNormal(Expr.op_Implicit sd)

        /// The distribution with constant parameters.
        static member HalfCauchy(scale: float) : Dist = Dist.HalfCauchy(Expr.op_Implicit scale)

        /// The distribution with constant parameters.
        static member HalfStudentT(degrees: float, scale: float) : Dist =
            Dist.HalfStudentT(Expr.op_Implicit degrees, Expr.op_Implicit scale)

        /// The distribution with constant parameters.
        static member Bernoulli(probability: float) : Dist =
            Dist.Bernoulli(Expr.op_Implicit probability)

        /// The distribution with constant parameters.
        static member BernoulliLogit(logit: float) : Dist =
            Dist.BernoulliLogit(Expr.op_Implicit logit)

        /// The distribution with constant parameters.
        static member Binomial(trials: float, probability: float) : Dist =
            Dist.Binomial(Expr.op_Implicit trials, Expr.op_Implicit probability)

        /// The distribution with constant parameters.
        static member BinomialLogit(trials: float, logit: float) : Dist =
            Dist.BinomialLogit(Expr.op_Implicit trials, Expr.op_Implicit logit)

        /// The distribution with constant parameters.
        static member Poisson(mean: float) : Dist = Dist.Poisson(Expr.op_Implicit mean)

        /// The distribution with constant parameters.
        static member PoissonLog(logMean: float) : Dist =
            Dist.PoissonLog(Expr.op_Implicit logMean)

        /// The distribution with constant parameters.
        static member NegativeBinomial(successes: float, probability: float) : Dist =
            Dist.NegativeBinomial(Expr.op_Implicit successes, Expr.op_Implicit probability)

        /// The distribution with constant parameters.
        static member Categorical(weights: float[]) : Dist =
            Dist.Categorical(Expr.op_Implicit weights)

        /// The distribution with constant parameters.
        static member CategoricalLog(logWeights: float[]) : Dist =
            Dist.CategoricalLog(Expr.op_Implicit logWeights)

        /// The distribution with constant parameters.
        static member MultivariateNormal(mean: float[], covariance: float[,]) : Dist =
            Dist.MultivariateNormal(Expr.op_Implicit mean, Expr.op_Implicit covariance)

        /// The distribution with constant parameters.
        static member Dirichlet(concentrations: float[]) : Dist =
            Dist.Dirichlet(Expr.op_Implicit concentrations)

        /// The distribution with constant parameters.
        static member Wishart(degrees: float, scale: float[,]) : Dist =
            Dist.Wishart(Expr.op_Implicit degrees, Expr.op_Implicit scale)

        /// The distribution with constant parameters.
        static member InverseWishart(degrees: float, scale: float[,]) : Dist =
            Dist.InverseWishart(Expr.op_Implicit degrees, Expr.op_Implicit scale)

    type ModelBuilder with
        /// Adds the likelihood of data from a list or any other sequence.
        member builder.Observe(distribution: Dist, data: seq<float>) : unit =
            builder.Observe(distribution, Expr.op_Implicit (Array.ofSeq data))

        /// Adds the likelihood of counts from a list or any other sequence.
        member builder.Observe(distribution: Dist, data: seq<int>) : unit =
            builder.Observe(distribution, Seq.map float data)

        /// Adds the likelihood of outcomes, with true as 1 and false as 0.
        member builder.Observe(distribution: Dist, data: seq<bool>) : unit =
            builder.Observe(distribution, data |> Seq.map (fun outcome -> if outcome then 1.0 else 0.0))
