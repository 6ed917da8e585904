// For the type of a C# parameter: the F# type that takes its place, and the code that converts one to the other.
module Arguments

#load "Kinds.fsx"

open System
open Kinds

/// The name of a type with no type arguments, such as Mcmc.Vec.
let stem (t: Type) : string = $"{t.Namespace}.{t.Name.Split('`')[0]}"

let private joined (separator: string) (items: seq<string>) = String.concat separator items

let rec typeName (t: Type) : string =
    if t.IsGenericParameter then
        "'" + t.Name
    elif t.IsArray then
        $"{typeName (t.GetElementType())}[{String(',', t.GetArrayRank() - 1)}]"
    elif stem t = "System.ValueTuple" then
        $"""(struct ({t.GenericTypeArguments |> Seq.map typeName |> joined " * "}))"""
    elif t.IsGenericType then
        $"""{stem t}<{t.GetGenericArguments() |> Seq.map typeName |> joined ", "}>"""
    else
        t.FullName.Replace('+', '.')

/// A type as its stem and its type arguments. An array is ("[]", [ element ]).
let (|Generic|) (t: Type) : string * Type list =
    if t.IsSZArray then "[]", [ t.GetElementType() ]
    elif t.IsArray || t.IsGenericParameter then "", []
    else stem t, List.ofArray (t.GetGenericArguments())

type Argument =
    {
        Type: string
        /// From code for the F# value to code for the C# one.
        Convert: string -> string
    }

let unchanged (t: Type) : Argument = { Type = typeName t; Convert = id }

/// A plain tuple in place of a struct one.
let private plainTuple (items: Argument list) : Argument =
    let names = items |> List.mapi (fun i _ -> $"item{i}")
    let values = List.map2 _.Convert items names

    {
        Type = $"""({items |> Seq.map _.Type |> joined " * "})"""
        Convert = fun value -> $"""(match {value} with {joined ", " names} -> struct ({joined ", " values}))"""
    }

/// Collects the type parameters of one member, while its arguments are adapted.
type Signature(own: Type[]) =
    let parameters = ResizeArray(own |> Seq.map typeName)
    let constraints = ResizeArray<string>()

    let add (prefix: string) (constrain: string -> string) =
        let name = $"{prefix}T{parameters.Count}"
        parameters.Add name
        constraints.Add(constrain name)
        name

    let converted (kind: Kind) (finish: string) =
        let name = add "^" (fun name -> $"Is{kind.Name}< {name} >")

        Some
            {
                Type = name
                Convert = fun value -> $"(to{kind.Name}< {name} > ({value})){finish}"
            }

    let sequence (collect: string) (finish: string) (element: Argument) =
        let each = element.Convert "each"

        let changes =
            if each = "each" then
                ""
            else
                $" |> Seq.map (fun each -> {each})"

        Some
            {
                Type = add "'" (fun name -> $"{name} :> seq<{element.Type}>")
                Convert = fun value -> $"({collect} ({value}{changes})){finish}"
            }

    /// The type parameters and their constraints, in brackets.
    member _.TypeParameters: string =
        let condition =
            if constraints.Count = 0 then
                ""
            else
                " when " + joined " and " constraints

        if parameters.Count = 0 then
            ""
        else
            $"""< {joined ", " parameters}{condition} >"""

    /// None if F# needs nothing else in place of this type.
    member this.Adapt(t: Type) : Argument option =
        let isFloat (element: Type) = element = typeof<float>

        match t with
        | Generic("Mcmc.Expr", _) -> converted expr ""
        | Generic("Mcmc.Operand", _) -> converted operand ".Operand"
        | Generic("Mcmc.Mat", _) -> converted matrix ""
        | Generic("Mcmc.NormalData", _) -> converted normalData ""
        | Generic("System.ReadOnlySpan", [ element ]) when isFloat element -> converted vector ".Span"
        | Generic("[]", [ element ]) when isFloat element -> converted vector ".Span.ToArray()"
        | Generic(("Mcmc.Vec" | "System.Collections.Generic.IEnumerable"), [ element ]) when isFloat element ->
            converted vector ".Vec"
        // A list could be a single one of these.
        | Generic(_, [ element ]) when element.IsGenericParameter -> None
        | Generic("[]", [ Generic("System.ValueTuple", _) ]) -> None
        | Generic("System.Collections.Generic.IEnumerable", [ Generic("System.ValueTuple", items) ]) ->
            sequence "Array.ofSeq" "" (plainTuple (List.map unchanged items))
        | Generic("Mcmc.Vec", [ element ]) -> sequence "Mcmc.Vec.From" "" (this.AdaptOrKeep element)
        | Generic("[]", [ element ]) -> sequence "Array.ofSeq" "" (this.AdaptOrKeep element)
        | Generic("System.ReadOnlySpan", [ element ]) -> sequence "Mcmc.Vec.From" ".Span" (this.AdaptOrKeep element)
        | _ -> None

    member this.AdaptOrKeep(t: Type) : Argument = defaultArg (this.Adapt t) (unchanged t)

    /// What a user's function returns: a plain tuple for a struct one, and any number for a float.
    member this.AdaptResult(t: Type) : Argument =
        match t with
        | Generic("System.Double", _) ->
            {
                Type = add "'" (fun name -> $"Number<{name}>")
                Convert = fun value -> $"(toFloat ({value}))"
            }
        | Generic("System.ValueTuple", items) -> plainTuple (List.map this.AdaptResult items)
        | _ -> this.AdaptOrKeep t

    /// As Adapt, and a function that must return an expression may return a list of them.
    member this.AdaptWithResults(t: Type) : Argument option =
        match t with
        | Generic("System.Func", parts) when stem (List.last parts) = "Mcmc.Expr" ->
            let inputs = List.take (parts.Length - 1) parts
            let result = this.AdaptOrKeep(List.last parts)
            let names = inputs |> List.mapi (fun i _ -> $"input{i}")

            let call (f: string) =
                result.Convert $"""{f}.Invoke({joined ", " names})"""

            Some
                {
                    Type = $"""System.Func<{inputs |> Seq.map typeName |> joined ", "}, {result.Type} >"""
                    Convert = fun f -> $"""({typeName t}(fun {joined " " names} -> {call f}))"""
                }
        | _ -> this.Adapt t

    /// As Adapt, and also a curried function for a Func, and a lens on a plain pair for one on a struct pair.
    member this.AdaptWithFunctions(t: Type) : Argument option =
        match t with
        | Generic("System.Func", parts) ->
            let inputs = List.take (parts.Length - 1) parts
            let result = this.AdaptResult(List.last parts)
            let names = inputs |> List.mapi (fun i _ -> $"input{i}") |> joined " "

            Some
                {
                    Type = $"""({inputs |> Seq.map typeName |> joined " -> "} -> {result.Type})"""
                    Convert = fun f -> $"""({typeName t}(fun {names} -> {result.Convert $"{f} {names}"}))"""
                }
        | Generic("Mcmc.Lens", [ state; Generic("System.ValueTuple", [ first; second ]) ]) ->
            let asStruct =
                "Mcmc.Lens.Of((fun (a, b) -> struct (a, b)), (fun _ (struct (a, b)) -> a, b), \"both\")"

            Some
                {
                    Type = $"Mcmc.Lens<{typeName state}, {typeName first} * {typeName second}>"
                    Convert = fun lens -> $"({lens}.Then({asStruct}))"
                }
        | _ -> this.Adapt t
