// Curried modules for the conjugate steps and the records of options.
module Curried

#load "Arguments.fsx"

open System
open System.Reflection
open Arguments

let header (name: string) (summary: string) : string =
    $"\n/// {summary}\n[<RequireQualifiedAccess>]\nmodule {name} ="

let camelCase (name: string) : string =
    name[..0].ToLowerInvariant() + name[1..]

let staticMethods (owner: Type) : MethodInfo list =
    owner.GetMethods(BindingFlags.Public ||| BindingFlags.Static)
    |> List.ofArray
    |> List.sortBy _.MetadataToken

/// A curried function that calls a static method.
type Function =
    {
        Method: MethodInfo
        Name: string
        Summary: string
        Parameters: ParameterInfo list
        /// The type to return in place of the method's, and the code after the call, given the arguments for any method.
        Result: (string * ((MethodInfo -> string) -> string)) option
    }

let ofMethod (method: MethodInfo) (name: string) (summary: string) : Function =
    {
        Method = method
        Name = name
        Summary = summary
        Parameters =
            [
                for p in method.GetParameters() do
                    if not p.IsOptional then
                        p
            ]
        Result = None
    }

let write (curried: Function) : string list =
    let method = curried.Method
    let signature = Signature(method.GetGenericArguments())

    let arguments =
        [
            for p in curried.Parameters ->
                p, defaultArg (signature.AdaptWithFunctions p.ParameterType) (unchanged p.ParameterType)
        ]

    let pass (p: ParameterInfo, argument: Argument) =
        (if p.IsOptional then $"{p.Name} = " else "") + argument.Convert $"``{p.Name}``"

    let declared =
        String.concat " " [ for p, argument in arguments -> $"(``{p.Name}``: {argument.Type})" ]

    let passedTo (callee: MethodInfo) =
        arguments
        |> List.filter (fun (p, _) -> p.Member.Equals callee)
        |> List.sortBy (fst >> _.Position)
        |> List.map pass
        |> String.concat ", "

    let result, ending =
        match curried.Result with
        | Some(result, ending) -> result, ending passedTo
        | None -> typeName method.ReturnType, ""

    [
        $"    /// {curried.Summary}"
        $"    let inline {curried.Name}{signature.TypeParameters} {declared} : {result} ="
        $"        {typeName method.DeclaringType}.{method.Name}({passedTo method}){ending}"
    ]

let private conjugateStep (method: MethodInfo) : string list =
    let takesIndex (p: ParameterInfo) =
        match p.ParameterType with
        | Generic("System.Func", [ _; index; _ ]) -> index = typeof<int>
        | _ -> false

    let hasNamesake =
        method.DeclaringType.GetMethods()
        |> Seq.exists (fun other -> other <> method && other.Name = method.Name)

    let suffix, scope =
        if hasNamesake && Array.exists takesIndex (method.GetParameters()) then
            "Each", " on each element of a vector"
        else
            "", ""

    let summary = $"Conjugate.{method.Name}{scope}, on plain tuples, arrays and lists."
    write (ofMethod method (camelCase method.Name + suffix) summary)

let conjugate (types: Type list) : string list =
    let owner = types |> List.find (fun t -> t.Name = "Conjugate")

    header
        owner.Name
        "Exact Gibbs steps, each from a lens, a function that gives the prior, and one that gives the data."
    :: List.collect conjugateStep (staticMethods owner)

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
