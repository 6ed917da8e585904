namespace Mcmc.Tests;

/// <summary>The coordinates in which the default kernel moves a hierarchy.</summary>
public class CentringTests
{
    private static readonly RunOptions OneThread = new() { Seed = 1, Threads = 1 };

    private static readonly Dictionary<string, Func<ModelBuilder, Expr>> Effects = new()
    {
        ["centred"] = m => m.Sample("a", Dist.Normal(m.Sample("mu", Dist.Normal(0, 2)), m.Sample("tau", Dist.HalfNormal(1))), 6),
        ["non-centred"] = m => m.Sample("mu", Dist.Normal(0, 2)) + m.Sample("tau", Dist.Exponential(1)) * m.Sample("z", Dist.Normal(1, 2), 6),
        ["by precision"] = m => m.Sample("a", Dist.StudentT(4, 0, 1 / Expr.Sqrt(m.Sample("precision", Dist.Gamma(2, 1)))), 6),
        ["positive"] = m => m.Sample("a", Dist.LogNormal(m.Sample("mu", Dist.Normal(0, 1)), m.Sample("tau", Dist.Uniform(0, 3))), 6),
        ["nested"] = m =>
        {
            Expr tau = m.Sample("tau", Dist.HalfNormal(1), 2), top = m.Sample("top", Dist.Normal(0, tau[0]));
            return m.Sample("b", Dist.Normal(m.Sample("a", Dist.Normal(top, tau[0]), 3)[[0, 0, 1, 1, 2, 2]], tau[1]));
        },
    };

    public static TheoryData<string> Hierarchies => [.. Effects.Keys];

    [Theory]
    [MemberData(nameof(Hierarchies))]
    public void The_map_is_exact_with_any_precisions_axes_and_bends(string name)
    {
        const double Step = 1e-5;
        var rng = new Rng(1);
        Model model = Model.Define(m => m.Observe(Dist.Normal(Expr.CumulativeSum(Effects[name](m)), 1), Vec.Init(6, i => 0.5 * i)));
        CentredTarget target = WithRandomCentring(model, rng);
        Vec<double> z = Vec.Init(target.Block.Input.Size, _ => rng.Normal(0, 0.5));
        Vec<double> Moved(int i, double by) => Vec.Init(z.Length, j => z[j] + (j == i ? by : 0));
        double[] InBlock(Vec<double> at) => target.Block.Get(target.PointAt(at));

        double[] gradient = new double[z.Length];
        double logDensity = target.LogDensity(z, gradient);
        Assert.Equal(logDensity, target.LogDensity(z), 1e-10);
        Assert.All(Enumerable.Range(0, z.Length), i =>
            Assert.Equal((target.LogDensity(Moved(i, Step)) - target.LogDensity(Moved(i, -Step))) / (2 * Step), gradient[i], 1e-5));

        var jacobian = MathNet.Numerics.LinearAlgebra.CreateMatrix.Dense(
            z.Length, z.Length, (i, j) => (InBlock(Moved(j, Step))[i] - InBlock(Moved(j, -Step))[i]) / (2 * Step));
        Assert.Equal(target.Uncentred.LogDensity(Vec.Own(InBlock(z))) + Math.Log(Math.Abs(jacobian.Determinant())), logDensity, 1e-6);

        target.Given(target.PointAt(z));
        Assert.All(z.Zip(target.Coordinates()), pair => Assert.Equal(pair.First, pair.Second, 1e-9));
    }

