// The laws as curried functions that throw, and the makers of what they take.
module Laws

#load "Curried.fsx"

open System
open System.Reflection
open Arguments
open Curried

/// Tells the overloads of a law apart. It looks at no other overload, so a new one renames nothing.
let private suffix (method: MethodInfo) : string =
    let ofParameter (parameter: ParameterInfo) =
        match method.Name, parameter.Name, parameter.ParameterType with
        | _, "kernel", Generic("System.Func", _) -> "Given"
        | _, _, Generic("Mcmc.Testing.Generative", _) -> "Generative"
        | "Check", "reference", _ -> "On"
        | "Check", "references", _ -> "OnAll"
        | "Conditional", _, Generic("System.Func", [ _; _; _; _ ]) -> "Each"
        | "Jacobian", _, Generic("Mcmc.Bijection", [ Generic("Mcmc.Vec", _); _ ]) -> "Vector"
        | _ -> ""

    method.GetParameters() |> Seq.map ofParameter |> String.concat ""

let private isVerdict (t: Type) = t.Name = "Verdict"

let private throwing (method: MethodInfo) (name: string) (verdict: string) : Function =
    { ofMethod method name $"Laws.{method.Name}{verdict}, which throws a LawException if the law fails." with
        Result = Some("unit", $"{verdict}.ThrowIfFailed()")
    }

let private functionsOf (method: MethodInfo) : Function list =
    let name = camelCase method.Name + suffix method

    let plain =
        if isVerdict method.ReturnType then
            [ throwing method name "" ]
        else
            [
                for property in method.ReturnType.GetProperties() do
                    if isVerdict property.PropertyType then
                        throwing method (name + property.Name) $".{property.Name}"
            ]

    let withOptions (law: Function) (options: ParameterInfo) =
        { law with
            Name = law.Name + "With"
            Parameters = options :: law.Parameters
        }

    [
        for law in plain do
            law

            for parameter in method.GetParameters() do
                if parameter.Name = "options" then
                    withOptions law parameter
    ]

let generate (types: Type list) : string list =
    let methodsOf (name: string) =
        staticMethods (types |> List.find (fun t -> t.Name = name))

    let maker (owner: string) (method: string) (name: string) =
        let generic =
            methodsOf owner |> List.find (fun m -> m.Name = method && m.IsGenericMethod)

        write (ofMethod generic name $"{owner}.{method}, on F# functions.")

    [
        header "Laws" "The laws, as functions that fail a test. Those that end in With take options first."
        yield!
            methodsOf "Laws"
            |> List.collect functionsOf
            |> List.distinctBy _.Name
            |> List.collect write
        header "Reference" "Makes targets that have exact draws."
        yield! maker "Reference" "Of" "create"
        yield! maker "Reference" "Finite" "finite"
        header "Generative" "Makes models from a prior, a simulator and a posterior."
        yield! maker "Generative" "Of" "create"
    ]
