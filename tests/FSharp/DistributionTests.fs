module Mcmc.Tests.DistributionTests

open Mcmc
open Mcmc.FSharp
open Xunit

[<Fact>]
let ``Grades, counts, angles and areas are modelled and predicted`` () =
    let dose = [| 0.1; 1.9; 0.8 |]
    let visits = [| 0; 7; 2 |]

    let model =
        Model.define (fun m ->
            let b = m.Sample("b", Dist.Gumbel(0, 1.0))
            let cuts = m.Sample("cuts", Dist.Normal(0, 3).Ordered(), 2)
            let shape = m.Sample("shape", Dist.Pareto(1.0, 3))
            let effect = m.Sample("effect", Dist.SumToZeroNormal(3, 1.0))

            let area =
                m.Sample("area", Dist.IntrinsicAutoregression(3, [| 0; 1 |], [| 1; 2 |], 1.0))

            m.Observe("grade", Dist.OrderedLogistic(b * dose, cuts), [| 0; 2; 1 |])
            m.Observe("rank", Dist.OrderedProbit(b, [| -1.0; 1.0 |]), 1)
            m.Observe("visits", Dist.ZeroInflated(0.2, Dist.NegativeBinomialMean(exp area, shape)), visits)
            m.Observe("tries", Dist.Hurdle(0.2, Dist.Geometric 0.3), visits)
            m.Observe("hits", Dist.BetaBinomial(9, shape, 2.0), visits)
            m.Observe("die", Dist.DiscreteUniform(0, 9), visits)
            m.Observe("votes", Dist.Multinomial(9, exp effect), visits)
            m.Observe("words", Dist.DirichletMultinomial(9, [| 1.0; 2.0; 1.0 |]), visits)
            m.Observe("angle", Dist.VonMises(b, 2.0), dose)
            m.Observe("lean", Dist.SkewNormal(0, 1, b), dose)
            m.Observe("point", Dist.MultivariateStudentT(4, effect, Mat.Identity 3), dose))

    let predicted = model.PredictFromPrior 50
    let votes = [ for k in 0..2 -> predicted.Column($"votes[{k}]").[0] ]
    equal (List.replicate 50 9.0) [ for i in 0..49 -> votes |> List.sumBy (Array.item i) ]
    equal [ 0.0; 1.0; 2.0 ] (predicted.Column("grade[0]").[0] |> Set.ofArray |> Set.toList)
