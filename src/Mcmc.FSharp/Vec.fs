namespace Mcmc.FSharp

open Mcmc

/// Makes immutable vectors. A vector is a sequence, so the Seq module reads it.
[<RequireQualifiedAccess>]
module Vec =
    /// The vector of a sequence.
    let ofSeq (items: seq<'T>) : Vec<'T> = Vec.From items

    /// The vector of a list.
    let ofList (items: 'T list) : Vec<'T> = ofSeq items

    /// The vector of a copy of an array.
    let ofArray (items: 'T[]) : Vec<'T> = ofSeq items

    /// The elements as a list.
    let toList (vector: Vec<'T>) : 'T list = List.ofSeq vector

    /// The elements as a new array.
    let toArray (vector: Vec<'T>) : 'T[] = vector.ToArray()

    /// The vector whose elements are a function of their index.
    let init (length: int) (element: int -> 'T) : Vec<'T> = Vec.Init(length, element)

    /// The vector of a function of each element.
    let map (mapping: 'T -> 'U) (vector: Vec<'T>) : Vec<'U> =
        Vec.Init(vector.Length, fun i -> mapping vector[i])
