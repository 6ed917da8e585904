module Mcmc.Tests.LawTests

open FsCheck
open FsCheck.FSharp
open Mcmc
open Mcmc.FSharp
open Mcmc.Testing
open global.Xunit

let private quick = LawOptions(Effort = 0.02)

type Walker(position: Position<float>, initial: float, tunes: bool) =
    inherit Stepper<float>(position)
    let mutable scale = initial
    let jumps = base.Track "jump"

    static member Kernel(scale: float, tunes: bool) : Transition<float> =
        Kernel.FromStepper($"walk {scale}", (fun position -> Walker(position, scale, tunes)), isReversible = true)

    override this.Move rng =
        let step = rng.Normal(0.0, scale)

        jumps.Add(
            if this.Propose(position.State + step, 0.0, rng) then
                abs step
            else
                0.0
        )

        if tunes && this.IsTuning then
            scale <- scale * exp ((this.AcceptanceProbability - 0.44) * (1.0 - this.WarmupProgress))

    override _.TunedKernel() = Walker.Kernel(scale, false)

type Rates =
    | One of float
    | Two of float * float

type Light =
    | Off
    | Dim
    | On of level: int

[<Fact>]
let ``A kernel that tunes itself finds its scale, and is lawful on generated targets`` () =
    let wide = Target.create (fun x -> -x * x / 2e4)
    let trace = Sampler.run wide (Walker.Kernel(1.0, true)) 0.0 (RunOptions(Seed = 1))
    Assert.InRange(trace.Report.Acceptance, 0.3, 0.6)

    let again = Sampler.run wide trace.Tuned[0] 0.0 (RunOptions(Warmup = 0, Seed = 2))

    Assert.InRange(again.Report.Acceptance, 0.25, 0.65)

    let each = LawOptions(Effort = 0.01, Level = 1e-5 / 3.0, Warmup = 100)

    let config =
        Config.QuickThrowOnFailure.WithMaxTest(3).WithReplay(1UL, 3UL).WithQuietOnSuccess true

    let lawful reference =
        Laws.Check(Walker.Kernel(1.0, true), (reference: Reference<float>), each).ToProperty()

    Check.One(config, Prop.forAll (Generators.Scalars()) lawful)

[<Fact>]
let ``The Hastings term is read from the first point to the second`` () =
    let normal = Reference.Of(Target.create (fun x -> -x * x / 2.0), _.Normal())
    let propose x (rng: Rng) = rng.Normal(x + 0.5, 1.0)
    let logProposal (x: float) (y: float) = LogDensities.Normal(y, x + 0.5, 1.0)
    Laws.DetailedBalance(Transition.metropolisHastings propose logProposal, normal, quick).ThrowIfFailed()
    Assert.False(Laws.DetailedBalance(Transition.metropolis propose, normal, quick).Holds)

[<Fact>]
let ``The exact laws take a list of union values`` () =
    let states = [ Off; Dim; On 1; On 2 ]

    let target =
        Target.create (function
            | On level -> float level
            | _ -> 0.0)

    let on =
        Case.create "on" On (function
            | On level -> Some level
            | _ -> None)

    let dark = Case.where "dark" (fun (light: Light) -> not light.IsOn)

    let kernel =
        Transition.mix
            [
                1.0, Transition.enumerate states
                1.0, Transition.enumerate [ 1; 2 ] |> Transition.withinCase on
                1.0, Transition.enumerate [ Off; Dim ] |> Transition.withinCase dark
            ]

    Laws.Exact(kernel, target, states).DetailedBalance.ThrowIfFailed()

[<Fact>]
let ``The law of a jump sees inside unions and tuples`` () =
    let one =
        Case.create "one" One (function
            | One rate -> Some rate
            | _ -> None)

    let two =
        Case.create "two" Two (function
            | Two(a, b) -> Some(a, b)
            | _ -> None)

    let split (logJacobian: float) =
        Jump.Of(
            "split",
            one,
            two,
            draw = (fun _ rng -> rng.Normal()),
            logDensity = (fun _ u -> LogDensities.Normal(u, 0, 1)),
            map = (fun x u -> x - u, x + u),
            inverse = (fun (a, b) -> (a + b) / 2.0, (b - a) / 2.0),
            logJacobian = (fun _ _ -> logJacobian)
        )

    let draw (rng: Rng) =
        if rng.Bernoulli 0.5 then
            One(rng.Normal())
        else
            Two(rng.Normal(), rng.Normal())

    Laws.Jump(split (log 2.0), draw).ThrowIfFailed()
    Assert.False(Laws.Jump(split 0.0, draw).Holds)

