// From a table with gaps and text groups to a forecast and a report. docs/tutorial.md explains each step.
// To run it: dotnet pack -o artifacts/packages && dotnet fsi examples/fsharp/tutorial.fsx
#r "nuget: Mcmc.FSharp, 0.1.0"
#r "nuget: Mcmc.Plots, 0.1.0"

open Mcmc
open Mcmc.FSharp
open Mcmc.Plots

let harvest byFarm (t: Table) =
    Model.define (fun m ->
        let farm, mu = t.Groups "Farm", m.Sample("mu", Dist.Normal(1, 1))
        let tau () = m.Sample("tau", Dist.HalfNormal 0.5)
        let level = if byFarm then m.Sample("a", Dist.Normal(mu, tau ()), farm)[farm] else mu
        let mean = level + m.Sample("b", Dist.Normal(0, 0.2)) * t["Rain"]
        m.ObserveWithGaps("Yield", Dist.LogNormal(mean, m.Sample("sd", Dist.Exponential 3)), t.WithGaps "Yield"))

let data = Table.Read(__SOURCE_DIRECTORY__ + "/../harvest.csv").DropMissing "Rain"
let pooled, farms = harvest false data, harvest true data
let fit = farms.Sample()
let comparison = ModelComparison.Of [ "pooled", pooled.Loo(pooled.Sample()); "farms", farms.Loo fit ]
printfn $"{fit.Summary()}\n\n{comparison}\n\n{farms.CheckPosterior fit}\n"

let next = Table.OfRecords [ for farm in [ "Ashby"; "Newlands" ] -> {| Farm = farm; Rain = 6.0; Yield = nan |} ]
printfn $"{(harvest true next).Predict fit}"
HtmlReport.Write(fit, "harvest.html", ReportOptions(Comparison = comparison))
