module Mcmc.Tests.SurfaceTests

open System
open System.IO
open System.Reflection
open System.Text.RegularExpressions
open Microsoft.FSharp.Reflection
open Xunit

let rec private typeName (t: Type) : string =
    if FSharpType.IsFunction t then
        let domain, range = FSharpType.GetFunctionElements t
        $"({typeName domain} -> {typeName range})"
    elif t.IsGenericType then
        let arguments = t.GetGenericArguments() |> Seq.map typeName |> String.concat ", "
        $"{t.Name.Split('`')[0]}<{arguments}>"
    else
        t.Name

/// Attributes such as AutoOpen, and the counts that tell curried arguments from tupled ones, change what callers write.
let private attributes (item: MemberInfo) : string =
    let show (argument: CustomAttributeTypedArgument) =
        match argument.Value with
        | :? seq<CustomAttributeTypedArgument> as items ->
            items |> Seq.map (fun each -> string each.Value) |> String.concat " "
        | value -> string value

    item.CustomAttributes
    |> Seq.filter (fun each -> each.AttributeType.Namespace = typeof<AutoOpenAttribute>.Namespace)
    |> Seq.filter (fun each -> each.AttributeType <> typeof<CompilationMappingAttribute>)
    |> Seq.map (fun each ->
        let name = each.AttributeType.Name.Replace("Attribute", "")
        $""" [{String.Join(" ", name :: [ for argument in each.ConstructorArguments -> show argument ])}]""")
    |> Seq.sort
    |> String.concat ""

let private signature (item: MemberInfo) : string =
    match item with
    | :? MethodInfo as method ->
        let generics =
            method.GetGenericArguments() |> Seq.map typeName |> String.concat ", "

        let parameters =
            [
                for each in method.GetParameters() -> $"{each.Name}: {typeName each.ParameterType}"
            ]

        $"""{method.Name}<{generics}>({String.concat ", " parameters}): {typeName method.ReturnType}"""
            .Replace("<>", "")
    | :? PropertyInfo as property -> $"{property.Name}: {typeName property.PropertyType}"
    | other -> string other

let private surface () : string list =
    let declared =
        BindingFlags.Public
        ||| BindingFlags.Static
        ||| BindingFlags.Instance
        ||| BindingFlags.DeclaredOnly

    List.sort
        [
            for t in Assembly.Load("Mcmc.FSharp").GetExportedTypes() do
                t.FullName + attributes t

                for item in t.GetMembers declared do
                    if not (item.Name.StartsWith "get_") then
                        $"{t.FullName}.{signature item}{attributes item}"
        ]

/// What is generated follows the C# libraries, whose own records hold it.
let private isGenerated (line: string) : bool =
    Regex.IsMatch(line, @"^Mcmc\.FSharp\.(Overloads\d|To[A-Z]\w*|\w+Conversion|\w+Options|Conjugate|ExprOfValues)\b")

[<Fact>]
let ``The public surface is the one on record`` () =
    let path = Path.Combine(__SOURCE_DIRECTORY__, "Surface.txt")
    let actual = surface () |> List.filter (not << isGenerated)

    if Environment.GetEnvironmentVariable "UPDATE_SURFACE" = "1" then
        File.WriteAllText(path, String.concat "\n" actual + "\n")

    let recorded = List.ofArray (File.ReadAllLines path)

    let differences =
        [
            for line in List.except actual recorded -> "Removed or changed, which breaks users: " + line
            for line in List.except recorded actual -> "Not on record: " + line
        ]

    if not differences.IsEmpty then
        let advice =
            "If this is meant, run 'UPDATE_SURFACE=1 dotnet test tests/FSharp' and commit tests/FSharp/Surface.txt."

        Assert.Fail(String.concat "\n" (differences @ [ advice ]))
