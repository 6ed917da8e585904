module Mcmc.Tests.ResearchTests

open Mcmc
open Mcmc.FSharp
open Mcmc.Testing
open Xunit

type Prior = { Tau: float }

type Hier =
    {
        Prior: Prior
        Theta: float list
        Chosen: int
    }

let private normal = Target.create (fun x -> -0.5 * x * x)
let private run = RunOptions(Chains = 2, Warmup = 200, Draws = 1000, Seed = 1)

[<Fact>]
let ``A record with nested, list and integer fields gets its gradient`` () =
    let tau = Lens.field <@ fun s -> s.Prior.Tau @>
    let theta = Lens.field <@ fun s -> s.Theta @> |> Lens.list
    let chosen = Lens.field <@ fun s -> s.Chosen @>

    let target =
        Target.define (fun s ->
            Expr.Sum(Dist.Normal(0.0, s[tau]).LogDensity(s[theta]))
            + Dist.Normal(s[theta][s[chosen]], 1.0).LogDensity 3.0)

    let conditional = target.ConditionalOf theta

    conditional.Given
        {
            Prior = { Tau = 2.0 }
            Theta = [ 0.0; 0.0 ]
            Chosen = 1
        }

    let struct (_, gradient) = conditional.WithGradient(Vec.ofList [ 1.0; 2.0 ])
    equal [ -0.25; 0.5 ] (gradient |> Seq.map (fun slope -> System.Math.Round(slope, 12)) |> List.ofSeq)

[<Fact>]
let ``An estimated target is sampled exactly`` () =
    let target = Target.estimated (fun x rng -> -0.5 * x * x + rng.Normal())
    let kernel = Transition.randomWalk |> Transition.pseudoMarginal

    Sampler.runFrom target kernel (fun _ rng -> Seeded.At(0.0, rng)) run
    |> Trace.mean (fun s -> s.Value * s.Value)
    |> close 1.0

[<Fact>]
let ``A guided walk is written on plain pairs, tested and lifted`` () =
    let flip (x: float, up: bool) = x, not up

    let onward =
        Transition.skewMetropolis (fun (x, up) _ rng -> (if up then x + rng.Uniform() else x - rng.Uniform()), up) flip

    let pairs =
        Reference.Of(Target.create (fst >> normal.LogDensity), (fun rng -> rng.Normal(), rng.Bernoulli 0.5))

    Laws.SkewBalance(onward, flip, pairs, LawOptions(Effort = 0.002)).ThrowUnlessPassed()

    let guided =
        onward
        |> Transition.lift (Target.create (fun _ -> 0.0)) (fun rng -> rng.Bernoulli 0.5)

    Sampler.run normal guided 0.0 run |> Trace.mean (fun x -> x * x) |> close 1.0

[<Fact>]
let ``Delayed steps and moves of an ensemble take lambdas`` () =
    let retry =
        Kernel.DelayedRejection<float>(
            2,
            (fun path rng -> rng.Normal(path[0], 4.0 / float path.Length)),
            (fun path y -> LogDensities.Normal(y, path[0], 4.0 / float path.Length))
        )
        |> Transition.delayedAcceptance (Target.create (fun x -> -(abs x)))

    let difference =
        Transition.ensembleMove "Difference" (fun x others rng -> x + rng.Normal() * (others[0] - others[1]), 0.0)

    let start _ (rng: Rng) = Ensemble.Init(4, fun _ -> rng.Normal())

    Sampler.runFrom (normal.ForWalkers()) (difference >=> retry.EachWalker()) start run
    |> Trace.mean (fun ensemble -> ensemble.Walkers |> Seq.averageBy (fun x -> x * x))
    |> close 1.0
