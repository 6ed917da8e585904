/// In a library these values are made inside a static initialiser, and the functions read other values of the module.
module Mcmc.Tests.ModuleValueTests

open System
open System.Threading.Tasks
open Mcmc
open Mcmc.FSharp
open Mcmc.Testing
open Xunit

let y = [| 1.0; 2.0 |]
let target = Target.create (fun mu -> LogDensities.Normal(y, mu, 1.0))

let model =
    Model.define (fun m ->
        let mu = m.Sample("mu", Dist.Normal(0, 1))
        m.Observe(Dist.Normal(Expr.Map(mu, (fun x -> x * y[1]), fun _ -> y[1]), 1), y))

let work (threads: int) =
    let options = short |> RunOptions.withThreads threads

    let exact =
        Reference.create target (fun rng -> rng.Normal(Array.average y, sqrt 0.5))

    [
        string (Sampler.run target Transition.slice 0.0 options)
        string (Model.sample options model)
        string (Laws.Check(Transition.slice, exact, LawOptions(Effort = 0.002, Threads = threads)))
    ]

let atTheTop = [ work 1; work 4 ]

[<Fact>]
let ``Runs and laws at the top of a module finish, with the same draws`` () : Task =
    task {
        let! found = Task.Run(fun () -> atTheTop).WaitAsync(TimeSpan.FromMinutes 2.0)
        equal [ work 2; work 2 ] found
    }
