// Failures of ten pumps: y ~ Poisson(lambda t), lambda ~ Gamma(1.8, beta), beta ~ Gamma(0.01, 1).
// To run it: dotnet pack -o artifacts/packages && dotnet fsi examples/fsharp/gibbs-sweep.fsx
#r "nuget: Mcmc.FSharp, 0.2.0"

open Mcmc
open Mcmc.FSharp

// Gaver and O'Muircheartaigh (1987), Technometrics 29(1): failures, and thousands of hours in service.
let failures = [| 5.0; 1; 5; 14; 3; 19; 1; 1; 4; 22 |]

let hours =
    [| 94.32; 15.72; 62.88; 125.76; 5.24; 31.44; 1.048; 1.048; 2.096; 10.48 |]

let alpha = 1.8

type Pumps = { Beta: float; Lambda: Vec<float> }

let beta = Lens.field <@ fun s -> s.Beta @>
let lambda = Lens.field <@ fun s -> s.Lambda @>

let target =
    Target.create (fun s ->
        if s.Beta <= 0.0 then
            -infinity
        else
            LogDensities.Gamma(s.Beta, 0.01, 1.0)
            + LogDensities.Gamma(s.Lambda, alpha, s.Beta)
            + LogDensities.Poisson(failures, Vec.init hours.Length (fun i -> s.Lambda[i] * hours[i])))

let drawLambda =
    Transition.gibbsEachSite lambda (fun s i rng -> rng.Gamma(failures[i] + alpha, hours[i] + s.Beta))

let sweep = drawLambda >=> (Transition.slice |> Transition.within beta)

let start =
    {
        Beta = 1.0
        Lambda = Vec.init hours.Length (fun _ -> 1.0)
    }

let trace = Sampler.run target sweep start (RunOptions(Draws = 2000, Seed = 1))
printfn "%O" trace

// The rates integrate out, so a sum over a grid gives the mean of beta.
let marginal (b: float) =
    Array.map2 (fun y t -> alpha * log b - (y + alpha) * log (t + b)) failures hours
    |> Array.sum
    |> fun likelihood -> exp (likelihood + LogDensities.Gamma(b, 0.01, 1.0))

let grid = [ 0.01..0.01..15.0 ]
let exact = List.sumBy (fun b -> b * marginal b) grid / List.sumBy marginal grid
let estimate = trace |> Trace.mean _.Beta
printfn $"The mean of beta is {estimate}, and by quadrature %.4f{exact}."

// A right sampler is this far out once in 100,000 seeds.
if not (abs (estimate.Value - exact) < 4.42 * estimate.StandardError) then
    failwith "The sampler and the quadrature disagree."
