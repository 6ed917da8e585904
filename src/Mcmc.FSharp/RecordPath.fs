/// Reads and replaces a field that lies inside F# records. A path lists the fields from the outermost in.
module internal Mcmc.FSharp.RecordPath

open System
open System.Linq.Expressions
open System.Reflection
open Microsoft.FSharp.Quotations
open Microsoft.FSharp.Quotations.Patterns
open Microsoft.FSharp.Reflection

[<Literal>]
let private Any =
    BindingFlags.Public ||| BindingFlags.NonPublic ||| BindingFlags.Instance

let private fieldsOf (record: Type) : PropertyInfo list =
    if FSharpType.IsRecord(record, true) then
        List.ofArray (FSharpType.GetRecordFields(record, true))
    else
        []

/// The path that a quoted function follows from its argument, if it does nothing else.
let tryParse (getter: Expr) : PropertyInfo list option =
    let rec follow (known: Map<Var, PropertyInfo list>) (expression: Expr) =
        let step (owner: Expr) (name: string) =
            match follow known owner, fieldsOf owner.Type |> List.tryFind (fun field -> field.Name = name) with
            | Some path, Some field -> Some(path @ [ field ])
            | _ -> None

        match expression with
        | Var variable -> known.TryFind variable
        | PropertyGet(Some owner, property, []) -> step owner property.Name
        | FieldGet(Some owner, field) -> step owner (field.Name.TrimEnd '@')
        // The compiler copies a struct before it reads from it.
        | Let(copy, value, body) ->
            follow known value
            |> Option.bind (fun path -> follow (known.Add(copy, path)) body)
        | _ -> None

    match getter with
    | Lambda(state, body) -> follow (Map [ state, [] ]) body
    | _ -> None

/// The code that the compiler would make of s.A.B and { s with A.B = part }.
let compile<'State, 'Part> (path: PropertyInfo list) : Func<'State, 'Part> * Func<'State, 'Part, 'State> =
    let state = Expression.Parameter typeof<'State>
    let part = Expression.Parameter typeof<'Part>
    let read (owner: Expression) (field: PropertyInfo) : Expression = Expression.Property(owner, field)

    let rec replace (owner: Expression) (path: PropertyInfo list) : Expression =
        match path with
        | [] -> part
        | changed :: rest ->
            let argument (field: PropertyInfo) =
                let old = read owner field
                if field.Name = changed.Name then replace old rest else old

            let make = FSharpValue.PreComputeRecordConstructorInfo(owner.Type, true)
            Expression.New(make, List.map argument (fieldsOf owner.Type))

    Expression.Lambda<Func<'State, 'Part>>(List.fold read state path, state).Compile(),
    Expression.Lambda<Func<'State, 'Part, 'State>>(replace state path, state, part).Compile()

/// The same without dynamic code: each record on the path is cloned, and the clone is written to before anyone sees it.
let reflect<'State, 'Part> (path: PropertyInfo list) : Func<'State, 'Part> * Func<'State, 'Part, 'State> =
    let clone =
        typeof<obj>.GetMethod("MemberwiseClone", Any).CreateDelegate<Func<obj, obj>>()

    let stores =
        [| for field in path -> field.DeclaringType.GetField(field.Name + "@", Any) |]

    let rec read (depth: int) (owner: obj) =
        if depth = stores.Length then
            owner
        else
            read (depth + 1) (stores[depth].GetValue owner)

    let rec replace (depth: int) (owner: obj) (part: obj) =
        let store, copy = stores[depth], clone.Invoke owner

        if depth = stores.Length - 1 then
            store.SetValue(copy, part)
        else
            store.SetValue(copy, replace (depth + 1) (store.GetValue owner) part)

        copy

    Func<'State, 'Part>(fun state -> unbox (read 0 state)),
    Func<'State, 'Part, 'State>(fun state part -> unbox (replace 0 state part))
