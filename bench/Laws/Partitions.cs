using Mcmc.Testing;

namespace Mcmc.Benchmarks;

/// <summary>Split-merge and then a Gibbs sweep on the 52 partitions of five items: the exact matrix from its parts, and by one walk of the whole.</summary>
internal static class Partitions
{
    private const int Items = 5;

    private static readonly Target<Vec<int>> Restaurant = Target.Of((Vec<int> z) =>
        z.Index().GroupBy(item => item.Item).Sum(
            table => Special.LogGamma(table.Count()) - 0.1 * (table.Max(item => item.Index) - table.Min(item => item.Index))));

    public static void Compare()
    {
        Vec<int>[] states = [.. Enumerable.Range(0, 3125).Select(code => Canonical(Vec.Init(Items, i => code / (int)Math.Pow(5, i) % 5))).Distinct()];
        Transition<Vec<int>> kernel = Kernel.Cycle([Kernel.Of<Vec<int>>("SplitMerge", SplitMerge), .. Enumerable.Range(0, Items).Select(Reseat)]);

        // Inside a case the kernel is the same, but is not taken apart.
        foreach ((string way, Transition<Vec<int>> each) in new[] { ("from its parts", kernel), ("walked whole", kernel.Within(
            Case.Where<Vec<int>>("all", _ => true))) })
        {
            TimeSpan before = Environment.CpuUsage.TotalTime;
            Verdict verdict = Laws.Exact(each, Restaurant, states).Stationarity;
            double seconds = (Environment.CpuUsage.TotalTime - before).TotalSeconds;
            Console.WriteLine($"{states.Length} partitions, {way}: {seconds:F2} CPU seconds. Passed: {verdict.Passed}");
        }
    }

    private static Vec<int> Canonical(Vec<int> z)
    {
        List<int> labels = [.. z.Distinct()];
        return [.. z.Select(label => labels.IndexOf(label))];
    }

    private static Transition<Vec<int>> Reseat(int item) => Kernel.Of<Vec<int>>($"Reseat({item})", (z, target, rng) =>
    {
        Vec<int>[] choices = [.. Enumerable.Range(0, Items + 1).Select(label => Canonical(z.With(item, label))).Distinct()];
        return choices[rng.CategoricalLog([.. choices.Select(choice => target.LogDensity(choice))])];
    });

    /// <summary>Two items that share a table are parted, and the others there follow one or the other by a coin. Two that do not are joined.</summary>
    private static Vec<int> SplitMerge(Vec<int> z, Target<Vec<int>> target, Rng rng)
    {
        int i = rng.Integer(Items), j = (i + 1 + rng.Integer(Items - 1)) % Items;
        bool splits = z[i] == z[j];
        int Label(int k) => z[k] != z[j] || k == i ? z[k] : !splits ? z[i] : k == j || rng.Bernoulli(0.5) ? Items : z[k];
        Vec<int> next = Canonical(Vec.Init(Items, Label));
        double coins = (z.Count(label => label == z[i] || label == z[j]) - 2) * Math.Log(2);
        return rng.BernoulliLog(target.LogDensity(next) - target.LogDensity(z) + (splits ? coins : -coins)) ? next : z;
    }
}
