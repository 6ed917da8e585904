// Curried modules for the conjugate steps and the records of options.
module Curried

#load "Arguments.fsx"

open System
open System.Reflection
open Arguments

let private header (name: string) (summary: string) =
    $"\n/// {summary}\n[<RequireQualifiedAccess>]\nmodule {name} ="

let private conjugateStep (method: MethodInfo) : string list =
    let signature = Signature(method.GetGenericArguments())
    let required = method.GetParameters() |> Array.filter (fun p -> not p.IsOptional)

    let arguments =
        [
            for p in required ->
                p.Name, defaultArg (signature.AdaptWithFunctions p.ParameterType) (unchanged p.ParameterType)
        ]

    let takesIndex (p: ParameterInfo) =
        match p.ParameterType with
        | Generic("System.Func", [ _; index; _ ]) -> index = typeof<int>
        | _ -> false

    let hasNamesake =
        method.DeclaringType.GetMethods()
        |> Seq.exists (fun other -> other <> method && other.Name = method.Name)

    let isForEach = hasNamesake && Array.exists takesIndex required

    let name =
        method.Name[..0].ToLowerInvariant()
        + method.Name[1..]
        + (if isForEach then "Each" else "")

    let declared =
        String.concat " " [ for name, argument in arguments -> $"({name}: {argument.Type})" ]

    let passed =
        String.concat ", " [ for name, argument in arguments -> argument.Convert name ]

    [
        $"""    /// Conjugate.{method.Name}{if isForEach then " on each element of a vector" else ""}, on plain tuples, arrays and lists."""
        $"    let inline {name}{signature.TypeParameters} {declared} : {typeName method.ReturnType} ="
        $"        Mcmc.Conjugate.{method.Name}({passed})"
    ]

let conjugate (types: Type list) : string list =
    let owner = types |> List.find (fun t -> t.Name = "Conjugate")

    header
        owner.Name
        "Exact Gibbs steps, each from a lens, a function that gives the prior, and one that gives the data."
    :: List.collect conjugateStep (List.ofArray (owner.GetMethods(BindingFlags.Public ||| BindingFlags.Static)))

let private setter (record: Type) (property: PropertyInfo) : string list =
    let signature = Signature [||]
    let inner = Nullable.GetUnderlyingType property.PropertyType

    let value =
        signature.AdaptOrKeep(if isNull inner then property.PropertyType else inner)

    let options = typeName record

    [
        $"    /// A copy of the options with this {property.Name}."
        $"    let inline with{property.Name}{signature.TypeParameters} (value: {value.Type}) (options: {options}) : {options} ="
        $"""        Copy.change "{property.Name}" ({value.Convert "value"}) options"""
    ]

let options (types: Type list) : string list =
    [
        for record in types do
            let settable =
                record.GetProperties()
                |> Array.filter (fun p -> not (isNull (p.GetSetMethod())))

            if
                record.Name.EndsWith "Options"
                && not (record.IsAbstract || record.IsGenericType)
                && settable.Length > 0
            then
                header record.Name $"Copies of {record.Name} with one setting changed."
                yield! Seq.collect (setter record) settable
    ]
