namespace Mcmc.FSharp

open System
open Mcmc

/// Runs a kernel on a target. The arguments come in the order of Sampler.Run.
[<RequireQualifiedAccess>]
module Sampler =
    /// Runs chains in parallel, all from one start.
    let run
        (target: Target<'State>)
        (kernel: Transition<'State>)
        (start: 'State)
        (options: RunOptions)
        : Trace<'State> =
        Sampler.Run<'State>(target, kernel, Func<int, Rng, 'State>(fun _ _ -> start), options)

    /// Runs chains in parallel, each from a start that is a function of its number and its generator.
    let runFrom
        (target: Target<'State>)
        (kernel: Transition<'State>)
        (start: int -> Rng -> 'State)
        (options: RunOptions)
        : Trace<'State> =
        Sampler.Run<'State>(target, kernel, Func<int, Rng, 'State> start, options)

    /// Runs chains from one start, and keeps only a function of each draw: a number, a tuple or a record.
    let runKeeping
        (target: Target<'State>)
        (kernel: Transition<'State>)
        (start: 'State)
        (keep: 'State -> 'Kept)
        (options: RunOptions)
        : Trace<'State, 'Kept> =
        let start = Func<int, Rng, 'State>(fun _ _ -> start)
        Sampler.Run<'State, 'Kept>(target, kernel, start, Func<'State, 'Kept> keep, options)

    /// The first chain of a run, lazily and in constant memory. It is endless unless the options set Draws.
    let stream
        (target: Target<'State>)
        (kernel: Transition<'State>)
        (start: 'State)
        (options: RunOptions)
        : seq<'State> =
        Sampler.Stream(target, kernel, start, options)

/// Reads the result of a run.
[<RequireQualifiedAccess>]
module Trace =
    /// Estimates and diagnostics for every column, with warnings.
    let summary (draws: Draws) : Summary = draws.Summary()

    /// One column, with an array for each chain. It is nan at draws that lack the column.
    let column (name: string) (draws: Draws) : float[][] = draws.Column name

    /// The columns name[0], name[1] and so on, or name[label]: one array for each draw, one chain after another.
    /// A matrix is read by rows. An element is nan at draws that lack it.
    let vector (name: string) (draws: Draws) : float[][] =
        let isElement (column: string) =
            column.StartsWith(name + "[", StringComparison.Ordinal)
            && column.IndexOf(']', name.Length) = column.Length - 1

        match draws.ColumnNames |> Seq.filter isElement |> Array.ofSeq with
        | [||] ->
            let known = Vec.From draws.ColumnNames
            raise (Collections.Generic.KeyNotFoundException $"No vector is named '{name}'. The columns are {known}.")
        | elements -> elements |> Array.map (draws.Column >> Array.concat) |> Array.transpose

    /// All that was kept, one chain after another.
    let toSeq (trace: Trace<'State, 'Kept>) : seq<'Kept> = Seq.concat trace.Chains

    /// The posterior mean of a quantity, with its Monte Carlo error.
    let mean (quantity: 'Kept -> float) (trace: Trace<'State, 'Kept>) : Estimate =
        Estimate.Mean(trace, Func<'Kept, float> quantity)

    /// The posterior probability of an event, with its Monte Carlo error.
    let probability (holds: 'Kept -> bool) (trace: Trace<'State, 'Kept>) : Estimate =
        trace |> mean (fun kept -> if holds kept then 1.0 else 0.0)