    [Fact]
    public void A_rotation_begins_with_the_principal_axes()
    {
        // The curvature of a random walk that is seen at every step has sines for its axes.
        const int N = 90;
        double[] Multiply(double[] x) => Padded.Copy(Vec.Init(N, i => Enumerable.Range(0, N).Sum(j => (N - Math.Max(i, j)) * x[j])));
        (double[] Axis, double Size)[] axes = Subspace.PrincipalAxes(Multiply, N, 30, new Rng(1));
        var rotation = Rotation.Onto([.. axes.Take(5).Select(each => each.Axis)], N);
        Assert.All(Enumerable.Range(0, 5), k =>
        {
            double angle = (2 * k + 1) * Math.PI / (2 * N + 1);
            double[] sine = Padded.Copy(Vec.Init(N, i => 2 / Math.Sqrt(2 * N + 1) * Math.Sin(angle * (N - i))));
            Assert.Equal(1, axes[k].Size * 4 * Math.Pow(Math.Sin(angle / 2), 2), 1e-8);
            Assert.Equal(1, Math.Abs(Padded.Dot(sine, rotation.Apply(Padded.Copy(Vec.Init(N, i => i == k ? 1.0 : 0))))), 1e-8);
        });
    }

    [Theory]
    [InlineData(40, true)]
    [InlineData(150, true)]
    [InlineData(150, false)]
    public void The_steps_of_a_random_walk_mix_as_if_independent(int length, bool isWrittenCentred)
    {
        (var rng, double level) = (new Rng(1), 0);
        double[] y = [.. Enumerable.Range(0, length).Select(_ => rng.Normal(level += rng.Normal(0, 0.3), 1))];
        Model model = Model.Define(m =>
        {
            Expr sd = m.Sample("sd", Dist.HalfNormal(1));
            Expr steps = isWrittenCentred ? m.Sample("a", Dist.Normal(0, sd), length) : sd * m.Sample("z", Dist.Normal(0, 1), length);
            m.Observe(Dist.Normal(Expr.CumulativeSum(steps), 1), y);
        });
        double LogPosterior(double sd)
        {
            // Kalman's filter.
            double mean = 0, variance = 0, total = -sd * sd / 2;
            foreach (double seen in y)
            {
                double spread = (variance += sd * sd) + 1;
                total -= (Math.Log(spread) + (seen - mean) * (seen - mean) / spread) / 2;
                (mean, variance) = (mean + variance / spread * (seen - mean), variance / spread);
            }

            return total;
        }

        AssertExactAndFast(model.Sample(OneThread), point => point.Scalar("sd"), LogPosterior);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(-2)]
    public void A_spread_that_may_be_zero_mixes_into_its_tail(double power)
    {
        // The parameter is sd^power, and the sd is Exponential(1) however it is written.
        var rng = new Rng(1);
        double[] y = [.. Enumerable.Range(0, 100).Select(_ => rng.Normal())];
        double factor = Math.Sqrt(1.3 / y.Average(value => value * value));
        y = Array.ConvertAll(y, value => value * factor);
        Model model = Model.Define(m =>
        {
            Expr parameter = m.Sample("parameter", Dist.HalfFlat()), sd = Expr.Pow(parameter, 1 / power);
            m.Factor(Expr.Log(sd / parameter) - sd);
            m.Observe(Dist.Normal(m.Sample("a", Dist.Normal(0, sd), y.Length), 1), y);
        });
        double LogPosterior(double sd) => -sd - y.Sum(value => Math.Log(1 + sd * sd) + value * value / (1 + sd * sd)) / 2;
        AssertExactAndFast(model.Sample(OneThread), point => Math.Pow(point.Scalar("parameter"), 1 / power), LogPosterior);
    }

    [Theory]
    [InlineData("signed", 1)]
    [InlineData("absolute", 1)]
    [InlineData("logarithm", 10)]
    public void A_spread_may_pass_through_zero_or_sink_below_rounding(string form, double priorSd)
    {
        double[] y = [.. Enumerable.Range(0, 30).Select(i => 1.45 * Math.Sin(i))];
        Model model = Model.Define(m =>
        {
            Expr t = m.Sample("t", Dist.Normal(0, priorSd)), sd = form == "logarithm" ? Expr.Exp(t) : Expr.Abs(t);
            m.Observe(Dist.Normal(form == "signed" ? t * m.Sample("z", Dist.Normal(0, 1), 30) : m.Sample("a", Dist.Normal(0, sd), 30), 1), y);
        });
        double Posterior(double t)
        {
            double variance = 1 + (form == "logarithm" ? Math.Exp(2 * t) : t * t);
            return Math.Exp(-(Math.Pow(t / priorSd, 2) + y.Sum(value => Math.Log(variance) + value * value / variance)) / 2);
        }

        double[] grid = [.. Enumerable.Range(-3000, 6001).Select(i => priorSd * i / 500)];
        Trace<ModelPoint> trace = model.Sample(OneThread);
        Chains.AssertMean(grid.Sum(t => Math.Abs(t) * Posterior(t)) / grid.Sum(Posterior), trace, point => Math.Abs(point.Scalar("t")));
        Assert.InRange(trace.Summary().Min(column => Math.Min(column.EssBulk, column.EssTail)), 1000, double.MaxValue);
    }

