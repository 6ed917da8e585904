/// Scans, filters, ODEs and matrices as they are first typed in F#, and with no dynamic code.
module Mcmc.Tests.SeriesTests

open Mcmc
open Mcmc.FSharp
open Xunit

/// The log likelihood of a model whose one parameter is unused.
let private likelihood (observe: ModelBuilder -> unit) : float =
    let model =
        Model.define (fun m ->
            m.Sample("unused", Dist.Normal(0.0, 1.0)) |> ignore
            observe m)

    model.LogLikelihood(model.DrawPrior(Rng 1))

[<Fact>]
let ``An ODE takes a lambda and a list of times`` () =
    let decay =
        ExprFunction.Of(1, (fun k -> Expr.Ode((fun _ y -> -k[0] * y), 2.0, 0.0, [ 1.0; 3.0 ])))

    Assert.Equal(2.0 * exp -1.5, (decay.Evaluate [| 0.5 |])[1], 1e-5)
    Assert.Equal(-6.0 * exp -1.5, (decay.Jacobian [| 0.5 |])[1, 0], 1e-4)

    let stiff =
        ExprFunction.Of(2, (fun y0 -> Expr.Ode((fun t y -> t - y), y0, 0.0, [| 1.0 |], OdeOptions(IsStiff = true))))

    Assert.Equal(2.0 * exp -1.0, (stiff.Evaluate [| 1.0; 0.0 |])[0], 1e-5)

[<Fact>]
let ``A random walk by the Kalman filter is a Gaussian process`` () =
    let unit = Dist.Normal(0.0, 1.0)

    let filtered =
        likelihood (fun m -> m.ObserveWithGaps("y", Dist.StateSpace(unit, 1.0, unit, 1.0, unit), [ 0.3; nan; 1.1 ]))

    let covariance = array2D [ [ 2.0; 1.0 ]; [ 1.0; 4.0 ] ]

    let whole =
        likelihood (fun m -> m.Observe("y", Dist.MultivariateNormal(0.0, covariance), [ 0.3; 1.1 ]))

    Assert.Equal(whole, filtered, 1e-12)

[<Fact>]
let ``A hidden chain that forgets its state is a mixture`` () =
    let emissions = [ Dist.Poisson 1.0; Dist.Poisson 4.0 ]
    let transition = array2D [ [ 0.3; 0.7 ]; [ 0.3; 0.7 ] ]

    let chain =
        likelihood (fun m -> m.Observe("y", Dist.HiddenMarkov([ 0.3; 0.7 ], transition, emissions), [ 0; 5; 2 ]))

    let mixture =
        likelihood (fun m -> m.Observe("y", Dist.Mixture(0.3, emissions), [ 0; 5; 2 ]))

    Assert.Equal(mixture, chain, 1e-12)

[<Fact>]
let ``Groups, sparse matrices and covariances take plain data`` () =
    let sparse = SparseMat(2, 2, [| 0; 1 |], [| 1; 0 |], [| 1.0; 10.0 |])

    let sums =
        ExprFunction.Of(3, (fun x -> sparse.Times(Expr.GroupSums(x, [ 0; 1; 0 ], 2))))

    equal [ 2.0; 40.0 ] (List.ofSeq (sums.Evaluate [| 1.0; 2.0; 3.0 |]))

    let rows =
        ExprFunction.Of(1, (fun scale -> Expr.RowSums(Expr.MaternCovariance([ 0.0; 1.0 ], 1.0, scale[0], 0.5))))

    Assert.Equal(1.0 + exp -0.5, (rows.Evaluate [| 2.0 |])[0], 1e-12)
