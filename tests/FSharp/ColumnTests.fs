module Mcmc.Tests.ColumnTests

open System.Collections.Generic
open Mcmc
open Mcmc.FSharp
open Xunit

[<Measure>]
type m

type Rate = Rate of float

type Site =
    {
        Depth: float<m>
        mutable Visits: int
        Rate: Rate
        Name: string
        Link: float -> float
    }

type private Hidden = { Secret: float }

type Shape =
    | Dot
    | Circle of float
    | NewBox of Width: float * height: int

type private Wide =
    | A
    | B of float * float
    | C
    | D of Inner: Wide * Size: float
    | E

[<Struct>]
type Packed =
    | Empty
    | Small of size: float
    | Large of size: float * Count: int

type Colour =
    | Red
    | Green

/// Compares the columns of these draws, with nan where a draw lacks the column.
let private columns (expected: (string * float list) list) (states: 'T list) =
    let next = Queue<'T> states

    let trace =
        Sampler.run
            (Target.create (fun _ -> 0.0))
            (Transition.create "replay" (fun _ _ _ -> next.Dequeue()))
            states.Head
            (RunOptions(Chains = 1, Warmup = 0, Draws = states.Length))

    let actual =
        [
            for name in trace.ColumnNames -> name, List.ofArray (Trace.column name trace).[0]
        ]

    Assert.Equal($"%A{expected}", $"%A{actual}")

[<Fact>]
let ``A record gives a column for each field that holds a number`` () =
    [
        {
            Depth = 1.0<m>
            Visits = 2
            Rate = Rate 3.0
            Name = "a"
            Link = exp
        }
    ]
    |> columns [ "Depth", [ 1 ]; "Visits", [ 2 ]; "Rate", [ 3 ] ]

    [ { Secret = 1.0 } ] |> columns [ "Secret", [ 1 ] ]

    [ {| B = true; A = struct {| C = 2 |} |} ]
    |> columns [ "A.C", [ 2 ]; "B", [ 1 ] ]

[<Fact>]
let ``A union gives a mark for each case, and the fields of each`` () =
    [ Dot; Circle 1.0; NewBox(2.0, 3) ]
    |> columns
        [
            "IsCircle", [ 0; 1; 0 ]
            "IsDot", [ 1; 0; 0 ]
            "IsNewBox", [ 0; 0; 1 ]
            "Circle", [ nan; 1; nan ]
            "NewBox.Width", [ nan; nan; 2 ]
            "NewBox.height", [ nan; nan; 3 ]
        ]

    [ Red; Green ] |> columns [ "IsGreen", [ 0; 1 ]; "IsRed", [ 1; 0 ] ]

[<Fact>]
let ``A union may be private, large and recursive`` () =
    [ E; B(1.0, 2.0); D(A, 3.0) ]
    |> columns
        [
            "IsB", [ 0; 1; 0 ]
            "IsD", [ 0; 0; 1 ]
            "IsE", [ 1; 0; 0 ]
            "B.Item1", [ nan; 1; nan ]
            "B.Item2", [ nan; 2; nan ]
            "D.Size", [ nan; nan; 3 ]
        ]

[<Fact>]
let ``The cases of a struct union may share a field`` () =
    [ Empty; Small 1.0; Large(2.0, 3) ]
    |> columns
        [
            "IsEmpty", [ 1; 0; 0 ]
            "IsLarge", [ 0; 0; 1 ]
            "IsSmall", [ 0; 1; 0 ]
            "Large.size", [ nan; nan; 2 ]
            "Large.Count", [ nan; nan; 3 ]
            "Small.size", [ nan; 1; nan ]
        ]

[<Fact>]
let ``An option is its value, absent at None`` () =
    [ None; Some 1.0 ] |> columns [ "x", [ nan; 1 ] ]
    [ ValueSome 1; ValueNone ] |> columns [ "x", [ 1; nan ] ]

    [ {| A = Some {| B = 1.0 |} |}; {| A = None |} ]
    |> columns [ "A.B", [ 1; nan ] ]

[<Fact>]
let ``Lists and tuples give a column for each element`` () =
    [ []; [ 1.0; 2.0 ]; [ 3.0 ] ]
    |> columns [ "x[0]", [ nan; 1; 3 ]; "x[1]", [ nan; 2; nan ] ]

    [ 1.0, struct (2, [ Some 3.0 ]), () ]
    |> columns [ "Item1", [ 1 ]; "Item2.Item1", [ 2 ]; "Item2.Item2[0]", [ 3 ] ]
