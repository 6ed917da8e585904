using Mcmc.Benchmarks;

namespace Mcmc.Tests;

public class ReferencePosteriorTests
{
    // bench/Posteriors checks them all, on many seeds.
    public static TheoryData<string> Names => [.. PosteriorModels.All.Keys.Take(10), "hmm", "lynx_hare", "varying_slopes"];

    [SharedTheory]
    [MemberData(nameof(Names))]
    public void Default_settings_agree_with_the_reference(string name)
    {
        var data = PosteriorData.Find(Shared.PathOf("posteriors"), name);
        Model model = Model.Define(PosteriorModels.All[name](data));
        Summary summary = model.Sample(PosteriorModels.KernelFor(name, model, data), new RunOptions { Seed = 1, Threads = 1 }).Summary();
        ReferenceValue[] reference = data.Reference();
        Assert.NotEmpty(reference);
        foreach (ReferenceValue expected in reference)
        {
            ColumnSummary actual = summary[expected.Name];
            MonteCarlo.AssertClose(expected.Mean, actual.Mean, double.Hypot(expected.McseMean, actual.McseMean), $"mean of {expected.Name}", 2 * reference.Length);
            MonteCarlo.AssertClose(expected.Sd, actual.Sd, double.Hypot(expected.McseSd, actual.McseSd), $"sd of {expected.Name}", 2 * reference.Length);
            Assert.InRange(actual.RHat, 0.99, 1.02);
        }
    }
}
