// The kinds of argument for which F# values are converted, and the code that chooses a conversion from Conversions.fs.
module Kinds

type Kind =
    {
        Name: string
        /// What a conversion returns.
        Result: string
        /// The type that F# infers for an argument with no annotation.
        Default: string
    }

let private kind name result inferred =
    {
        Name = name
        Result = result
        Default = inferred
    }

let vector = kind "Vector" "Numbers" "Vec<float>"
let operand = kind "Operand" "Numbers" "float"
let matrix = kind "Matrix" "Mat" "Mat"
let normalData = kind "NormalData" "NormalData" "NormalData"
let expr = kind "Expr" "Expr" "Expr"
let private all = [ vector; operand; matrix; normalData; expr ]

/// The types that choose conversions, and for each a constraint Is<Kind> and a function to<Kind>.
let declarations: string list =
    [
        for { Name = name; Result = result } in all do
            let from = $"(^T or To{name}): (static member From: ^T * To{name} -> {result})"

            $"""
/// Chooses a conversion at compile time.
[<EditorBrowsable(EditorBrowsableState.Never)>]
type To{name}() =
    inherit {name}Sources()

[<EditorBrowsable(EditorBrowsableState.Never)>]
module {name}Conversion =
    /// A type that has such a conversion.
    type Is{name}< ^T when {from}> = ^T

    /// Applies the conversion.
    let inline to{name}< ^T when Is{name}< ^T >> (value: ^T) : {result} =
        ({from} (value, Unchecked.defaultof<To{name}>))

open {name}Conversion"""

        """
/// Lets any value reach a method that takes only expressions.
[<AutoOpen>]
module ExprOfValues =
    type Expr with
        /// The expression for a number, or for an array, list or sequence of numbers, rows or expressions.
        static member inline From< ^T when IsExpr< ^T >>(value: ^T) : Expr = toExpr value

        /// The expression itself. With one overload alone, F# would take the numbers in a list for expressions.
        static member From(value: Expr) : Expr = value"""
    ]

/// For generated code in another project.
let opens: string list =
    [ for kind in all -> $"open Mcmc.FSharp.{kind.Name}Conversion" ]

/// These must follow every generic member, or F# would settle that member's own type parameters on the defaults.
let defaults: string list =
    [
        for kind in all do
            let converted =
                if kind.Default = kind.Result then
                    "value"
                else
                    $"{kind.Name}Sources.From(value, (null: obj))"

            $"""
type To{kind.Name} with
    /// The conversion for a value whose type nothing else decides.
    static member From(value: {kind.Default}, _: To{kind.Name}) : {kind.Result} = {converted}"""
    ]
