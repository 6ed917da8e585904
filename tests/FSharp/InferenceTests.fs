/// What F# inferred with version 0.1.0, which no later overload may change.
module Mcmc.Tests.InferenceTests

// A conversion in the result of a lambda is noted, as it always was.
#nowarn "3391"

open System
open Mcmc
open Mcmc.FSharp
open Xunit

let private y = [| 1.0; 2.0 |]
let private x: Expr = Expr.op_Implicit y
let private argumentOf (_: 'Argument -> 'Result) = typeof<'Argument>

[<Fact>]
let ``A parameter with no annotation has the type that it always had`` () =
    let besideData mu = Dist.Normal(mu, y)
    let besideInt mu = Dist.Normal(mu, 1)
    let besideExpr mu = Dist.Normal(mu, x)
    let thenMeasured mu = Dist.Normal(mu, y), mu.Length
    let thenShifted mu = Dist.Normal(mu, y), mu + x
    let inFunction mu = Dist.Normal(exp mu, y)
    let inPredictor a = Dist.Normal(a + x, 1)
    let inWhere value = Expr.Where(x, value, 0.0)

    let observed data =
        fun (m: ModelBuilder) -> m.Observe("y", Dist.Normal(0, 1), data)

    let bound lower = Dist.Normal(0, 1).Truncated(lower, 1.0)
    let sum = Expr.Sum

    [
        argumentOf besideData
        argumentOf besideInt
        argumentOf besideExpr
        argumentOf thenMeasured
        argumentOf thenShifted
        argumentOf inFunction
        argumentOf inPredictor
        argumentOf inWhere
        argumentOf observed
        argumentOf bound
        argumentOf sum
    ]
    |> List.iter (equal typeof<Expr>)

    let besideFloat mu = Dist.Normal(mu, 1.0)
    let scaled mu = Dist.Normal(mu * 2.0, y)
    let density value = LogDensities.Normal(value, 0.0, 1.0)

    [ argumentOf besideFloat; argumentOf scaled; argumentOf density ]
    |> List.iter (equal typeof<float>)

    let concat parts = Expr.Concat parts
    let pick index = x.[index + 0]

    let elliptical mean =
        Kernel.EllipticalSlice(mean, Mat.Identity 2)

    equal typeof<Expr[]> (argumentOf concat)
    equal typeof<int> (argumentOf pick)
    equal typeof<Vec<float>> (argumentOf elliptical)

[<Fact>]
let ``Lambdas still learn their types from the method`` () =
    let scan =
        Expr.Scan(0.0, x, (fun previous input -> previous + input * input.Length))

    let map = Expr.Map(x, (fun v -> v.CompareTo 0.0 |> float), (fun _ -> 0.0))

    let custom =
        Expr.Custom(x, 1, (fun input output -> output[0] <- input[1]), (fun _ _ dy dx -> dx[1] <- dy[0]))

    equal [ 3; 2; 1 ] [ scan.Length; map.Length; custom.Length ]

    let whole = Lens.Identity<float>()

    let step =
        Conjugate.GammaPoisson(whole, (fun _ -> struct (2.0, 1.0)), (fun _ -> struct (3.0, 1.0)))

    let grid = Kernel.Griddy(whole, (fun s -> struct (0.0, 1.0)))
    equal 2 (Kernel.Cycle(step, grid).Parts.Count)

[<Fact>]
let ``Spans, named arguments and branches convert as they did`` () =
    let gradient = Array.zeroCreate<float> 2
    let span = ReadOnlySpan y
    LogDensities.Normal(span, 0.0, 1.0, dx = Span gradient) |> ignore
    equal [| -1.0; -2.0 |] gradient
    equal 2 (Expr.Concat(y).Length)
    equal 2 (Expr.LogAddExp(y).Length)
    equal 3 (Expr.Concat(0.0, x).Length)
    equal 1 (Rng(1L).Categorical(ReadOnlySpan [| 0.0; 1.0 |]))

    let model =
        Model.define (fun m ->
            let a = m.Sample("a", Dist.Normal(0, 1).Truncated(upper = 0.0))
            m.Factor(if y.Length > 2 then 0.0 else a))

    Assert.True(model.FindStart(Rng 1L).Scalar "a" < 0.0)

[<Fact>]
let ``A number in the first branch is converted, in a lambda and in an argument`` () =
    let flag = y.Length > 2
    let a = x[1]
    equal [ 0.0; 1.0; 3.0 ] (values (Expr.Scan(0.0, y, fun s each -> if flag then 0.0 else s + each)))
    equal [ 0.0; 1.0; 5.0 ] (values (Expr.Scan(0.0, y, y, fun s p q -> if flag then 0.0 else s + p * q)))
    equal [ 4.0 ] (values (Expr.Square(if flag then 0.0 else a)))
    equal [ 2.0 ] (values (Expr.Max((if flag then 0.0 else a), 1.0)))
    equal [ 2.0 ] (values (Expr.Where(Expr.Less((if flag then 0.0 else a), 3.0), (if flag then 0.0 else a), 1.0)))
    equal [ 2.0; 1.0 ] (values (Expr.Concat((if flag then 0.0 else a), 1.0)))
    let above = Dist.Normal(0, 1).Truncated(lower = if flag then 0.0 else a)
    equal (values (above.LogDensity 3.0)) (values (above.LogDensity(if flag then 0.0 else a + 1.0)))

[<Fact>]
let ``Several controls may be plain tuples`` () =
    let first, second = [| 1.0; 2.0; 3.0; 4.0; 6.0 |], [| 0.0; 1.0; 0.0; 2.0; 1.0 |]
    let sums = Array.map2 (+) first second
    Assert.Equal(3.5, Estimate.WithControls(sums, (first, 3.0), (second, 0.5)).Value, 9)
