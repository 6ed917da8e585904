/// Counts whose rate changes once, on a record with an int field.
module Mcmc.Tests.ChangePoint

open Mcmc
open Mcmc.FSharp
open Xunit

type State =
    {
        Change: int
        Early: float
        Late: float
    }

let counts = [ 4; 5; 2; 6; 3; 4; 2; 3; 1; 2; 0; 1; 1; 0; 2; 1 ]
let places = [ 1 .. counts.Length - 1 ]

let target =
    Target.create (fun s ->
        let before, after = List.splitAt s.Change counts

        LogDensities.Gamma([ s.Early; s.Late ], 2.0, 1.0)
        + LogDensities.Poisson(before, s.Early)
        + LogDensities.Poisson(after, s.Late))

let drawRate rate stretch =
    Conjugate.gammaPoisson rate (fun _ -> 2.0, 1.0) (fun s -> List.sum (stretch s), List.length (stretch s))

let sweep =
    drawRate (Lens.field <@ fun s -> s.Early @>) (fun s -> List.take s.Change counts)
    >=> drawRate (Lens.field <@ fun s -> s.Late @>) (fun s -> List.skip s.Change counts)
    >=> (Transition.enumerate places
         |> Transition.within (Lens.field <@ fun s -> s.Change @>))

let trace =
    Sampler.run target sweep { Change = 3; Early = 1.0; Late = 1.0 } (RunOptions(Seed = 1))

[<Fact>]
let ``The change lies where it does with the rates integrated out`` () =
    let logEvidence (stretch: int list) =
        let shape = 2.0 + float (List.sum stretch)
        Special.LogGamma shape - shape * log (1.0 + float stretch.Length)

    let weight change =
        exp (logEvidence counts[.. change - 1] + logEvidence counts[change..])

    let exact = List.sumBy weight [ 1..7 ] / List.sumBy weight places
    close exact (trace |> Trace.probability (fun s -> s.Change <= 7))
