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

// The same posterior, on a record whose lens has to do without compiled accessors.
var means = Lens.Field((Outer s) => s.Inner.Means);
var target = Target.Define<Outer>(s => Dist.Normal(0, 1).LogDensity(s[means][0]) + Expr.Sum(Dist.Normal(s[means][0], 1).LogDensity(y)));
Trace<Outer> own = Sampler.Run(target, Kernel.Nuts().Within(means), new Outer(new([0])), new RunOptions { Seed = 1 });

// The posterior mean is 6 / 4. A right sampler is this far out once in 100,000 seeds.
ColumnSummary[] estimates = [fit.Summary()["mu"], own.Summary()["Inner.Means[0]"]];
return estimates.All(mu => Math.Abs(mu.Mean - 1.5) < 4.42 * mu.McseMean) ? 0 : 1;

record Outer(Inner Inner);

readonly record struct Inner(Vec<double> Means);
