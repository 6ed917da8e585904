namespace Mcmc.FSharp

open Mcmc

/// Makes immutable vectors. A vector is a sequence, so the Seq module reads it.
[<RequireQualifiedAccess>]
module Vec =
    /// The vector of a list, an array or any other sequence.
    let ofSeq (items: seq<'T>) : Vec<'T> = Vec.From items

    /// The vector whose elements are a function of their index.
    let init (length: int) (element: int -> 'T) : Vec<'T> = Vec.Init(length, element)

    /// The vector of a function of each element.
    let map (mapping: 'T -> 'U) (vector: Vec<'T>) : Vec<'U> =
        Vec.Init(vector.Length, fun i -> mapping vector[i])
