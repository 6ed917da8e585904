// A new kernel whose steps grow with the distance from zero, from a bug to a pass.
// To run it: dotnet pack -o artifacts/packages && dotnet fsi examples/fsharp/testing-a-kernel.fsx
#r "nuget: Mcmc.Testing.FSharp, 0.2.0"

open FsCheck
open FsCheck.FSharp
open Mcmc
open Mcmc.FSharp
open Mcmc.Testing

let width (x: float) = 1.0 + abs x / 4.0
let propose (x: float) (rng: Rng) = rng.Normal(x, width x)
let quick = LawOptions(Effort = 0.1)

// The proposal is not symmetric, so plain Metropolis is biased.
let careless = Laws.Check(Transition.metropolis propose, quick)
printfn "%O\n" careless

if careless.Holds then
    failwith "The laws missed the lack of a Hastings term."

let stretch =
    Transition.metropolisHastings propose (fun x y -> LogDensities.Normal(y, x, width x))

// The curried laws throw if they fail.
Laws.checkWith quick stretch

// On generated targets, which shrink if one fails. The five cases share the false-alarm rate.
let each = LawOptions(Effort = 0.01, Level = 1e-5 / 5.0)

let balanced =
    Prop.forAll (Generators.Scalars()) (Laws.detailedBalanceWith each stretch)

Check.One(Config.QuickThrowOnFailure.WithMaxTest(5).WithReplay(1UL, 3UL), balanced)

// On a finite space there is no Monte Carlo error: the laws find the whole transition matrix.
let ring =
    Transition.metropolis (fun i rng -> (i + (if rng.Bernoulli 0.5 then 1 else 4)) % 5)

Laws.exactDetailedBalance ring (Target.create (fun i -> float i / 2.0)) [ 0..4 ]
printfn "With the Hastings term, every law holds."
