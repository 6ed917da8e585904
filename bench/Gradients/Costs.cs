using static Mcmc.Expr;

namespace Mcmc.Benchmarks;

/// <summary>What one gradient of a model costs, and what it costs to get ready for the first.</summary>
internal static class Costs
{
    private static readonly Dictionary<string, Func<double[], Action<ModelBuilder>>> Series = new()
    {
        ["scan"] = y => m => m.Observe(Dist.Normal(NonlinearFilter(Scale(m, "a"), Scale(m, "b"), y), Scale(m, "sd")), y),
        ["Kalman filter"] = y => m => m.Observe(
            Dist.StateSpace(
                Dist.Normal(0, 10),
                new double[,] { { 1, 1 }, { 0, 1 } },
                Dist.Normal(0, Concat(Scale(m, "level"), Scale(m, "slope"))),
                new[] { 1.0, 0 },
                Dist.Normal(0, Scale(m, "sd"))),
            y),
        ["hidden Markov"] = y => m => m.Observe(
            Dist.HiddenMarkov(
                new[] { 0.2, 0.3, 0.5 }, m.Sample("p", Dist.Dirichlet(new[] { 2.0, 2, 2 }), 3), Dist.Normal(m.Sample("mu", Dist.Normal(0, 1), 3), 1)),
            y),
        ["sparse product"] = y =>
        {
            int[] rows = [.. Vec.Init(5 * y.Length, k => k / 5)], columns = [.. Vec.Init(rows.Length, k => (k / 5 + k % 5 * 17) % y.Length)];
            var matrix = new SparseMat(y.Length, y.Length, rows, columns, Normals(rows.Length, 2));
            return m => m.Observe(Dist.Normal(matrix.Times(m.Sample("x", Dist.Normal(0, 1), y.Length)), 1), y);
        },
    };

    public static void OfSeries()
    {
        Console.WriteLine("| Model | Steps | Gradient, ms | Ready, ms | Ready, in gradients | Held, MB |");
        foreach ((string name, var define) in Series)
        {
            Timing.Least(() => Timing.Ready(define(Normals(2000, 1))).Gradient(), seconds: 1);
            foreach (int steps in new[] { 10_000, 20_000, 100_000, 1_000_000 })
            {
                Console.WriteLine($"| {name} | {steps:N0} | {Measure(define(Normals(steps, 1)))} |");
            }
        }
    }

    public static void OfPlainLoop(string spelling)
    {
        double[] x = Normals(100_000, 1), y = Normals(100_000, 2);
        (Action gradient, double ready) = Timing.Ready(m =>
        {
            Expr a = m.Sample("a", Dist.Normal(0, 1)), b = m.Sample("b", Dist.Normal(0, 1)), sd = Scale(m, "sd"), total = 0;
            for (int i = 0; i < y.Length; i++)
            {
                Dist each = Dist.Normal(a + b * x[i], sd);
                switch (spelling)
                {
                    case "observe": m.Observe(each, y[i]); break;
                    case "factor": m.Factor(each.LogDensity(y[i])); break;
                    default: total += each.LogDensity(y[i]); break;
                }
            }

            m.Factor(total);
        });
        double paused = GC.GetTotalPauseDuration().TotalMilliseconds;
        Console.WriteLine($"{spelling}: ready in {ready:F0} ms, {paused:F0} of them in the collector. A gradient takes {Timing.Least(gradient):G3} ms.");
    }

    public static void OfSpellings()
    {
        const int Rows = 1500, Groups = 50, Slopes = 3;
        var rng = new Rng(1);
        int[] group = [.. Vec.Init(Rows, _ => rng.Integer(Groups))];
        Expr x = new Mat(Rows, Slopes, Normals(Rows * Slopes, 1));
        double[] y = Normals(Rows, 2), outcomes = Array.ConvertAll(y, value => value > 0 ? 1.0 : 0);
        Func<Expr, Expr>[] spellings =
        [
            b => RowSums(b[group] * x),
            b => Dot(b[group] * x, Vec.Init(Slopes, _ => 1.0)),
            b => Enumerable.Range(0, Slopes).Select(k => b.Column(k)[group] * x.Column(k)).Aggregate((sum, term) => sum + term),
        ];
        Console.WriteLine("| Response | RowSums, us | Dot with ones, us | By columns, us |");
        foreach (bool isNormal in new[] { true, false })
        {
            IEnumerable<double> times = spellings.Select(mean => 1e3 * Timing.Least(seconds: 1, work: Timing.Ready(m =>
            {
                Expr eta = mean(m.Sample("b", Dist.Normal(0, 1), Groups, Slopes));
                m.Observe(isNormal ? Dist.Normal(eta, Scale(m, "sd")) : Dist.BernoulliLogit(eta), isNormal ? y : outcomes);
            }).Gradient));
            Console.WriteLine($"| {(isNormal ? "normal" : "logistic")} | {string.Join(" | ", times.Select(time => $"{time:G3}"))} |");
        }
    }

    public static void OfTwoCores()
    {
        const int Rows = 1_000_000;
        var x = new Mat(Rows, 5, Normals(5 * Rows, 1));
        double[] y = Array.ConvertAll(Normals(Rows, 2), value => value > 0 ? 1.0 : 0);
        Model model = Model.Define(m => m.Observe(Dist.BernoulliLogit(Dot(x, m.Sample("beta", Dist.Normal(0, 1), 5))), y));
        double Time(int threads)
        {
            (double least, double[] gradient) = (0, new double[5]);
            Transition<Vec<double>> timer = Kernel.Of<Vec<double>>("timer", (at, target, _) =>
            {
                least = Timing.Least(() => target.LogDensity(at.Span, gradient), seconds: 0.7);
                return at;
            });
            var once = new RunOptions { Chains = 1, Warmup = 0, Draws = 1, Threads = threads };
            Sampler.Run(model, timer.Within(model.Block()), model.DrawPrior(new Rng(1)), once);
            return least;
        }

        for (int pair = 0; pair < 3; pair++)
        {
            (double one, double two) = (Time(1), Time(2));
            Console.WriteLine($"One thread {one:G3} ms, two {two:G3} ms: {one / two:F2}x");
        }
    }

    public static double[] Normals(int count, int seed)
    {
        var rng = new Rng(seed);
        return [.. Vec.Init(count, _ => rng.Normal())];
    }

    private static string Measure(Action<ModelBuilder> definition)
    {
        long before = GC.GetTotalMemory(forceFullCollection: true);
        (Action gradient, double ready) = Timing.Ready(definition);
        double held = (GC.GetTotalMemory(forceFullCollection: true) - before) / 1e6, time = Timing.Least(gradient);
        return $"{time:G3} | {ready:G3} | {ready / time:F0} | {held:G3}";
    }

    private static Expr Scale(ModelBuilder m, string name) => m.Sample(name, Dist.Gamma(5, 10));

    /// <summary>A level with a gain that adapts.</summary>
    private static Expr NonlinearFilter(Expr a, Expr b, double[] y) => Expr.Scan(Concat(0, 1), y[..^1], (state, seen) =>
    {
        Expr gain = state[1] / (state[1] + b);
        return Concat(state[0] + gain * (seen - state[0]), state[1] * (1 - gain) + a);
    }).Column(0);
}
