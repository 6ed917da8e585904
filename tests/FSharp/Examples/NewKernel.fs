/// A kernel as a plain function, under xunit and FsCheck.
module Mcmc.Tests.NewKernel

open FsCheck
open FsCheck.Xunit
open Mcmc
open Mcmc.FSharp
open Mcmc.Testing
open global.Xunit

/// Barker's rule takes a proposal with probability r / (1 + r). The planted bug squares r.
let barker (power: float) =
    Transition.createReversible "Barker" (fun x target rng ->
        let proposed = x + rng.Normal(0.0, 2.0)
        let logRatio = power * (target.LogDensity proposed - target.LogDensity x)

        if rng.Bernoulli(1.0 / (1.0 + exp -logRatio)) then
            proposed
        else
            x)

let right, planted = barker 1.0, barker 2.0
let quick = LawOptions(Effort = 0.02) |> LawOptions.withLevel (1e-5 / 5.0)

[<Property(Arbitrary = [| typeof<Generators> |], MaxTest = 5, Replay = "1,3", QuietOnSuccess = true)>]
let ``It is balanced on any target`` (reference: Reference<float>) =
    Laws.detailedBalanceWith quick right reference

[<Fact>]
let ``With the bug, the same property fails`` () =
    let config =
        Config.QuickThrowOnFailure.WithArbitrary([ typeof<Generators> ]).WithReplay(1UL, 3UL)

    let failure =
        Assert.ThrowsAny(fun () -> Check.One(config, Laws.detailedBalanceWith quick planted))

    Assert.Contains("Detailed balance fails for Barker", failure.ToString())

[<Fact>]
let ``A law on the last line of a test can fail it`` () =
    let normal = Reference.create (Target.create (fun x -> -x * x / 2.0)) _.Normal()
    Laws.checkOnWith quick right normal

    Assert.Throws<LawException>(fun () -> Laws.detailedBalance planted normal)
    |> ignore
