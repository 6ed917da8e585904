module Mcmc.Tests.LensTests

open System
open System.Runtime.CompilerServices
open Mcmc
open Mcmc.FSharp
open Xunit

[<Struct>]
type Prior = { Shape: float; Rate: float }

[<Struct>]
type Layer = { Label: string; Prior: Prior }

type Box<'T> = { Contents: 'T; mutable Count: int }

type State =
    {
        Beta: float
        Layer: Layer
        Box: Box<float list>
        Extra: {| Z: int; A: float |}
    }

    member state.Twice = 2.0 * state.Beta

type private Hidden = { Secret: float; Other: int }

let private layer () =
    {
        Label = "a"
        Prior = { Shape = 2.0; Rate = 3.0 }
    }

let private state () =
    {
        Beta = 1.0
        Layer = layer ()
        Box = { Contents = [ 4.0 ]; Count = 5 }
        Extra = {| Z = 6; A = 7.0 |}
    }

/// Holds both ways of making a lens to a getter and a setter that the compiler made.
let private agrees (getter: Quotations.Expr<'S -> 'P>) (make: unit -> 'S) (old: 'P) (part: 'P) (expected: 'S) =
    let path = (RecordPath.tryParse getter).Value
    let lens = Lens.field getter

    for get, set in
        [
            RecordPath.compile<'S, 'P>(List.choose _.Field path)
            Func<'S, 'P> lens.Get, Func<'S, 'P, 'S>(fun s p -> lens.Set(s, p))
        ] do
        let before = make ()
        equal old (get.Invoke before)
        equal expected (set.Invoke(before, part))
        equal (make ()) before

[<Fact>]
let ``These tests run with dynamic code off`` () =
    Assert.False RuntimeFeature.IsDynamicCodeSupported

[<Fact>]
let ``A field is replaced in a copy, at any depth and in any kind of record`` () =
    let s = state ()
    agrees <@ _.Beta @> state 1.0 9.0 { s with Beta = 9.0 }
    agrees <@ fun (s: State) -> s.Layer.Prior.Rate @> state 3.0 9.0 { s with State.Layer.Prior.Rate = 9.0 }
    agrees <@ fun (s: State) -> s.Box.Contents @> state [ 4.0 ] [] { s with State.Box.Contents = [] }
    agrees <@ fun (s: State) -> s.Box.Count @> state 5 9 { s with State.Box.Count = 9 }

    agrees
        <@ fun (s: State) -> s.Extra.Z @>
        state
        6
        9
        { s with
            Extra = {| s.Extra with Z = 9 |}
        }

    agrees
        <@ fun (l: Layer) -> l.Prior.Shape @>
        layer
        2.0
        9.0
        { layer () with
            Layer.Prior.Shape = 9.0
        }

    agrees <@ fun (l: Layer) -> l.Label @> layer "a" "b" { layer () with Label = "b" }
    agrees <@ _.Secret @> (fun () -> { Secret = 1.0; Other = 2 }) 1.0 9.0 { Secret = 9.0; Other = 2 }

[<Fact>]
let ``A lens is named by its path`` () =
    equal "Layer.Prior.Rate" (Lens.field <@ fun s -> s.Layer.Prior.Rate @>).Name