    [Fact]
    public void A_tuned_kernel_keeps_its_axes_and_bends()
    {
        Model model = Model.Define(m => m.Observe(Dist.Normal(Expr.CumulativeSum(Effects["centred"](m)), 0.3), Vec.Init(6, i => Math.Sin(i))));
        Trace<ModelPoint> trace = model.Sample(OneThread with { Chains = 1 });
        Centring centring = Assert.IsType<Recentred>(trace.Tuned[0]).Centring!;
        Assert.Equal((6, 1), (centring.Rotations[0].Rank, centring.Bends.Length));

        Trace<ModelPoint> more = Sampler.Run(model, trace.Tuned[0], trace.Last[0], OneThread with { Warmup = 0 });
        Assert.Empty(more.Summary().Warnings);
    }

    private static CentredTarget WithRandomCentring(Model model, Rng rng)
    {
        CentringMap map = model.Density.CentringOf(model.Layout.BlockOf(model.Layout.Variables, isUnconstrained: true));
        Rotation RotationOf(Level level)
        {
            int size = level.Variable.Shape.Size;
            double[][] rows = [.. Enumerable.Range(0, 2).Select(_ => Padded.Copy(Vec.Init(size, _ => rng.Normal())))];
            Jacobi.Diagonalise(rows);
            return level.CanRotate ? Rotation.Onto(rows, size) : Rotation.None;
        }

        Vec<double> Numbers(Func<double> draw) => Vec.Init(map.Places.Length, _ => draw());
        IEnumerable<Bend> bends = map.Levels.Select(level => level.PlaceOfSpread!.Value).Distinct()
            .Select(place => new Bend(place, 0.2, 1.1, rng.Uniform(-1, 1)));
        var target = new CentredTarget(model, map)
        {
            Centring = new(Numbers(() => rng.Uniform(0, 4)), Numbers(() => rng.Normal()), Vec.From(map.Levels.Select(RotationOf)), Vec.From(bends)),
        };
        target.Given(model.Sample(OneThread with { Chains = 1, Warmup = 0, Draws = 1 }).Last[0]);
        return target;
    }

    /// <summary>Holds the sd's mean and lower tail to a quadrature. Without axes or bends, an effective draw takes over 30 gradients.</summary>
    private static void AssertExactAndFast(Trace<ModelPoint> trace, Func<ModelPoint, double> sdOf, Func<double, double> logPosterior)
    {
        double[] grid = [.. Enumerable.Range(0, 3000).Select(i => (i + 0.5) / 1000)], logs = Array.ConvertAll(grid, sd => logPosterior(sd));
        double total = Special.LogSumExp(logs), below = 0;
        double[] masses = Array.ConvertAll(logs, log => Math.Exp(log - total));
        int tail = masses.TakeWhile(mass => (below += mass) < 0.05).Count();
        Chains.AssertMean(grid.Zip(masses, (sd, mass) => sd * mass).Sum(), trace, sdOf, "mean", 2);
        Chains.AssertMean(masses[..tail].Sum(), trace, point => sdOf(point) < tail / 1000.0 ? 1 : 0, "lower tail", 2);

        Summary summary = trace.Summary();
        Assert.Empty(summary.Warnings);
        Assert.InRange(trace.Report["Nuts"].Statistics["gradients"].Total / summary.Min(column => Math.Min(column.EssBulk, column.EssTail)), 0, 20);
    }
}
