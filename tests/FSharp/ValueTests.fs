/// F#'s own values, where C# takes a span, a vector, a matrix or an expression.
module Mcmc.Tests.ValueTests

open System
open Mcmc
open Mcmc.FSharp
open Xunit

[<Measure>]
type private cm

let private allEqual (items: 'T list) = items |> List.iter (equal items.Head)

[<Fact>]
let ``Draws take arrays, lists and sequences, in place or piped`` () =
    let rng () = Rng 7L

    allEqual
        [
            rng().Dirichlet(ReadOnlySpan [| 1.0; 3.0 |])
            rng().Dirichlet [| 1.0; 3.0 |]
            rng().Dirichlet [ 1; 3 ]
            rng().Dirichlet([ 0.0; 2.0 ] |> Seq.map ((+) 1.0))
            [ 1.0; 3.0 ] |> rng().Dirichlet
            rng().Dirichlet(ResizeArray [ 1.0<cm>; 3.0<cm> ])
            rng().Dirichlet(Vec.ofList [ 1; 3 ])
        ]

    equal 2 (rng().Categorical [| 0.0; 0.0; 0.7 |])
    equal [| 1; 1 |] (Direct.Resample([ 0; 1 ], 2, Resampling.Systematic, rng ()))

    allEqual
        [
            rng().MultivariateNormal(Vec.Of(1.0, 2.0), Mat(2, 2, ReadOnlySpan [| 2.0; 1.0; 1.0; 3.0 |]))
            rng().MultivariateNormal([ 1; 2 ], [ [ 2; 1 ]; [ 1; 3 ] ])
            rng().MultivariateNormal([| 1.0; 2.0 |], array2D [ [ 2.0; 1.0 ]; [ 1.0; 3.0 ] ])
        ]

[<Fact>]
let ``Densities take counts, lists and units, and infer floats`` () =
    let y, counts = [| 1.0; 2.0 |], [| 1; 2 |]
    let target = Target.create (fun mu -> LogDensities.Normal(y, mu, 1.0))
    let spread = Target.create (fun sd -> LogDensities.Normal(counts, 0.5, sd))

    allEqual
        [
            LogDensities.Normal(Operand(ReadOnlySpan y), Operand 0.5, Operand 1.0)
            target.LogDensity 0.5
            spread.LogDensity 1.0
            LogDensities.Normal([ 1.0<cm>; 2.0<cm> ], 0.5<cm>, 1.0<cm>)
            LogDensities.Normal(Vec.ofArray y, 0.5<cm>, 1)
        ]

    equal (LogDensities.Poisson(y, 3.0)) (LogDensities.Poisson(counts, 3.0))
    equal (LogDensities.Bernoulli([| 1.0; 0.0 |], 0.2)) (LogDensities.Bernoulli([ true; false ], 0.2))
    Assert.Equal(log 0.75, LogDensities.Categorical(1, [ 1; 3 ]), 12)
    Assert.Equal(log 2.0, Special.LogSumExp [ 0; 0 ], 12)

    let gradient = [| 0.0 |]
    LogDensities.Normal([ 1; 2 ], 0.5, 1.0, dMean = Span gradient) |> ignore
    equal [| 2.0 |] gradient

[<Fact>]
let ``Floats reach a density with no copy`` () =
    let array, vector = Array.create 1000 1.0, Vec.init 1000 float

    let target =
        Target.create (fun mu -> LogDensities.Normal(array, mu, 1.0) + LogDensities.Normal(vector, mu, 1.0))

    target.LogDensity 0.0 |> ignore
    let before = GC.GetAllocatedBytesForCurrentThread()
    target.LogDensity 1.0 |> ignore
    Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0L, 500L)

[<Fact>]
let ``Expressions take lists of numbers and of expressions`` () =
    let x = Expr.Concat [ 10; 20; 30 ]
    equal [ 30.0; 10.0 ] (values x[[ 2; 0 ]])
    equal [ 20.0; 30.0 ] (values x[seq { 1..2 }])
    equal [ 10.0; 10.0; 20.0; 30.0 ] (values (Expr.Concat [ x[0]; x ]))
    equal [ 0.0; 1.0; 10.0 ] (values (Expr.Concat(Expr.From [ 0; 1 ], x[0])))
    equal [ 40.0 ] (values (Expr.Sum [ x[0]; x[2] ]))
    equal [ 70.0 ] (values (Expr.Dot(x, [ 1.0<cm>; 0.0<cm>; 2.0<cm> ])))
    equal [ 10.0; 50.0 ] (values (Expr.Dot(array2D [ [ 1.0; 0.0; 0.0 ]; [ 0.0; 1.0; 1.0 ] ], x)))
    equal [ 60.0; 120.0 ] (values (Expr.Dot([ x; 2.0 * x ], [ 1; 1; 1 ])))
    equal [ 0.0; 1.0; 3.0; 6.0 ] (values (Expr.Scan(0, Expr.From [ 1; 2; 3 ], fun sum next -> sum + next)))

