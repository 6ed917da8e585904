namespace Mcmc.FSharp

open System.Runtime.CompilerServices
open Mcmc

/// Makes lenses, which read and replace one part of a state.
[<RequireQualifiedAccess>]
module Lens =
    /// The lens with this name, getter and setter.
    let create (name: string) (get: 'State -> 'Part) (set: 'State -> 'Part -> 'State) : Lens<'State, 'Part> =
        Lens.Of<'State, 'Part>(get, set, name)

    /// <summary>
    /// The lens on a record's field, a tuple's item or an element of an array, list or Vec, at any depth:
    /// <c>Lens.field &lt;@ fun s -> s.Prior.Rates[0] @></c>. It is slow to make and fast to use, so make it once.
    /// </summary>
    /// <exception cref="T:System.ArgumentException">The function does more than read such parts.</exception>
    let field (getter: Quotations.Expr<'State -> 'Part>) : Lens<'State, 'Part> =
        match RecordPath.tryParse getter with
        | Some(_ :: _ as path) ->
            let fields = List.choose _.Field path

            let get, set =
                if RuntimeFeature.IsDynamicCodeCompiled && fields.Length = path.Length then
                    RecordPath.compile<'State, 'Part> fields
                else
                    RecordPath.reflect<'State, 'Part> path

            Lens.Of<'State, 'Part>(get, set, (path |> List.map _.Name |> String.concat "").TrimStart '.')
        | _ ->
            invalidArg
                (nameof getter)
                ("Lens.field needs a function that only reads fields of F# records, items of tuples and fixed elements, "
                 + "such as <@ fun s -> s.Prior.Rates[0] @>. "
                 + $"For any other part of '{typeof<'State>.Name}', use Lens.create.")

    /// An array in the state, seen as the Vec that kernels move. No array is ever changed.
    let array (lens: Lens<'State, 'T[]>) : Lens<'State, Vec<'T>> = Lens.OfArray lens

    /// A list in the state, seen as the Vec that kernels move. A sweep rebuilds it at each site, so prefer an array for many.
    let list (lens: Lens<'State, 'T list>) : Lens<'State, Vec<'T>> =
        create lens.Name (lens.Get >> Vec.ofList) (fun state vector -> lens.Set(state, Vec.toList vector))

    /// The lens on the first of a pair.
    let first<'First, 'Second> : Lens<'First * 'Second, 'First> =
        create "Item1" fst (fun (_, other) part -> part, other)

    /// The lens on the second of a pair.
    let second<'First, 'Second> : Lens<'First * 'Second, 'Second> =
        create "Item2" snd (fun (other, _) part -> other, part)

    /// The lens on two parts as one pair. They must not overlap.
    let zip (first: Lens<'State, 'First>) (second: Lens<'State, 'Second>) : Lens<'State, 'First * 'Second> =
        let both = first.Zip second

        create both.Name (fun state -> first.Get state, second.Get state) (fun state (a, b) ->
            both.Set(state, struct (a, b)))
