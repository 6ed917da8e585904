module Mcmc.Tests.DecisionTests

open Mcmc
open Mcmc.FSharp
open Xunit

// Neither argument has a type: the overloads for groups and for any draws must not make these ambiguous.
let private effects (m: ModelBuilder) count = m.Sample("a", Dist.Normal(0, 1), count)
let private replicate (model: Model) fit = model.Predict fit

let private heights (sites: string list) (y: float list) =
    Model.define (fun m ->
        let site = Groups.Of sites
        let a = m.Sample("a", Dist.Normal(0, 1), site)
        m.ObserveWithGaps("y", Dist.Normal(m.Record("mean", a[site]), 1), y))

let private options = RunOptions(Warmup = 100, Draws = 100)

[<Fact>]
let ``Calls of the first release keep their types`` () =
    let model =
        Model.define (fun m ->
            m.Observe("y", Dist.Normal(m.Record("b", if false then 0.0 else effects m 2), 1), [ 1; 2 ]))

    equal [ "y[0]"; "y[1]" ] (List.ofSeq (replicate model (model.Sample options)).ColumnNames)

[<Fact>]
let ``Labels, gaps and comparisons take lists and plain tuples`` () =
    let model = heights [ "p"; "q"; "p" ] [ 1; nan; 2 ]
    let fit = model.Sample(options).With("twice", fun draw -> 2.0 * draw["a[q]"])
    let forecast = (heights [ "q" ] [ nan ]).Predict fit
    Assert.Equal(fit.Summary().["twice"].Mean, 2.0 * forecast.Summary().["mean[0]"].Mean, 12)
    Assert.Equal(0.5, model.CheckPosterior(fit).PValue(fun y -> float y.Length))

    let loo = model.Loo fit
    equal [ "one"; "other" ] [ for row in ModelComparison.Of [ "one", loo; "other", loo ] -> row.Name ]