[<Fact>]
let ``Anything but a path of fields is refused`` () =
    let other = state ()

    let refused (getter: Quotations.Expr<State -> 'P>) =
        let error = Assert.Throws<ArgumentException>(fun () -> Lens.field getter |> ignore)
        Assert.Contains("Lens.create", error.Message)

    refused <@ fun s -> s.Beta + 1.0 @>
    refused <@ fun s -> s.Twice @>
    refused <@ fun s -> s.Box.Contents.Head @>
    refused <@ fun _ -> other.Beta @>
    refused <@ fun s -> s @>

[<Fact>]
let ``Pairs are ordinary tuples`` () =
    equal (9, "b") (Lens.first.Set((1, "b"), 9))
    equal (1, "c") (Lens.second.Set((1, "b"), "c"))
    equal (1, "b") (Lens.first.Get((1, "b")), Lens.second.Get((1, "b")))

    let both =
        Lens.zip (Lens.field <@ fun p -> p.Rate @>) (Lens.field <@ fun p -> p.Shape @>)

    equal (2.0, 1.0) (both.Get { Shape = 1.0; Rate = 2.0 })
    equal { Shape = 4.0; Rate = 3.0 } (both.Set({ Shape = 1.0; Rate = 2.0 }, (3.0, 4.0)))

type Parts =
    {
        Means: float[]
        Priors: Prior list
        Counts: Vec<int>
        Grid: float[,]
        Pair: int * struct (string * float)
    }

let private parts () =
    {
        Means = [| 1.0; 2.0 |]
        Priors = [ { Shape = 3.0; Rate = 4.0 } ]
        Counts = Vec.ofList [ 5; 6 ]
        Grid = array2D [ [ 7.0; 8.0 ] ]
        Pair = 9, struct ("a", 10.0)
    }

[<Fact>]
let ``An element or an item is replaced in a copy`` () =
    let check (getter: Quotations.Expr<Parts -> 'P>) name (old: 'P) (part: 'P) expected =
        let lens, before = Lens.field getter, parts ()
        equal (name, old, expected) (lens.Name, lens.Get before, lens.Set(before, part))
        equal (parts ()) before

    let s = parts ()

    for k in [ 0 ] do
        check <@ fun s -> s.Means[k + 1] @> "Means[1]" 2.0 0.0 { s with Means = [| 1.0; 0.0 |] }

    check
        <@ fun s -> s.Priors[0].Rate @>
        "Priors[0].Rate"
        4.0
        0.0
        { s with
            Priors = [ { Shape = 3.0; Rate = 0.0 } ]
        }

    check <@ fun s -> s.Counts[1] @> "Counts[1]" 6 0 { s with Counts = Vec.ofList [ 5; 0 ] }

    check
        <@ fun s -> s.Grid[0, 1] @>
        "Grid[0,1]"
        8.0
        0.0
        { s with
            Grid = array2D [ [ 7.0; 0.0 ] ]
        }

    check <@ fun s -> fst s.Pair @> "Pair.Item1" 9 0 { s with Pair = 0, snd s.Pair }
    check <@ fun { Pair = _, struct (_, x) } -> x @> "Pair.Item2.Item2" 10.0 0.0 { s with Pair = 9, struct ("a", 0.0) }
    equal (1, 0, 3) ((Lens.field <@ fun (_, b, _) -> b @>).Set((1, 2, 3), 0))

[<Fact>]
let ``An index must be fixed, and inside the collection`` () =
    let refusal (work: unit -> 'T) =
        Assert.Throws<ArgumentException>(work >> ignore).Message

    Assert.Contains("Lens.create", refusal (fun () -> Lens.field <@ fun s -> s.Means[s.Counts[0]] @>))
    Assert.Contains("length 2", refusal (fun () -> (Lens.field <@ fun s -> s.Means[2] @>).Get(parts ())))

[<Fact>]
let ``Arrays and lists are seen as vectors that share nothing with them`` () =
    let means = Lens.field <@ fun s -> s.Means @> |> Lens.array
    let vector = Vec.ofList [ 3.0; 4.0 ]
    let changed = means.Set(parts (), vector)
    let seen = means.Get changed
    changed.Means[0] <- 0.0
    equal ("Means", [ 3.0; 4.0 ], [ 3.0; 4.0 ]) (means.Name, Vec.toList vector, Vec.toList seen)

    let priors = Lens.field <@ fun s -> s.Priors @> |> Lens.list
    equal (parts ()).Priors (Vec.toList (priors.Get(parts ())))
    equal [] (priors.Set(parts (), Vec.ofList [])).Priors

[<Fact>]
let ``A sweep of an array does not copy it at each site`` () =
    let sites = 2000
    let means = Lens.field <@ fun s -> s.Means @> |> Lens.array

    let sweep =
        Transition.gibbsEachSite means (fun s i _ -> if i = 0 then 1.0 else s.Means[i - 1] + 1.0)

    let start =
        { parts () with
            Means = Array.zeroCreate sites
        }

    let before = GC.GetAllocatedBytesForCurrentThread()

    let last =
        Sampler.stream (Target.create (fun _ -> 0.0)) sweep start (RunOptions(Warmup = 0))
        |> Seq.head

    Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0L, int64 sites * 1000L)
    equal (float sites, 0.0) (Array.last last.Means, Array.last start.Means)
