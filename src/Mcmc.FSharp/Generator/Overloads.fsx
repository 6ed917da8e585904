// An overload of each C# method that takes vectors, matrices or expressions, which takes F#'s own values in their place.
module Overloads

#load "Arguments.fsx"

open System
open System.Reflection
open System.Runtime.CompilerServices
open System.Runtime.InteropServices
open Arguments

/// With a second overload F# no longer converts the first branch of `if flag then 0.0 else x`, in an argument or a lambda.
/// These take numbers and had no second overload in version 0.1.0, so they never get one. Lists reach them by Expr.From.
let private leftAlone =
    set
        [
            for owner, names in
                [
                    "ModelBuilder", "Factor Record"
                    // Nor would it take plain tuples for several controls.
                    "Estimate", "WithControls"
                    "Dist", "Censored Lkj LogDensity Truncated"
                    "Expr", "Custom Equal Less LessOrEqual Map Max Min Scan Where"
                    "Expr", "Abs Atan Cos Exp Expm1 Floor Log Log1p Log1pExp LogGamma Logit"
                    "Expr", "NormalLogCdf Sigmoid Sin Sqrt Square Tan Tanh"
                ] do
                for name in names.Split ' ' -> $"{owner}.{name}"
        ]

let private isDelegate (t: Type) = t.IsSubclassOf typeof<Delegate>

let private isParamArray (parameter: ParameterInfo) =
    parameter.IsDefined typeof<ParamArrayAttribute>

/// Whether the number of arguments may fail to tell this method from another of its name.
let private isOverloaded (method: MethodBase) =
    let counts (each: MethodBase) =
        let parameters = each.GetParameters()
        let required = parameters |> Array.filter (fun p -> not p.IsOptional)
        set [ required.Length .. parameters.Length ]

    method.DeclaringType.GetMethods()
    |> Seq.filter (fun other -> not (other.Equals method) && other.Name = method.Name)
    |> Seq.exists (fun other -> not (Set.intersect (counts other) (counts method)).IsEmpty)

let private isEligible (method: MethodInfo) =
    let types = method.GetParameters() |> Array.map _.ParameterType

    let isConstrained (t: Type) =
        t.GetGenericParameterConstraints().Length > 0
        || t.GenericParameterAttributes <> GenericParameterAttributes.None

    // F# infers the types in a generic lambda only where there is no choice of overload.
    let guidesLambdas =
        method.IsGenericMethod
        && Array.exists isDelegate types
        && not (isOverloaded method)

    not (method.IsSpecialName || method.Name = "Equals" || method.Name.StartsWith "op_")
    && not (leftAlone.Contains $"{method.DeclaringType.Name}.{method.Name}")
    && not (Array.exists isConstrained (method.GetGenericArguments()))
    && not (types |> Array.exists _.IsByRef)
    && not guidesLambdas

let private returnsTuple (t: Type) =
    match t with
    | Generic("System.Func", parts) -> (List.last parts).Name.StartsWith "ValueTuple"
    | _ -> false

/// Parameters as they are declared, with the code that passes them on.
type private Passing =
    {
        Declared: string
        Passed: string
        IsAdapted: bool
    }

let private pass (adapt: Type -> Argument option) (parameter: ParameterInfo) : Passing =
    let name, t = $"``{parameter.Name}``", parameter.ParameterType
    let isOptional = parameter.IsOptional && not t.IsByRefLike
    let inner = if isOptional then Nullable.GetUnderlyingType t else null
    let t = if isNull inner then t else inner
    let adapted = adapt t
    let argument = defaultArg adapted (unchanged t)

    let declared, passed =
        if isOptional then
            $"?{name}: {argument.Type}", $"""?{name} = Option.map (fun given -> {argument.Convert "given"}) {name}"""
        elif parameter.IsOptional then
            $"[<{typeof<OptionalAttribute>.FullName}>] {name}: {argument.Type}", argument.Convert name
        elif isParamArray parameter && adapted.IsNone then
            $"[<System.ParamArray>] {name}: {argument.Type}", name
        else
            $"{name}: {argument.Type}", argument.Convert name

    {
        Declared = declared
        Passed = passed
        IsAdapted = adapted.IsSome
    }

/// One argument for a params array. Several get no overload, for the reason given at leftAlone.
let private single (adapt: Type -> Argument option) (parameter: ParameterInfo) : Passing =
    let item = (adapt (parameter.ParameterType.GetElementType())).Value

    {
        Declared = $"item: {item.Type}"
        Passed = $"""[| {item.Convert "item"} |]"""
        IsAdapted = true
    }

