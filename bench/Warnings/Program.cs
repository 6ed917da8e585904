using System.Globalization;
using Mcmc;

// Warnings [SEEDS]: how often the summary warns of sound runs, and of faulty ones, with few columns and with many.
CultureInfo.CurrentCulture = CultureInfo.InvariantCulture;
int seeds = args.Length > 0 ? int.Parse(args[0], CultureInfo.InvariantCulture) : 100;
(string Name, Func<int, Summary> Run)[] cases =
[
    ("sound: independent, 1 x 500, 50 columns", seed => Summary.Of(Series(seed, 1, 500, 50, 0))),
    ("sound: ESS 700, 1 column", seed => Summary.Of(Series(seed, 4, 1000, 1, 0.7))),
    ("sound: ESS 700, 30 columns", seed => Summary.Of(Series(seed, 4, 1000, 30, 0.7))),
    ("sound: ESS 700, 1,000 columns", seed => Summary.Of(Series(seed, 4, 1000, 1000, 0.7))),
    ("sound: 1,000 group effects", seed => Fit(Groups, seed)),
    ("sound: 300 labels, many nearly certain", seed => Fit(Labels, seed)),
    ("sound: Lkj(6, 2)", seed => Fit((m, _) => m.Sample("c", Dist.Lkj(6, 2)), seed)),
    ("faulty: 1 of 300 columns has ESS 200", seed => WithOneFault(seed, _ => Series(~seed, 4, 1000, 1, 0.905)["x[0]"])),
    ("faulty: 1 of 300 has a chain off by 0.5 sd", seed => WithOneFault(seed, x => [.. x[..3], Array.ConvertAll(x[3], value => value + 0.5)])),
];
foreach ((string name, Func<int, Summary> run) in cases)
{
    string[] warnings = [.. Enumerable.Range(0, seeds).SelectMany(seed => run(seed).Warnings.Take(1))];
    Console.WriteLine($"{name,-45} {warnings.Length,4} of {seeds}   {warnings.FirstOrDefault()?.Split(". ")[0]}");
}

static Summary Fit(Action<ModelBuilder, Rng> define, int seed) =>
    Model.Define(m => define(m, new Rng(seed, 99))).Sample(new RunOptions { Seed = seed, Threads = 1 }).Summary();

static void Groups(ModelBuilder m, Rng rng)
{
    Expr effects = m.Sample("a", Dist.Normal(m.Sample("mu", Dist.Normal(0, 5)), m.Sample("tau", Dist.HalfNormal(2))), 1000);
    m.Observe(Dist.Normal(effects, 1), Vec.Init(1000, _ => rng.Normal(1, 2)));
}

static void Labels(ModelBuilder m, Rng rng)
{
    Expr means = m.Sample("means", Dist.Normal(new[] { -2.0, 2 }, 0.5)), labels = m.Sample("z", Dist.Bernoulli(m.Sample("share", Dist.Beta(2, 2))), 300);
    m.Observe(Dist.Normal(means[labels], 1), Vec.Init(300, i => rng.Normal(i % 2 == 0 ? -2 : 2, 1)));
}

static Summary WithOneFault(int seed, Func<double[][], double[][]> spoil)
{
    Dictionary<string, double[][]> columns = Series(seed, 4, 1000, 300, 0);
    columns["x[0]"] = spoil(columns["x[0]"]);
    return Summary.Of(columns);
}

// Stationary autoregressions, whose ESS is the draws times (1 - correlation) / (1 + correlation).
static Dictionary<string, double[][]> Series(int seed, int chains, int length, int columns, double correlation)
{
    var rng = new Rng(seed);
    double[] Chain()
    {
        double x = rng.Normal();
        return [.. Vec.Init(length, _ => x = correlation * x + Math.Sqrt(1 - correlation * correlation) * rng.Normal())];
    }

    return Enumerable.Range(0, columns).ToDictionary(i => $"x[{i}]", _ => Vec.Init(chains, _ => Chain()).ToArray());
}
