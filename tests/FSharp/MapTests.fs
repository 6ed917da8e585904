/// Maps and sets as states.
module Mcmc.Tests.MapTests

open System.IO
open Mcmc
open Mcmc.FSharp
open Xunit

type Side =
    | Left
    | Right of int

type Chosen =
    {
        Weights: Map<string, float>
        Items: Set<int>
    }

let private redrawn (draw: Rng -> 'S) (start: 'S) (options: RunOptions) : Trace<'S> =
    Sampler.Run(Target.create (fun (_: 'S) -> 0.0), Kernel.Of<'S>("redraw", fun _ _ rng -> draw rng), start, options)

let private few = RunOptions(Chains = 1, Warmup = 0, Draws = 3)

let private columnsOf (state: 'S) : string list =
    List.ofSeq (redrawn (fun _ -> state) state few).ColumnNames

let private choose (rng: Rng) : Chosen =
    {
        Weights =
            Map
                [
                    if rng.Bernoulli 0.5 then
                        "a", rng.Normal(10.0, 1.0)
                ]
            |> Map.add "b" (rng.Normal(-10.0, 1.0))
        Items = set [ 2; 10 ] |> Set.filter (fun item -> rng.Bernoulli(float item / 20.0))
    }

let private none =
    {
        Weights = Map.empty
        Items = Set.empty
    }

/// Each of the four means is five standard errors out with a chance below 1e-6.
[<Fact>]
let ``A map is summarised by key, and a set by whether each item is in it`` () =
    let trace = redrawn choose none (RunOptions(Warmup = 0, Seed = 1L))
    equal [ "Weights[a]"; "Weights[b]"; "Items[2]"; "Items[10]" ] (List.ofSeq trace.ColumnNames)
    let summary = trace.Summary()

    for name, mean in Seq.zip trace.ColumnNames [ 10.0; -10.0; 0.1; 0.5 ] do
        Assert.InRange(summary[name].Mean - mean, -5.0 * summary[name].McseMean, 5.0 * summary[name].McseMean)

[<Fact>]
let ``Keys of any shape are named in full, and drawn numbers go by place`` () =
    equal [ "x[{1,2,3,4,5}]"; "x[{1,2,3,4,6}]" ] (columnsOf (set [ set [ 1..5 ]; set [ 1; 2; 3; 4; 6 ] ]))
    equal [ "x[Left]"; "x[Right(3)]" ] (columnsOf (Map [ Left, 1; Right 3, 2 ]))
    equal [ "x[1,a][k]" ] (columnsOf (Map [ (1, "a"), Map [ "k", 0.5 ] ]))
    equal [ "x[0.3]"; "x[1.0]"; "x[0]" ] (columnsOf (set [ 0.1 + 0.2; 1.0; sqrt 2.0 ]))
    equal [ "x[ a]"; "x[a]" ] (columnsOf (dict [ "a", 1; " a", 2 ]))

[<Fact>]
let ``Maps and sets are saved with no serializer`` () =
    let folder = Directory.CreateTempSubdirectory()

    let options draws path =
        RunOptions(Chains = 2, Warmup = 5, Draws = draws, Checkpoint = path)

    try
        redrawn choose none (options 2 folder.FullName) |> ignore
        let plain = redrawn choose none (options 50 null)
        let resumed = redrawn choose none (options 50 folder.FullName)
        equal (List.ofSeq (Trace.toSeq plain)) (List.ofSeq (Trace.toSeq resumed))

        for name in plain.ColumnNames do
            Assert.Equal<float[]>(plain.Column name, Draws.Open(folder.FullName).Column name)

        let elsewhere () =
            redrawn choose { none with Items = set [ 2 ] } (options 60 folder.FullName)
            |> ignore

        Assert.Contains("now starts at", Assert.Throws<CheckpointException>(elsewhere).Message)
    finally
        folder.Delete true

[<Fact>]
let ``The names by place of version 0.1.0 are still found`` () =
    let state = Map [ 7, 0.5; 9, 1.5 ], set [ 4; 8 ]
    let trace = redrawn (fun _ -> state) state few

    for name, value in [ "Item1[1].Key", 9.0; "Item1[0].Value", 0.5; "Item2[1]", 8.0 ] do
        equal [| [| value; value; value |] |] (trace.Column name)
        equal value (trace.Summary().[name].Mean)
        Assert.DoesNotContain(name, trace.ColumnNames)
