/// A slope and a level for each site, on a list of records with units.
module Mcmc.Tests.Hierarchy

open Mcmc
open Mcmc.FSharp
open Xunit

[<Measure>]
type cm

type Plant =
    {
        Site: int
        Dose: float
        Height: float<cm>
    }

let plants =
    [
        for site, heights in List.indexed [ [ 2.1; 3.4; 3.9 ]; [ 4.3; 4.8; 6.4 ]; [ 0.9; 2.2; 3.3 ] ] do
            for dose, height in List.zip [ -1.0; 0.0; 1.0 ] heights do
                {
                    Site = site
                    Dose = dose
                    Height = height * 1.0<cm>
                }
    ]

let model =
    Model.define (fun m ->
        let mean = m.Sample("mean", Dist.Normal(0, 10))
        let spread = m.Sample("spread", Dist.LogNormal(0, 0.5))
        let level = m.Sample("level", Dist.Normal(mean, spread), 3)
        let slope = m.Sample("slope", Dist.Normal(0, 2))

        let expected =
            level[plants |> List.map _.Site] + slope * (plants |> List.map _.Dose)

        m.Observe("height", Dist.Normal(expected, 0.5<cm>), plants |> List.map _.Height))

let fit = model |> Model.sample (RunOptions(Seed = 1))

[<Fact>]
let ``The slope is that of a regression, since each site has the same doses`` () =
    let precision = 1.0 / 4.0 + 6.0 / 0.25

    let exact =
        List.sumBy (fun plant -> plant.Dose * float plant.Height) plants
        / 0.25
        / precision

    close exact (fit |> Trace.mean _.Scalar("slope"))

[<Fact>]
let ``A vector is read whole`` () =
    equal [| for point in Trace.toSeq fit -> point.Vector("level").ToArray() |] (fit |> Trace.vector "level")

    let missing =
        Assert.Throws<System.Collections.Generic.KeyNotFoundException>(fun () -> Trace.vector "slope" fit |> ignore)

    Assert.Contains("level[0]", missing.Message)
