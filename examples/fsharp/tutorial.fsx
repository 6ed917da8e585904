// From a table with gaps and text groups to a forecast and a report. docs/tutorial.md explains each step.
// To run it: dotnet pack -o artifacts/packages && dotnet fsi examples/fsharp/tutorial.fsx
#r "nuget: Mcmc.FSharp, 0.2.0"
#r "nuget: Mcmc.Plots, 0.2.0"

open Mcmc
open Mcmc.FSharp
open Mcmc.Plots

let harvest byFarm (t: Table) =
    Model.define (fun m ->
        let farm = t.Groups "Farm"
        let mutable level = m.Sample("mu", Dist.Normal(1, 1))

        if byFarm then
            level <- m.Sample("a", Dist.Normal(level, m.Sample("tau", Dist.HalfNormal 0.5)), farm)[farm]

        let mean = level + m.Sample("b", Dist.Normal(0, 0.2)) * t["Rain"]
        m.ObserveWithGaps("Yield", Dist.LogNormal(mean, m.Sample("sd", Dist.Exponential 3)), t.WithGaps "Yield"))

let data = Table.Read(__SOURCE_DIRECTORY__ + "/../harvest.csv").DropMissing "Rain"
let pooled, farms = harvest false data, harvest true data
let fit = farms.Sample()
let pooledLoo, farmsLoo = pooled.Loo(pooled.Sample()), farms.Loo fit
let comparison = ModelComparison.Of [ "pooled", pooledLoo; "farms", farmsLoo ]
printfn $"{fit.Summary()}\n\n{comparison}\n\n{farms.CheckPosterior fit}\n"

let next = Table.Of("Farm", [ "Ashby"; "Newlands" ]).With("Rain", [ 6; 6 ])
let forecast = (harvest true (next.With("Yield", [ nan; nan ]))).Predict fit
printfn $"{forecast}"
HtmlReport.Write(fit, "harvest.html", ReportOptions(Comparison = comparison))
