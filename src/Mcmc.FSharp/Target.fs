namespace Mcmc.FSharp

open System
open Mcmc

/// Makes targets, the distributions that chains sample.
[<RequireQualifiedAccess>]
module Target =
    /// The target with this log density, up to a constant. It is -infinity outside the support.
    let create (logDensity: 'State -> float) : Target<'State> =
        Target.Of(Func<'State, float> logDensity)

    /// A target in two parts, so that tempering can weaken the likelihood alone.
    let posterior (logPrior: 'State -> float) (logLikelihood: 'State -> float) : Target<'State> =
        Target.Posterior(Func<'State, float> logPrior, Func<'State, float> logLikelihood)

    /// A target written with expressions, in which s[lens] is a part of the state. Any part then has its blanket and its gradient.
    let define (logDensity: Fields<'State> -> Expr) : Target<'State> = Target.Define<'State> logDensity

    /// A target known by the logarithm of an unbiased estimate of its density, whose randomness all comes from the generator.
    let estimated (logEstimate: 'State -> Rng -> float) : Target<Seeded<'State>> =
        Target.Estimated<'State>(Func<'State, Rng, float> logEstimate)
