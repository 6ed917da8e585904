namespace Mcmc.FSharp

open Mcmc

/// Lets vectors and expressions be sliced as arrays are: x[1..] and x[0..2], with both ends included.
[<AutoOpen>]
module Slices =
    // As with an array, a range is cut to the elements that there are.
    let private range (length: int) (first: int option) (last: int option) =
        let start = defaultArg first 0 |> max 0 |> min length
        let finish = defaultArg last length |> min (length - 1) |> max (start - 1)
        start, finish + 1 - start

    type Vec<'T> with
        /// A copy of the elements from first to last.
        member vector.GetSlice(first: int option, last: int option) : Vec<'T> =
            vector.Slice(range vector.Length first last)

    type Expr with
        /// The elements of a vector, or the rows of a matrix, from first to last.
        member expr.GetSlice(first: int option, last: int option) : Expr =
            expr.Slice(range expr.Length first last)

        /// The elements of a vector, or the rows of a matrix, at these indices.
        member expr.Item
            with get (indices: seq<int>): Expr = expr[Array.ofSeq indices]
