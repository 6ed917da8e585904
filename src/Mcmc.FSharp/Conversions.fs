// What each kind of argument may be made from. The generated overloads choose among these methods at compile time.
// The second parameter only ranks them: Generator/Kinds.fsx adds one that comes first, for a value of unknown type.
// Until then no one method of a class may be F#'s best guess for such a value, or the generated code fails to compile.
namespace Mcmc.FSharp.Conversions

open System
open System.Globalization
open System.Reflection
open System.Runtime.CompilerServices
open Mcmc

/// A float, an int, a bool or the like, with or without units.
type Number<'T when 'T: struct and 'T :> IConvertible> = 'T

module internal Floats =
    let ofNumber<'T when Number<'T>> (value: 'T) : float =
        if typeof<'T>.Equals typeof<char> then
            invalidArg (nameof value) "Numbers are needed here, but this is text."

        value.ToDouble CultureInfo.InvariantCulture

    /// Units are erased, so an array of floats that has them is not copied.
    let ofSeq<'T when Number<'T>> (values: seq<'T>) : float[] =
        match box values with
        | null -> nullArg (nameof values)
        | :? (float[]) as floats -> floats
        | :? ('T[]) as numbers -> Array.map ofNumber numbers
        | _ -> [| for value in values -> ofNumber value |]

    let ofRows<'Row, 'T when 'Row :> seq<'T> and Number<'T>> (rows: seq<'Row>) : Mat =
        let rows = [| for row in rows -> ofSeq row |]
        let columns = if rows.Length = 0 then 0 else rows[0].Length

        match rows |> Array.tryFindIndex (fun row -> row.Length <> columns) with
        | Some odd -> invalidArg (nameof rows) $"Row 0 has {columns} numbers, but row {odd} has {rows[odd].Length}."
        | None -> Mat(rows.Length, columns, ReadOnlySpan(Array.concat rows))

    let ofGrid<'T when Number<'T>> (grid: 'T[,]) : Mat = Mat.From(Array2D.map ofNumber grid)

/// Numbers on their way to a span or an Operand, which generic code cannot return.
[<Struct; NoEquality; NoComparison>]
type Numbers =
    internal
    | Scalar of value: float
    | InArray of array: float[]
    | InVec of vector: Vec<float>

    /// The numbers, without a copy.
    member this.Span: ReadOnlySpan<float> =
        match this with
        | Scalar value -> ReadOnlySpan [| value |]
        | InArray array -> ReadOnlySpan array
        | InVec vector -> vector.Span

    /// The numbers as an argument of a density, without a copy.
    member this.Operand: Operand =
        match this with
        | Scalar value -> Operand value
        | _ -> Operand this.Span

    /// The numbers as an immutable vector.
    member this.Vec: Vec<float> =
        match this with
        | InVec vector -> vector
        | _ -> Vec.Of<float> this.Span

/// Converts a single number.
[<AutoOpen>]
module FloatConversion =
    /// The number as a plain float.
    let toFloat<'T when Number<'T>> (value: 'T) : float = Floats.ofNumber value

/// What may stand for a span or a vector of floats.
type VectorSources() =
    /// A vector of numbers.
    static member From<'T when Number<'T>>(values: Vec<'T>, _: obj) : Numbers =
        if typeof<'T>.Equals typeof<float> then
            InVec(Unsafe.BitCast<Vec<'T>, Vec<float>> values)
        else
            InArray(Floats.ofSeq values)

    /// An array of numbers.
    static member From<'T when Number<'T>>(values: 'T[], _: obj) : Numbers = InArray(Floats.ofSeq values)

    /// A list or any other sequence of numbers.
    static member From<'T when Number<'T>>(values: seq<'T>, _: obj) : Numbers = InArray(Floats.ofSeq values)

/// What may stand for an argument of a log density.
type OperandSources() =
    inherit VectorSources()

    /// One number for every element.
    static member From<'T when Number<'T>>(value: 'T, _: obj) : Numbers = Scalar(Floats.ofNumber value)

/// What may stand for a matrix.
type MatrixSources() =
    /// A two-dimensional array of numbers.
    static member From<'T when Number<'T>>(grid: 'T[,], _: obj) : Mat = Floats.ofGrid grid

    /// A sequence of rows.
    static member From<'Row, 'T when 'Row :> seq<'T> and Number<'T>>(rows: seq<'Row>, _: obj) : Mat = Floats.ofRows rows

/// What may stand for the summary of normal data.
type NormalDataSources() =
    /// A summary, as it is.
    static member From(data: NormalData, _: obj) : NormalData = data

    /// A point in each row.
    static member From(points: Mat, _: obj) : NormalData = NormalData.Of points

    /// A sequence of values.
    static member From<'T when Number<'T>>(values: seq<'T>, _: obj) : NormalData =
        NormalData.Of(ReadOnlySpan(Floats.ofSeq values))

    /// A sequence of points.
    static member From<'Row, 'T when 'Row :> seq<'T> and Number<'T>>(points: seq<'Row>, _: obj) : NormalData =
        NormalData.Of(Floats.ofRows points)

/// What may stand for an expression.
type ExprSources() =
    /// A constant matrix.
    static member From(matrix: Mat, _: obj) : Expr = Expr.op_Implicit matrix

    /// A constant number.
    static member From<'T when Number<'T>>(value: 'T, _: obj) : Expr =
        Expr.op_Implicit (Floats.ofNumber value)

    /// A constant vector.
    static member From<'T when Number<'T>>(values: seq<'T>, _: obj) : Expr = Expr.op_Implicit (Floats.ofSeq values)

    /// A constant vector with gaps: None is NaN.
    static member From<'T when Number<'T>>(values: seq<'T option>, _: obj) : Expr =
        Expr.op_Implicit
            [|
                for value in values -> value |> Option.map Floats.ofNumber |> Option.defaultValue nan
            |]

    /// A constant matrix.
    static member From<'T when Number<'T>>(grid: 'T[,], _: obj) : Expr = Expr.op_Implicit (Floats.ofGrid grid)

    /// A constant matrix, from its rows.
    static member From<'Row, 'T when 'Row :> seq<'T> and Number<'T>>(rows: seq<'Row>, _: obj) : Expr =
        Expr.op_Implicit (Floats.ofRows rows)

    /// The vector of these numbers, or the matrix of these rows.
    static member From(parts: seq<Expr>, _: obj) : Expr =
        let parts = Array.ofSeq parts

        match parts |> Array.distinctBy (fun part -> part.Rank, part.Length) with
        | [| first |] when first.Rank = 0 -> Expr.Concat parts
        | [| first |] when first.Rank = 1 -> (Expr.Concat parts).Reshape(parts.Length, first.Length)
        | _ ->
            invalidArg
                (nameof parts)
                "A list of expressions must hold numbers, or vectors of one length. Expr.Concat joins others."

/// Copies a C# record, on which F# cannot use 'with'.
module Copy =
    let private clone =
        typeof<obj>.GetMethod("MemberwiseClone", BindingFlags.NonPublic ||| BindingFlags.Instance)

    /// A copy of the record with one property changed.
    let change (property: string) (value: 'Value) (record: 'Record) : 'Record =
        let copy = clone.Invoke(record, null)
        let setter = typeof<'Record>.GetProperty(property).SetMethod

        setter.Invoke(copy, BindingFlags.DoNotWrapExceptions, null, [| box value |], null)
        |> ignore

        unbox copy
