// Eight schools, with NUTS on the effects and a slice sampler on their spread.
// To run it: dotnet pack -o artifacts/packages && dotnet fsi examples/fsharp/model-hybrid.fsx
#r "nuget: Mcmc.FSharp, 0.2.0"

open Mcmc
open Mcmc.FSharp

// Rubin (1981), Journal of Educational Statistics 6(4): the effects of coaching, and their standard errors.
let y = [| 28.0; 8; -3; 7; -1; 1; 18; 12 |]
let sigma = [| 15.0; 10; 16; 11; 9; 11; 10; 18 |]

let model =
    Model.define (fun m ->
        let mu = m.Sample("mu", Dist.Normal(0, 5))
        let tau = m.Sample("tau", Dist.HalfCauchy 5)
        let z = m.Sample("z", Dist.Normal(0, 1), y.Length)
        let theta = m.Record("theta", mu + tau * z)
        m.Observe(Dist.Normal(theta, sigma), y))

let effects =
    Transition.nuts |> Transition.within (model |> Model.block [ "mu"; "z" ])

let spread = Transition.slice |> Transition.within (model.Scalar "tau")
let fit = model |> Model.sampleWith (effects >=> spread) (RunOptions(Seed = 1))
printfn "%O" fit

// Given tau the data are jointly normal, so a sum over a grid gives its mean.
let marginal (tau: float) =
    let precisions = sigma |> Array.map (fun sd -> 1.0 / (sd * sd + tau * tau))

    let sum term =
        Array.map2 term precisions y |> Array.sum

    let total = Array.sum precisions + 1.0 / 25.0
    let fitted = sum (fun w y -> w * y) ** 2.0 / total

    exp ((sum (fun w y -> log w - w * y * y) + fitted - log total) / 2.0)
    / (25.0 + tau * tau)

let grid = [ 0.01..0.02..100.0 ]

let exact =
    List.sumBy (fun tau -> tau * marginal tau) grid / List.sumBy marginal grid

let estimate = fit |> Trace.mean _.Scalar("tau")
printfn $"The mean of tau is {estimate}, and by quadrature %.4f{exact}."

// A right sampler is this far out once in 100,000 seeds.
if not (abs (estimate.Value - exact) < 4.42 * estimate.StandardError) then
    failwith "The sampler and the quadrature disagree."
