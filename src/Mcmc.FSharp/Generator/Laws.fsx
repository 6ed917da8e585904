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

let private throwing (method: MethodInfo) (name: string) (verdict: (MethodInfo -> string) -> string) : Function =
    { ofMethod method name $"Laws.{method.Name}, which throws a LawException if the law fails or the test had no power." with
        Result = Some("unit", fun passedTo -> $"{verdict passedTo}.ThrowUnlessPassed()")
    }

/// A law that is a property or a method of what the first method returns, as the exact laws are.
let private ofResult (method: MethodInfo) (name: string) (law: MethodInfo) : Function =
    let own = law.Name.Replace("get_", "")

    let curried =
        throwing method (name + own) (fun passedTo ->
            if law.IsSpecialName then
                $".{own}"
            else
                $".{own}({passedTo law})")

    { curried with
        Parameters = curried.Parameters @ List.ofArray (law.GetParameters())
    }

let private functionsOf (method: MethodInfo) : Function list =
    let name = camelCase method.Name + suffix method

    let plain =
        if isVerdict method.ReturnType then
            [ throwing method name (fun _ -> "") ]
        else
            [
                for law in method.ReturnType.GetMethods() do
                    if isVerdict law.ReturnType then
                        ofResult method name law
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
