// Run as a single file, where dynamic code and reflection-based JSON are off.
using System.Runtime.CompilerServices;
using Mcmc;

if (RuntimeFeature.IsDynamicCodeSupported)
{
    throw new InvalidOperationException("Dynamic code is on, so this run shows nothing.");
}

double[] y = [1, 2, 3];
Model model = Model.Define(m => m.Observe(Dist.Normal(m.Sample("mu", Dist.Normal(0, 1)), 1), y));
Trace<ModelPoint> fit = model.Sample(new RunOptions { Seed = 1 });
Console.WriteLine(fit);
Mcmc.Plots.HtmlReport.Write(fit, "report.html");

// The posterior mean is 6 / 4. A right sampler is this far out once in 100,000 seeds.
ColumnSummary mu = fit.Summary()["mu"];
return Math.Abs(mu.Mean - 1.5) < 4.42 * mu.McseMean ? 0 : 1;