[<Fact>]
let ``Distributions and observations take them too`` () =
    let logDensity (observe: ModelBuilder -> Expr -> unit) =
        let model = Model.define (fun m -> observe m (m.Sample("mu", Dist.Normal(0, 1))))
        model.LogDensity(model.DrawPrior(Rng 1L))

    let y, sd = [| 1.0; 2.0 |], [| 3.0; 4.0 |]

    allEqual
        [
            logDensity (fun m mu -> m.Observe("y", Dist.Normal(mu, sd), y))
            logDensity (fun m mu -> m.Observe("y", Dist.Normal(mu, [ 3.0; 4.0 ]), [ 1.0; 2.0 ]))
            logDensity (fun m mu -> m.Observe(Dist.Normal(mu, [ 3; 4 ]), [ 1.0<cm>; 2.0<cm> ]))
            logDensity (fun m mu -> m.Observe(Dist.Normal(mu, sd |> Seq.map ((*) 1.0<cm>)), seq { 1..2 }))
        ]

    let logAt (x: float) (dist: Dist) = values (dist.LogDensity x)

    equal
        (logAt 1.0 (Dist.Normal(0, 1).Truncated(upper = 2.0)))
        (logAt 1.0 (Dist.Normal(0, 1).Truncated(upper = Expr.From 2.0<cm>)))

    let near, far = Dist.Normal(0, 1), Dist.Normal(3, 1)

    equal
        (logAt 1.0 (Dist.Mixture([| 0.25; 0.75 |], near, far)))
        (logAt 1.0 (Dist.Mixture([ 0.25; 0.75 ], [ near; far ])))

[<Fact>]
let ``What is no vector or matrix of numbers is refused in words`` () =
    let refusal (make: unit -> Expr) =
        Assert.Throws<ArgumentException>(make >> ignore).Message

    let x = Expr.Concat [ 1; 2 ]
    Assert.Contains("row 1 has 1", refusal (fun () -> Expr.Sum [ [ 1; 2 ]; [ 3 ] ]))
    Assert.Contains("Expr.Concat", refusal (fun () -> Expr.Sum [ x; x[0] ]))
    Assert.Contains("text", refusal (fun () -> Expr.Sum "12"))

[<Fact>]
let ``Options are copied with changes`` () =
    let options = RunOptions(Chains = 2, Seed = 1)
    equal (RunOptions(Chains = 2, Seed = 2, Draws = 5)) (options |> RunOptions.withSeed 2 |> RunOptions.withDraws 5)
    equal 1L options.Seed
    equal (NutsOptions(StepSize = 0.5)) (NutsOptions() |> NutsOptions.withStepSize 0.5)
    equal (Vec.Of(0.5, 1.0)) (TemperingOptions() |> TemperingOptions.withPowers [ 0.5; 1.0 ]).Powers

[<Fact>]
let ``Conjugate steps on plain tuples draw as those on struct tuples do`` () =
    let draws (start: 'State) (kernel: Transition<'State>) =
        Sampler.stream (Target.create (fun _ -> 0.0)) kernel start (RunOptions(Warmup = 0, Draws = 3))
        |> List.ofSeq

    let rate = Lens.Identity<float>()

    [
        Conjugate.GammaPoisson(rate, (fun _ -> struct (2.0, 1.0)), (fun _ -> struct (7.0, 3.0)))
        Conjugate.GammaPoisson(rate, (fun _ -> 2.0, 1.0), (fun _ -> 7, 3))
        Conjugate.gammaPoisson rate (fun _ -> 2.0, 1.0) (fun _ -> List.sum [ 3; 4 ], 3)
    ]
    |> List.map (draws 1.0)
    |> allEqual

    let means, groups = Lens.Identity<Vec<float>>(), [| [ 1.0; 2.0 ]; [ 5.0 ] |]

    [
        Conjugate.NormalMean(means, (fun _ _ -> struct (0.0, 9.0)), (fun _ k -> struct (NormalData.Of groups[k], 1.0)))
        Conjugate.normalMeanEach means (fun _ _ -> 0, 9) (fun _ k -> groups[k], 1.0)
    ]
    |> List.map (draws (Vec.Of(0.0, 0.0)))
    |> allEqual

    let both = Lens.Identity<Vec<float> * float>()
    let prior _ = [ 0.0 ], [ [ 1.0 ] ], 2.0, 1.0

    let regression =
        Conjugate.normalInverseGamma both prior (fun _ -> [ [ 1 ]; [ 2 ] ], [ 1.0; 2.5 ])

    Assert.All(draws (Vec.Of 0.0, 1.0) regression, fun (_, variance) -> Assert.NotEqual(1.0, variance))

