module Mcmc.Tests.CheckpointTests

open System.IO
open Mcmc
open Mcmc.FSharp
open Mcmc.Tests.LawTests
open Xunit

type State =
    {
        X: float
        Light: Light
        Rest: (int * float option) list
    }

[<Fact>]
let ``A run on F# values, with a stepper written in F#, resumes with the same draws`` () =
    let target = Target.create (fun s -> -s.X * s.X / 200.0)

    let start =
        {
            X = 0.0
            Light = Off
            Rest = [ 1, Some 2.0; 3, None ]
        }

    let kernel =
        Walker.Kernel(1.0, true) |> Transition.within (Lens.field <@ fun s -> s.X @>)
        >=> (Transition.enumerate [ Off; On 1 ]
             |> Transition.within (Lens.field <@ fun s -> s.Light @>))

    let run (draws: int) (folder: string) =
        Sampler.run target kernel start (RunOptions(Chains = 1, Warmup = 50, Draws = draws, Checkpoint = folder))
        |> Trace.toSeq
        |> List.ofSeq

    let folder = Directory.CreateTempSubdirectory()

    try
        run 10 folder.FullName |> ignore
        Assert.NotEmpty(folder.GetFileSystemInfos())
        equal (run 30 null) (run 30 folder.FullName)
    finally
        folder.Delete true
