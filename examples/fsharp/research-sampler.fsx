// Particle Gibbs with ancestor sampling for a hidden autoregression, and NUTS for its two parameters on a gradient that nobody wrote.
// Lindsten, Jordan and Schön (2014), "Particle Gibbs with ancestor sampling".
// To run it: dotnet pack -o artifacts/packages && dotnet fsi examples/fsharp/research-sampler.fsx
#r "nuget: Mcmc.FSharp, 0.2.0"

open Mcmc
open Mcmc.FSharp

type State =
    {
        Phi: float
        Sd: float
        Path: Vec<float>
    }

let y = [| 0.3; 1.9; 2.4; 1.1; 1.6; -0.4; -1.8; -0.9; -2.2; -0.6; 0.8; 1.5 |]
let phi = Lens.field <@ fun s -> s.Phi @>
let sd = Lens.field <@ fun s -> s.Sd @>
let path = Lens.field <@ fun s -> s.Path @>

let target =
    Target.define (fun s ->
        let x = s[path]

        Dist.Normal(0.0, 0.5).LogDensity(s[phi])
        + Dist.Gamma(4.0, 4.0).LogDensity(s[sd])
        + Dist.Normal(0.0, 1.0).LogDensity(x[0])
        + Expr.Sum(Dist.Normal(s[phi] * x[.. y.Length - 2], s[sd]).LogDensity(x[1..]))
        + Expr.Sum(Dist.Normal(x, 1.0).LogDensity y))

let modelAt (s: State) =
    StateSpace.Of(
        y,
        (fun rng -> rng.Normal()),
        (fun x _ rng -> rng.Normal(s.Phi * x, s.Sd)),
        (fun x seen -> LogDensities.Normal(seen, x, 1.0)),
        (fun x _ next -> LogDensities.Normal(next, s.Phi * x, s.Sd))
    )

let parameters =
    Transition.nuts
    |> Transition.through (Bijection.Log.At 1)
    |> Transition.within ((Lens.zip phi sd).AsVector())

let sweep = Kernel.ParticleGibbs(path, modelAt, 8) >=> parameters

let start =
    {
        Phi = 0.0
        Sd = 1.0
        Path = Vec.ofArray y
    }

Sampler.runKeeping target sweep start (fun s -> {| Phi = s.Phi; Sd = s.Sd |}) (RunOptions())
|> printfn "%O"