/// The ways in which the last parameter is offered. A params array is taken as a list, and as it was.
let private endings (last: ParameterInfo) =
    let listOfExprs _ =
        pass (fun _ ->
            Some
                {
                    Type = "seq<Expr>"
                    Convert = sprintf "(Array.ofSeq %s)"
                })

    match last.ParameterType with
    | Generic("[]", [ Generic("Mcmc.Expr", _) ]) when isParamArray last -> [ single; listOfExprs ]
    | _ when isParamArray last -> [ pass; (fun _ -> pass (fun _ -> None)) ]
    | _ -> [ pass ]

/// The start of the member's declaration, the code that it calls, and the type that it returns.
let private outline (method: MethodBase) : string * string * string =
    let owner = typeName method.DeclaringType

    match method with
    | :? MethodInfo as method ->
        let result =
            if method.ReturnType = typeof<Void> then
                "unit"
            else
                typeName method.ReturnType

        if method.IsStatic then
            $"static member inline {method.Name}", $"{owner}.{method.Name}", result
        else
            $"member inline this.{method.Name}", $"this.{method.Name}", result
    // F# cannot add a constructor to a type.
    | _ -> "static member inline Create", $"new {owner}", owner

let private overloadsOf (method: MethodBase) : string list =
    let parameters = List.ofArray (method.GetParameters())

    let adaptsFunctions =
        isOverloaded method
        && parameters |> List.exists (_.ParameterType >> returnsTuple)

    // A function alone earns no overload, which would cost its lambda the type that it is to return.
    let takesValues =
        parameters
        |> List.exists (fun p -> (Signature [||]).Adapt(p.ParameterType).IsSome)

    [
        for ending in parameters |> List.tryLast |> Option.toList |> List.collect endings do
            let signature =
                Signature(
                    if method.IsGenericMethod then
                        method.GetGenericArguments()
                    else
                        [||]
                )

            let adapt t =
                if adaptsFunctions then signature.AdaptWithFunctions t
                elif takesValues then signature.AdaptWithResults t
                else None

            let way i =
                if i = parameters.Length - 1 then ending else pass

            let passings = parameters |> List.mapi (fun i parameter -> way i adapt parameter)

            if passings |> List.exists _.IsAdapted then
                let declared = passings |> Seq.map _.Declared |> String.concat ", "
                let passed = passings |> Seq.map _.Passed |> String.concat ", "
                let head, call, result = outline method
                $"{head}{signature.TypeParameters}({declared}) : {result} = {call}({passed})"
    ]

let private extension = typeof<ExtensionAttribute>.FullName

/// An extension method, unless its overload would extend every list.
let private extendsOurType (method: MethodBase) : bool =
    method.IsDefined typeof<ExtensionAttribute>
    && (Signature [||]).Adapt((Array.head (method.GetParameters())).ParameterType).IsNone

/// A module for each overload of a name: those that differ only in their constraints cannot share one.
let generate (types: Type list) : string list =
    let declared =
        BindingFlags.Public
        ||| BindingFlags.Static
        ||| BindingFlags.Instance
        ||| BindingFlags.DeclaredOnly

    let methodsOf (owner: Type) : MethodBase list =
        [
            for method in owner.GetMethods declared do
                if isEligible method then
                    method

            if
                not (
                    owner.IsAbstract
                    || owner.IsByRefLike
                    || owner.IsDefined typeof<RequiredMemberAttribute>
                )
            then
                for constructor in owner.GetConstructors() do
                    constructor
        ]

    let members =
        [
            for owner in types do
                if not (owner.IsGenericType || owner.IsInterface || isDelegate owner) then
                    for _, methods in methodsOf owner |> List.groupBy _.Name do
                        let overloads =
                            [
                                for method in methods do
                                    for code in overloadsOf method -> method, code
                            ]

                        for rank, (method, code) in List.indexed overloads do
                            rank, $"type {typeName owner} with", code

                            if extendsOurType method then
                                rank, $"[<{extension}>]\n    type {owner.Name}Extensions =", $"[<{extension}>] {code}"
        ]

    [
        for rank, ofRank in members |> List.groupBy (fun (rank, _, _) -> rank) do
            $"\n/// Lets methods take F#'s own values.\n[<AutoOpen>]\nmodule Overloads{rank + 1} ="

            for heading, ofOwner in ofRank |> List.groupBy (fun (_, heading, _) -> heading) do
                "    " + heading

                for _, _, code in ofOwner do
                    "        /// The same, on arrays, lists or sequences of floats or ints, with or without units."
                    "        " + code
    ]
