namespace Mcmc.FSharp

open System
open System.Reflection
open Microsoft.FSharp.Reflection
open Mcmc

/// One step from a value to a part of it. Replace gives a copy of the value.
[<NoEquality; NoComparison>]
type internal Step =
    {
        /// As in a column's name: .Rate or [2].
        Name: string
        Read: obj -> obj
        Replace: obj -> obj -> obj
        Field: PropertyInfo option
    }

module internal Step =
    let create (name: string) (read: 'Owner -> 'Part) (replace: 'Owner -> 'Part -> 'Owner) : Step =
        {
            Name = name
            Read = fun owner -> box (read (unbox owner))
            Replace = fun owner part -> box (replace (unbox owner) (unbox part))
            Field = None
        }

    let item (tuple: Type) (index: int) : Step =
        let items = FSharpValue.PreComputeTupleReader tuple
        let make = FSharpValue.PreComputeTupleConstructor tuple

        let replace (owner: obj) (part: obj) =
            make (Array.updateAt index part (items owner))

        create $".Item{index + 1}" (fun owner -> (items owner)[index]) replace

    let private within (index: int) (length: int) : int =
        if index < 0 || index >= length then
            raise (ArgumentException $"The lens [{index}] lies outside a collection of length {length}.")

        index

    /// The steps to an element. They are found by name, for a type of element that is known only at run time.
    type private Elements<'T>() =
        static member OfArray(i: int) : Step =
            create $"[{i}]" (fun (items: 'T[]) -> items[within i items.Length]) (fun items x ->
                Array.updateAt i x items)

        static member OfList(i: int) : Step =
            create $"[{i}]" (fun (items: 'T list) -> items[within i items.Length]) (fun items x ->
                List.updateAt i x items)

        static member OfVec(i: int) : Step =
            create $"[{i}]" (fun (items: Vec<'T>) -> items[within i items.Length]) (fun items x -> items.With(i, x))

        static member OfGrid(i: int, j: int) : Step =
            let read (grid: 'T[,]) =
                grid[within i (Array2D.length1 grid), within j (Array2D.length2 grid)]

            create $"[{i},{j}]" read (fun grid x ->
                let copy = Array2D.copy grid
                copy[i, j] <- x
                copy)

    let tryElement (collection: Type) (indices: obj list) : Step option =
        let isOf (definition: Type) =
            collection.IsGenericType && collection.GetGenericTypeDefinition() = definition

        let step (maker: string) (element: Type) =
            let flags = BindingFlags.Static ||| BindingFlags.Public ||| BindingFlags.NonPublic
            let method = typedefof<Elements<_>>.MakeGenericType(element).GetMethod(maker, flags)
            Some(method.Invoke(null, Array.ofList indices) :?> Step)

        if collection.IsArray then
            step (if collection.IsSZArray then "OfArray" else "OfGrid") (collection.GetElementType())
        elif isOf typedefof<list<_>> then
            step "OfList" collection.GenericTypeArguments[0]
        elif isOf typedefof<Vec<_>> then
            step "OfVec" collection.GenericTypeArguments[0]
        else
            None