[<Fact>]
let ``Operators take lists, sequences and units on either side`` () =
    let x = Expr.Concat [ 10; 20 ]
    let rows = [ {| Dose = 1.0; Count = 2 |}; {| Dose = 2.0; Count = 4 |} ]
    equal [ 10.0; 40.0 ] (values (x * (rows |> List.map _.Dose)))
    equal [ 8.0; 16.0 ] (values (x - (rows |> Seq.map _.Count)))
    equal [ -9.0; -18.0 ] (values ([| 1; 2 |] - x))
    equal [ 11.0; 22.0 ] (values ([ 1.0<cm>; 2.0<cm> ] + x))
    equal [ 0.1; 0.1 ] (values ([| 1.0<cm>; 2.0<cm> |] / x))
    equal [ 2.0; 1.0 ] (values (20.0<cm> / x))
    equal [ 10.0; 0.0 ] (values (x * [ true; false ]))
    equal [ 5.0; 5.0 ] (values (x / Vec.ofList [ 2.0; 4.0 ]))

[<Fact>]
let ``Expressions are summed, averaged and raised as numbers are`` () =
    let x = Expr.Concat [ 2; 4 ]
    equal [ 6.0 ] (values (List.sum [ x[0]; x[1] ]))
    equal [ 3.0 ] (values ([ 0; 1 ] |> List.averageBy (fun i -> x[i])))
    equal [ 4.0; 16.0 ] (values (x ** 2))
    equal [ 0.125; 0.015625 ] (values (pown x -3))

[<Fact>]
let ``Constructors take lists by way of Create`` () =
    equal (Mat.From(array2D [ [ 1; 0.5 ] ])) (Mat.ofRows [ [ 1.0; 0.5 ] ])
    equal (Mat.ofRows [ [ 1; 2 ] ]) (Mat.Create(1, 2, [ 1; 2 ]))
    Assert.Equal(0.75, (FiniteChain.Create [ [ 0.75; 0.25 ]; [ 0.75; 0.25 ] ]).Stationary[0], 12)
    equal [ 0.0; 14.0 ] (values (SparseMat.Create(2, 2, [ 1 ], [ 0 ], [ 2 ]).Times [ 7; 9 ]))

[<Fact>]
let ``Lists reach a scan by way of From`` () =
    let fibonacci =
        Expr.Scan(Expr.From [ 0; 1 ], Expr.From [ 0; 0 ], fun last _ -> Expr.From [ last[1]; last[0] + last[1] ])

    equal [ 0.0; 1.0; 1.0; 1.0; 1.0; 2.0 ] (values fibonacci)

[<Fact>]
let ``The slope of an ODE may be a list`` () =
    let path = Expr.Ode((fun _ y -> [ y[1]; -y[0] ]), [ 1; 0 ], 0, [ 1.0 ])
    Assert.Equal(cos 1.0, (values path).Head, 1e-4)

[<Fact>]
let ``None is a gap`` () =
    let logDensity (observe: ModelBuilder -> Dist -> unit) =
        let model =
            Model.define (fun m -> observe m (Dist.Normal(m.Sample("mu", Dist.Normal(0, 1)), 1)))

        model.LogDensity(model.DrawPrior(Rng 1L))

    let expected = logDensity (fun m dist -> m.Observe(dist, [ 1.0; 3.0 ]))
    Assert.Equal(expected, logDensity (fun m dist -> m.ObserveWithGaps("y", dist, [ Some 1; None; Some 3 ])), 12)

[<Fact>]
let ``A defined target reads arrays, and its extension methods take lists`` () =
    let whole = Lens.Identity<float[]>() |> Lens.array
    let onArrays = Target.define (fun s -> Expr.Sum(s[whole] * [ 1; 2 ]))
    equal 11.0 (onArrays.LogDensity [| 3.0; 4.0 |])

    let onVectors =
        Target.define (fun s -> Expr.Sum(s[Lens.Identity<Vec<float>>()] ** 2))

    equal (struct (25.0, Vec.Of(6.0, 8.0))) (onVectors.WithGradient [ 3; 4 ])
