[<AutoOpen>]
module Mcmc.Tests.Support

open Mcmc
open Xunit

/// Equality by F#'s own rules.
let equal (expected: 'T) (actual: 'T) : unit =
    if expected <> actual then
        Assert.Fail $"Expected %A{expected}, but got %A{actual}."

/// Fails on correct code with a chance of 1e-5.
let close (expected: float) (estimate: Estimate) : unit =
    let z = (estimate.Value - expected) / estimate.StandardError
    Assert.True(abs z <= 4.42, $"Expected {expected}, but got {estimate}.")

let short: RunOptions = RunOptions(Chains = 2, Warmup = 50, Draws = 20, Seed = 1)

/// The numbers of a constant expression.
let values (expr: Expr) : float list =
    List.ofSeq (ExprFunction.Of(1, fun _ -> expr).Evaluate(System.ReadOnlySpan [| 0.0 |]))