type Tree =
    | Leaf of float
    | Node of Tree * Tree

type Tagged =
    {
        Tag: string option
        Apply: float -> float
    }

let private fails (words: string) (law: unit -> unit) =
    Assert.Contains(words, Assert.Throws<LawException>(law).Message)

[<Fact>]
let ``The laws see inside a recursive union`` () =
    let rec fold tree =
        match tree with
        | Leaf x -> Leaf(abs x)
        | Node(left, right) -> Node(fold left, fold right)

    let rec comb depth (rng: Rng) =
        if depth = 0 then
            Node(Leaf(rng.Normal()), Leaf(rng.Normal()))
        else
            Node(Leaf 0.0, comb (depth - 1) rng)

    for depth in [ 0; 6 ] do
        let trees = Reference.create (Target.create (fun _ -> 0.0)) (comb depth)

        fails "Leaf" (fun () ->
            Laws.stationarityWith quick (Transition.create "fold" (fun tree _ _ -> fold tree)) trees)

        Laws.stationarityWith
            (quick |> LawOptions.withEffort 0.002)
            (Transition.create "redraw" (fun _ _ -> comb depth))
            trees

[<Fact>]
let ``The laws see text, and name a function that they cannot see`` () =
    let draw (rng: Rng) =
        {
            Tag = [ Some "a"; Some "b"; None ][rng.Integer 3]
            Apply = sin
        }

    let tags = Reference.create (Target.create (fun _ -> 0.0)) draw

    let wrong =
        Transition.create "a" (fun s _ _ ->
            { s with
                Tag = s.Tag |> Option.map (fun _ -> "a")
            })

    fails "Tag's" (fun () -> Laws.stationarityWith quick wrong tags)
    equal [ "Apply" ] (List.ofSeq (Laws.Stationarity(Transition.identity, tags, quick).Unseen))

[<Fact>]
let ``The exact laws take arrays`` () =
    let states =
        [
            for a in 0..1 do
                for b in 0..1 -> [| a; b |]
        ]

    let target = Target.create (fun bits -> float (Array.sum bits))

    let sweep =
        Transition.enumerate [ 0; 1 ]
        |> Transition.eachSite
        |> Transition.within (Lens.Identity() |> Lens.array)

    Laws.exactStationarity sweep target states
    Laws.exactErgodicity sweep target states
    fails "[1, 1]" (fun () -> Laws.exactStationarity (Transition.create "ones" (fun _ _ _ -> [| 1; 1 |])) target states)

[<FsCheck.Xunit.Property(Arbitrary = [| typeof<Generators> |], MaxTest = 2, Replay = "1,3", QuietOnSuccess = true)>]
let ``Every kind of generated target can be registered``
    (ring: Reference<int>)
    (sites: Reference<Vec<int>>)
    (vector: Reference<Vec<float>>)
    =
    Laws.checkOn (Transition.enumerate [ 0..4 ]) ring
    Laws.checkOn (Transition.enumerate [ 0; 1 ] |> Transition.eachSite) sites
    Laws.gradient vector.Target vector.Draw

[<Fact>]
let ``A posterior is checked from plain functions`` () =
    let posterior y =
        Target.create (fun mu -> LogDensities.Normal([ 0.0; y ], mu, 1.0))

    let model =
        Generative.create _.Normal() (fun mu rng -> rng.Normal(mu, 1.0)) posterior

    let draw sd y =
        Transition.create "draw" (fun _ _ rng -> rng.Normal(y / 2.0, sd))

    Laws.twoSampleGivenGenerativeWith quick (draw (sqrt 0.5)) model
    fails "fails" (fun () -> Laws.twoSampleGivenGenerativeWith quick (draw 1.0) model)

[<Fact>]
let ``A law that could not have seen a fault does not pass`` () =
    let normal = Reference.Scalar TargetShape.Gaussian
    fails "is untested" (fun () -> Laws.stationarityWith quick Transition.identity normal)

[<Fact>]
let ``An exact law takes its own arguments last`` () =
    let turn, flat =
        Transition.create "turn" (fun i _ _ -> (i + 1) % 3), Target.create (fun _ -> 0.0)

    Laws.exactSkewBalance turn flat [ 0..2 ] (fun i -> 2 - i)
    fails "fails" (fun () -> Laws.exactSkewBalance turn flat [ 0..2 ] id)
