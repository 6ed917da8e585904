using Mcmc;

namespace Gallery;

/// <summary>How the size of a proposal decides acceptance and mixing, on f(x) = exp(-|x|^3 / 3), where E[x^2] = 0.7765.</summary>
internal static class ProposalScales
{
    public static readonly Target<double> Cubic = Target.Of((double x) => -Math.Abs(x * x * x) / 3);

    public static Transition<double> Independence(double sd) => Kernel.Independence(rng => rng.Normal(0, sd), (double y) => -y * y / (2 * sd * sd));

    public static void Run(TextWriter output)
    {
        output.WriteLine("kernel            sd  acceptance  E[x^2]   error     ESS");
        foreach (double sd in new[] { 0.04, 1, 4, 100 })
        {
            Report("random walk", sd, Kernel.RandomWalk(sd));
            Report("Barker", sd, Kernel.Barker<double>((x, rng) => rng.Normal(x, sd)));
        }

        foreach (double sd in new[] { 0.25, 1, 4, 100 })
        {
            Report("independence", sd, Independence(sd));
        }

        output.WriteLine("\nSmall steps are accepted and go nowhere; large ones are refused. Independence with sd 0.25 seldom");
        output.WriteLine("reaches the tails, so its estimate is far off, and it accepts more than its long-run rate of 0.308.");

        void Report(string name, double sd, Transition<double> kernel)
        {
            var trace = Sampler.Run(Cubic, kernel, 0.0, keep: x => x * x, new RunOptions { Draws = 25_000, Seed = 1 });
            ColumnSummary square = trace.Summary()["x"];
            output.WriteLine(FormattableString.Invariant(
                $"{name,-13} {sd,6} {trace.Report.Acceptance,11:F3} {square.Mean,7:F3} {square.McseMean,7:F3} {square.EssBulk,7:F0}"));
        }
    }
}
