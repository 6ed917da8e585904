// Do the counts 4 and 11 have one Poisson rate, or two? Each rate is Exponential(0.1), and the models are equally likely.
// To run it: dotnet pack -o artifacts/packages && dotnet fsi examples/fsharp/reversible-jump.fsx
#r "nuget: Mcmc.FSharp, 0.2.0"

open Mcmc
open Mcmc.FSharp

type Rates =
    | One of float
    | Two of Early: float * Late: float

// Constants do not cancel between models, so every density is normalised.
let prior (rate: float) = LogDensities.Exponential(rate, 0.1)

let likelihood (early: float) (late: float) =
    LogDensities.Poisson(4.0, early) + LogDensities.Poisson(11.0, late)

let target =
    Target.create (function
        | One rate when rate > 0.0 -> prior rate + likelihood rate rate
        | Two(early, late) when early > 0.0 && late > 0.0 -> prior early + prior late + likelihood early late
        | _ -> -infinity)

let one =
    Case.create "one" One (function
        | One rate -> Some rate
        | _ -> None)

let two =
    Case.create "two" Two (function
        | Two(early, late) -> Some(early, late)
        | _ -> None)

let split =
    Jump.Of(
        "split",
        one,
        two,
        draw = (fun _ rng -> rng.Normal(0.0, 0.6)),
        logDensity = (fun _ u -> LogDensities.Normal(u, 0.0, 0.6)),
        map = (fun rate u -> rate * exp -u, rate * exp u),
        inverse = (fun (early, late) -> sqrt (early * late), log (late / early) / 2.0),
        logJacobian = (fun rate _ -> log (2.0 * rate))
    )

let sweep =
    Transition.cycle
        [
            Kernel.ReversibleJump split
            Transition.slice |> Transition.withinCase one
            Transition.slice |> Transition.within Lens.first |> Transition.withinCase two
            Transition.slice |> Transition.within Lens.second |> Transition.withinCase two
        ]

let trace = Sampler.run target sweep (One 5.0) (RunOptions(Draws = 5000, Seed = 1))

printfn "%O" trace

// The evidence of a rate with these counts is a gamma integral. The factorials that both models share are left out.
let evidence (counts: int list) =
    let total = List.sum counts

    0.1 * List.fold (*) 1.0 [ 1.0 .. float total ]
    / pown (float counts.Length + 0.1) (total + 1)

let odds = evidence [ 4 ] * evidence [ 11 ] / evidence [ 4; 11 ]
let exact = odds / (1.0 + odds)
let estimate = (Trace.summary trace)["IsTwo"]
printfn $"The probability of two rates is %.4f{estimate.Mean} +- %.4f{estimate.McseMean}, and exactly %.4f{exact}."

// A right sampler is this far out once in 100,000 seeds.
if not (abs (estimate.Mean - exact) < 4.42 * estimate.McseMean) then
    failwith "The sampler and the exact answer disagree."
