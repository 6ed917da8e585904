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
