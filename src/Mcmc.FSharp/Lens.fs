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
    /// The lens on a field of a record, or of records inside it: <c>Lens.field &lt;@ fun s -> s.Prior.Rate @></c>.
    /// It is slow to make and fast to use, so make it once.
    /// </summary>
    /// <exception cref="T:System.ArgumentException">The function does more than read fields of F# records.</exception>
    let field (getter: Quotations.Expr<'State -> 'Part>) : Lens<'State, 'Part> =
        match RecordPath.tryParse getter with
        | Some(_ :: _ as path) ->
            let get, set =
                if RuntimeFeature.IsDynamicCodeCompiled then
                    RecordPath.compile<'State, 'Part> path
                else
                    RecordPath.reflect<'State, 'Part> path

            Lens.Of<'State, 'Part>(get, set, path |> List.map _.Name |> String.concat ".")
        | _ ->
            invalidArg
                (nameof getter)
                ("Lens.field needs a function that only reads fields of F# records, such as <@ fun s -> s.Prior.Rate @>. "
                 + $"For any other part of '{typeof<'State>.Name}', use Lens.create.")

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
