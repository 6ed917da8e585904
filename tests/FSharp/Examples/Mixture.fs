/// A mixture of two normals with unit variance, on a record of arrays.
module Mcmc.Tests.Mixture

open Mcmc
open Mcmc.FSharp
open Xunit

type State =
    {
        Weights: float[]
        Means: float[]
        Labels: int[]
    }

let y = [| -1.9; -1.1; -0.2; 0.4; 1.6; 2.3 |]
let priorMeans = [| -1.0; 1.0 |]

let weights = Lens.field <@ fun s -> s.Weights @> |> Lens.array
let means = Lens.field <@ fun s -> s.Means @> |> Lens.array
let labels = Lens.field <@ fun s -> s.Labels @> |> Lens.array

let members (labels: int[]) k =
    [
        for i in 0 .. y.Length - 1 do
            if labels[i] = k then
                y[i]
    ]

let target =
    Target.create (fun s ->
        LogDensities.Dirichlet(s.Weights, [ 1; 1 ])
        + LogDensities.Normal(s.Means, priorMeans, 1.0)
        + (s.Labels |> Array.sumBy (fun k -> log s.Weights[k]))
        + LogDensities.Normal(y, s.Labels |> Array.map (fun k -> s.Means[k]), 1.0))

let drawLabel s i (rng: Rng) =
    rng.CategoricalLog
        [
            for k in 0..1 -> log s.Weights[k] + LogDensities.Normal(y[i], s.Means[k], 1.0)
        ]

let sweep =
    Transition.gibbsEachSite labels drawLabel
    >=> Conjugate.dirichletCategorical weights (fun _ -> [ 1; 1 ]) (fun s ->
        [ for k in 0..1 -> (members s.Labels k).Length ])
    >=> Conjugate.normalMeanEach means (fun _ k -> priorMeans[k], 1.0) (fun s k -> members s.Labels k, 1.0)
    >=> (Transition.slice |> Transition.within (Lens.field <@ fun s -> s.Means[0] @>))

[<Fact>]
let ``The labels agree with a sum over all of them`` () =
    let start =
        {
            Weights = [| 0.5; 0.5 |]
            Means = [| 0.0; 0.0 |]
            Labels = Array.zeroCreate y.Length
        }

    let trace = Sampler.run target sweep start (RunOptions(Seed = 1))
    equal (Array.zeroCreate y.Length) start.Labels
    equal [| for s in Trace.toSeq trace -> s.Means |] (trace |> Trace.vector "Means")

    let logEvidence labels k =
        let gaps = members labels k |> List.map (fun value -> value - priorMeans[k])
        let size = 1.0 + float gaps.Length
        let squares = List.sumBy (fun gap -> gap * gap) gaps - List.sum gaps ** 2.0 / size
        Special.LogGamma size - (log size + squares) / 2.0

    let weight labels =
        exp (logEvidence labels 0 + logEvidence labels 1)

    let all = [ for bits in 0..63 -> Array.init y.Length (fun i -> (bits >>> i) &&& 1) ]
    let together (labels: int[]) = labels[2] = labels[3]
    let exact = List.sumBy weight (List.filter together all) / List.sumBy weight all
    close exact (trace |> Trace.probability (fun s -> together s.Labels))
