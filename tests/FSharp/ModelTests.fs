module Mcmc.Tests.ModelTests

// F# warns where it converts the 1 in z = 1, but not that the test is of no use.
#nowarn "3391"

open System
open Mcmc
open Mcmc.FSharp
open Xunit

let private valueAt (x: float) (formula: Expr -> Expr) =
    ExprFunction.Of(1, fun v -> formula v[0]).Evaluate(ReadOnlySpan [| x |])
    |> List.ofSeq

[<Fact>]
let ``Expressions take the arithmetic of floats`` () =
    let agree (expected: float) formula =
        Assert.Equal(expected, List.exactlyOne (valueAt 1.5 formula), 12)

    agree (exp -1.5 + 2.0 * log 1.5 - sqrt 1.5 / 3.0) (fun x -> exp -x + 2.0 * log x - sqrt x / 3.0)
    agree (1.5 ** 2.0 + 1.5 ** 1.5 + 1.0 / 1.5) (fun x -> x ** 2.0 + x ** x + 1.0 / x)
    agree (0.5 * tanh 1.5 + sin 1.5 * cos 1.5) (fun x -> abs (1.0 - x) * tanh x + sin x * cos x)

[<Fact>]
let ``Arrays and ints go where numbers do`` () =
    let data = [| 1.0; 2.0 |]
    let rows = array2D [ data ]
    equal [ 4.0; 8.0 ] (valueAt 3.0 (fun x -> data * x + data))
    equal [ 12.5 ] (valueAt 3.0 (fun x -> 2 * x + x * x - 1 - x / 2))
    equal [ 6.0; 3.0; 6.0 ] (valueAt 3.0 (fun x -> (x * data)[[| 1; 0; 1 |]]))
    equal [ 15.0 ] (valueAt 3.0 (fun x -> Expr.Dot(rows, x * data)))
    equal [ 7.0 ] (valueAt 3.0 (fun x -> Expr.Where(Expr.Less(x, 4), 7, x)))

[<Fact>]
let ``Vectors and expressions are sliced as arrays are`` () =
    let data = [| 1.0; 2.0; 3.0 |]
    equal [ 4.0; 6.0 ] (valueAt 2.0 (fun x -> (x * data)[1..]))
    equal [ 2.0; 4.0 ] (valueAt 2.0 (fun x -> (x * data)[..1]))

    for first, last in List.allPairs [ -1 .. 4 ] [ -2 .. 4 ] do
        equal data[first..last] (Vec.toArray (Vec.ofArray data).[first..last])

    equal [ 2; 3 ] (Vec.toList (Vec.ofList [ 1; 2; 3 ]).[1..])

[<Fact>]
let ``Floats, ints and bools are observed alike`` () =
    let draws (observe: ModelBuilder -> Dist -> unit) =
        Model.define (fun m -> observe m (Dist.Bernoulli(m.Sample("p", Dist.Beta(1, 1)))))
        |> Model.sample (RunOptions(Chains = 1, Warmup = 10, Draws = 10))
        |> Trace.column "p"

    let expected = draws (fun m dist -> m.Observe(dist, [| 1.0; 1.0; 0.0 |]))
    equal expected (draws (fun m dist -> m.Observe(dist, [ 1; 1; 0 ])))
    equal expected (draws (fun m dist -> m.Observe(dist, [| true; true; false |])))

[<Fact>]
let ``A table takes names one by one or as a list`` () =
    let path = IO.Path.GetTempFileName()
    IO.File.WriteAllText(path, "a,b\n1,2\n")
    let table = Table.Read path
    IO.File.Delete path
    equal (array2D [ [ 2.0; 1.0 ] ]) (table.Matrix("b", "a").ToArray())
    equal (table.Matrix "b") (table.Matrix [ "b" ])

[<Fact>]
let ``A model is sampled with its own kernel or a hybrid`` () =
    let model =
        Model.define (fun m ->
            let rate = m.Sample("rate", Dist.Gamma(2, 1))
            let mean = m.Sample("mean", Dist.Normal(0, sqrt 1.0))
            m.Observe(Dist.Poisson rate, [| 3; 4 |])
            m.Observe(Dist.Normal(mean, [| 1.0; 1.0 |] |> Array.map sqrt), [ 1.0; 2.0 ]))

    let hybrid =
        Transition.cycle
            [
                Transition.nuts |> Transition.within (model |> Model.block [ "mean" ])
                Transition.slice |> Transition.within (model.Scalar "rate")
            ]

    let options = RunOptions(Warmup = 200, Draws = 500, Seed = 1)

    for fit in [ model |> Model.sample options; model |> Model.sampleWith hybrid options ] do
        close 3.0 (fit |> Trace.mean _.Scalar("rate"))
        close 1.0 (fit |> Trace.mean _.Scalar("mean"))

[<Fact>]
let ``The overloads pass their arguments on in order`` () =
    let expected =
        LogDensities.StudentT(Operand 0.5, Operand 3.0, Operand 1.0, Operand 2.0)

    equal expected (LogDensities.StudentT(0.5, 3, 1, sqrt 4.0))
    Assert.Equal(expected, LogDensities.StudentT([| 0.5 |], 3, 1, 2), 12)
    Assert.Equal(expected, List.exactlyOne (valueAt 0.5 (Dist.StudentT(3.0, 1.0, sqrt 4.0).LogDensity)), 12)

[<Fact>]
let ``A branch on a parameter is refused by its name`` () =
    let define (mean: Expr -> Expr -> Expr) =
        Model.define (fun m ->
            let z, w = m.Sample("z", Dist.Bernoulli 0.5), m.Sample("w", Dist.Bernoulli 0.5, 2)
            m.Observe(Dist.Normal(mean z w, 1), [ 5.0; 5.1 ]))

    let refused (names: string) (holds: Expr -> Expr -> bool) =
        let error =
            Assert.Throws<System.ArgumentException>(fun () ->
                define (fun z w -> if holds z w then 5.0 else 0.0) |> ignore)

        Assert.Contains(names, error.Message)
        Assert.Contains("Expr.Where", error.Message)

    refused "'z'" (fun z _ -> z = 1)
    refused "'z'" (fun z _ -> z <> 0.0)
    refused "'z'" (fun z _ -> z.Equals 1)
    refused "'w'" (fun _ w -> Expr.Sum w = 2)
    refused "'z' and 'w'" (fun z w -> z = w[0])
    refused "'z'" (fun z _ -> List.contains z [ Expr.One ])

    let fit =
        define (fun z _ -> Expr.Where(Expr.Equal(z, 1), 5, 0)) |> Model.sample short

    equal 1.0 (fit |> Trace.probability (fun point -> point.Scalar "z" = 1.0)).Value

[<Fact>]
let ``Data and continuous parameters can still be compared`` () =
    Model.define (fun m ->
        let a, b = m.Sample("a", Dist.Normal(0, 1)), m.Sample("b", Dist.Normal(0, 1))
        equal 1 (List.findIndex ((=) b) [ a; b ])
        let data = Expr.Concat [ 1; 2 ]
        equal [ true; false ] [ for i in 0..1 -> data[i] = 1 ])
    |> ignore

[<Fact>]
let ``A defined target refuses a branch by the name of the field`` () =
    let label = Lens.field <@ fun (s: {| Label: int |}) -> s.Label @>
    let target = Target.define (fun s -> if s[label] = 1 then Expr.One else Expr.Zero)

    let error =
        Assert.Throws<System.ArgumentException>(fun () -> target.LogDensity {| Label = 1 |} |> ignore)

    Assert.Contains("'Label'", error.Message)
