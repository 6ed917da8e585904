module Mcmc.Tests.TransitionTests

open System
open Mcmc
open Mcmc.FSharp
open Xunit

type State = { Scale: float; Sites: Vec<float> }

let private scale = Lens.field <@ fun s -> s.Scale @>
let private sites = Lens.field <@ fun s -> s.Sites @>

let private start =
    {
        Scale = 1.0
        Sites = Vec.ofSeq [ 0.0; 1.0 ]
    }

let private site (s: State) (x: float) = LogDensities.Normal(x, 0.0, s.Scale)

let private logDensity (s: State) =
    if s.Scale > 0.0 then
        LogDensities.Gamma(s.Scale, 6.0, 3.0) + Seq.sumBy (site s) s.Sites
    else
        -infinity

let private target = Target.create logDensity

let private drawSites =
    Transition.gibbs sites (fun s rng -> s.Sites |> Vec.map (fun _ -> rng.Normal(0.0, s.Scale)))

let private moveScale = Transition.slice |> Transition.within scale

/// The two kernels must print alike, and give the same draws from one seed.
let private same (expected: Transition<State>) (actual: Transition<State>) =
    equal (string expected) (string actual)
    let draws = Sampler.run target actual start short |> Trace.toSeq |> List.ofSeq
    equal (Sampler.Run(target, expected, start, short).Chains |> Seq.concat |> List.ofSeq) draws
    Assert.NotEqual(start, List.last draws)

[<Fact>]
let ``A hybrid finds the posterior mean`` () =
    let jump =
        Transition.randomWalk
        |> Transition.through Bijection.Log
        |> Transition.within scale

    let sweep = drawSites >=> (Transition.slice |> Transition.within scale)
    let hybrid = Transition.mix [ 0.7, sweep; 0.3, jump ]

    let trace =
        Sampler.run target hybrid start (RunOptions(Warmup = 200, Draws = 2000, Seed = 1))

    close 2.0 (trace |> Trace.mean _.Scale)
    equal [ "Scale"; "Sites[0]"; "Sites[1]" ] [ for row in Trace.summary trace -> row.Name ]

[<Fact>]
let ``Operators give the kernels that their methods do`` () =
    let a, b = drawSites, moveScale
    same (a.Then b) (a >=> b)
    same (Kernel.Cycle(a, Kernel.Identity(), b)) (Transition.cycle [ a; Transition.identity; b ])
    same (Kernel.Mix(struct (0.9, a), struct (0.1, b))) (Transition.mix [ 0.9, a; 0.1, b ])

    same
        (a.Then(b).Palindrome().Repeat(2).Named "x")
        (a >=> b |> Transition.palindrome |> Transition.repeat 2 |> Transition.named "x")

    Transition.mixByState [ _.Scale, a; (fun _ -> 1.0), b ]
    |> same (Kernel.MixByState(struct (Func<State, float> _.Scale, a), struct (Func<State, float>(fun _ -> 1.0), b)))

[<Fact>]
let ``Cheaper conditionals give the draws of the full ones`` () =
    let draws kernel =
        Sampler.run target kernel start short |> Trace.toSeq |> List.ofSeq

    let walk = Transition.metropolis (fun x rng -> rng.Normal(x, 0.5))

    walk
    |> Transition.withinGiven scale (fun s value -> logDensity { s with Scale = value })
    |> draws
    |> equal (walk |> Transition.within scale |> draws)

    walk
    |> Transition.eachSiteGiven sites (fun s _ x -> site s x)
    |> draws
    |> equal (walk |> Transition.eachSite |> Transition.within sites |> draws)

    Transition.gibbsEachSite sites (fun s _ rng -> rng.Normal(0.0, s.Scale))
    |> draws
    |> equal (draws drawSites)

[<Fact>]
let ``A stream is lazy, and is the first chain of the run`` () =
    let kernel = drawSites >=> moveScale

    let endless =
        Sampler.stream target kernel start (RunOptions(Warmup = short.Warmup, Seed = short.Seed))

    let trace =
        Sampler.runKeeping target kernel start (fun s -> s.Scale, s.Sites[0]) short

    equal (List.ofSeq trace.Chains[0]) [ for s in Seq.take short.Draws endless -> s.Scale, s.Sites[0] ]

[<Fact>]
let ``Each chain may have its own start`` () =
    let trace =
        Sampler.runFrom (Target.create (fun _ -> 0.0)) Transition.identity (fun chain _ -> Vec.init 2 ((+) chain)) short

    equal [ Vec.Of(0, 1); Vec.ofSeq [ 1; 2 ] ] (List.ofSeq trace.Last)

[<Fact>]
let ``A conjugate step runs on a posterior in two parts`` () =
    let rate =
        Conjugate.GammaPoisson(
            Lens.Identity<float>(),
            prior = (fun _ -> struct (2.0, 1.0)),
            data = (fun _ -> struct (7.0, 2.0))
        )

    let posterior =
        Target.posterior (fun x -> LogDensities.Gamma(x, 2.0, 1.0)) (fun x -> LogDensities.Poisson(7.0, 2.0 * x))

    close
        3.0
        (Sampler.run posterior rate 1.0 (RunOptions(Warmup = 0, Seed = 1))
         |> Trace.mean id)
