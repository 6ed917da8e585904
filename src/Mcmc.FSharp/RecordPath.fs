/// Reads and replaces a part that lies inside records, tuples and collections. A path lists its steps from the outermost in.
module internal Mcmc.FSharp.RecordPath

open System
open System.Linq.Expressions
open System.Reflection
open Microsoft.FSharp.Linq.RuntimeHelpers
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

let private clone =
    typeof<obj>.GetMethod("MemberwiseClone", Any).CreateDelegate<Func<obj, obj>>()

/// The record is cloned, and the clone is written to before anyone sees it.
let private fieldStep (field: PropertyInfo) : Step =
    let store = field.DeclaringType.GetField(field.Name + "@", Any)

    let replace (owner: obj) (part: obj) =
        let copy = clone.Invoke owner
        store.SetValue(copy, part)
        copy

    { Step.create ("." + field.Name) store.GetValue replace with
        Field = Some field
    }

let private (|CoreCall|_|) (expression: Expr) : (string * Expr list) option =
    match expression with
    | Call(None, method, arguments) when method.DeclaringType.Assembly = typeof<unit>.Assembly ->
        Some(method.Name, arguments)
    | _ -> None

/// The owner that an expression reads from, and how.
let private lastStep (expression: Expr) : (Expr * Step option) option =
    let field (owner: Expr) (name: string) =
        fieldsOf owner.Type |> List.tryFind (_.Name >> (=) name) |> Option.map fieldStep

    // An index that depends on the state would make the lens unlawful.
    let element (owner: Expr) (indices: Expr list) =
        if indices |> List.forall (_.GetFreeVars() >> Seq.isEmpty) then
            Step.tryElement owner.Type (List.map LeafExpressionConverter.EvaluateQuotation indices)
        else
            None

    match expression with
    | PropertyGet(Some owner, property, []) -> Some(owner, field owner property.Name)
    | FieldGet(Some owner, store) -> Some(owner, field owner (store.Name.TrimEnd '@'))
    | PropertyGet(Some owner, _, indices)
    | CoreCall(("GetArray" | "GetArray2D"), owner :: indices) -> Some(owner, element owner indices)
    | TupleGet(owner, index) -> Some(owner, Some(Step.item owner.Type index))
    | CoreCall("Fst", [ owner ]) -> Some(owner, Some(Step.item owner.Type 0))
    | CoreCall("Snd", [ owner ]) -> Some(owner, Some(Step.item owner.Type 1))
    | _ -> None

/// The path that a quoted function follows from its argument, if it does nothing else.
let tryParse (getter: Expr) : Step list option =
    let rec follow (known: Map<Var, Step list>) (expression: Expr) =
        match expression with
        | Var variable -> known.TryFind variable
        // Patterns bind their parts so, and the compiler copies a struct before it reads from it.
        | Let(name, value, body) ->
            follow known value
            |> Option.bind (fun path -> follow (known.Add(name, path)) body)
        | _ ->
            match lastStep expression with
            | Some(owner, Some step) -> follow known owner |> Option.map (fun path -> path @ [ step ])
            | _ -> None

    match getter with
    | Lambda(state, body) -> follow (Map [ state, [] ]) body
    | _ -> None

/// The code that the compiler would make of s.A.B and { s with A.B = part }, for a path of fields alone.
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

/// The same for any path, on boxed values and without dynamic code.
let reflect<'State, 'Part> (path: Step list) : Func<'State, 'Part> * Func<'State, 'Part, 'State> =
    let rec read (path: Step list) (owner: obj) =
        match path with
        | [] -> owner
        | step :: rest -> read rest (step.Read owner)

    let rec replace (path: Step list) (owner: obj) (part: obj) =
        match path with
        | [] -> part
        | step :: rest -> step.Replace owner (replace rest (step.Read owner) part)

    Func<'State, 'Part>(fun state -> unbox (read path state)),
    Func<'State, 'Part, 'State>(fun state part -> unbox (replace path state part))
