using Mcmc.Testing;

namespace Mcmc.Tests;

public class PowerTests
{
    public static TheoryData<string> Wrong => [.. WrongKernels.Basic.Select(each => each.Name), .. Sampled];

    // bench/Laws runs them all, with their twins.
    private static IEnumerable<string> Sampled =>
        WrongKernels.Research.Select(each => each.Name).Where((name, i) => i % 5 == 0 || name.Contains("rows") || name.Contains("constant"));

    [Theory]
    [MemberData(nameof(Wrong))]
    public void A_wrong_kernel_is_caught_at_the_default_effort(string name) =>
        Hold.Fails(WrongKernels.All.Single(each => each.Name == name).Wrong.Judge(new()), "Seed 0.");
}

public class FalseAlarmTests
{
    private const double Level = 0.05;

    public static TheoryData<string, int> Right
    {
        get
        {
            TheoryData<string, int> cases = [];
            foreach ((int i, Case each) in RightKernels.All.Index())
            {
                // The benchmark gives every case 1,000 seeds.
                cases.Add(each.Name, i == 1 ? 1000 : 60);
            }

            return cases;
        }
    }

    [Theory]
    [MemberData(nameof(Right))]
    public void A_right_kernel_fails_no_more_often_than_the_level(string name, int seeds)
    {
        Case right = RightKernels.All.Single(each => each.Name == name);
        int alarms = Enumerable.Range(0, seeds).Count(seed => !right.Judge(new() { Seed = seed, Level = Level, Effort = 0.001, Threads = 1 }).Holds);
        Assert.InRange(alarms, 0, Level * seeds);
    }

    // One contrast with the whole level and a look after every draw. A z test fails the first of these in most runs.
    [Theory]
    [InlineData(0.01, false)]
    [InlineData(0.5, false)]
    [InlineData(0.5, true)]
    public void The_bound_holds_for_skewed_contrasts_under_constant_looking(double rare, bool symmetric)
    {
        const int Runs = 1000;
        var rng = new Rng(1);
        bool Alarms(double bias)
        {
            (Tally tally, var evidence) = (default(Tally), new Evidence(Level));
            return Enumerable.Range(0, 300).Any(_ => evidence.IsStrongest(
                tally += Tally.Of(rng.Bernoulli(rare + bias) ? 1 - rare : -rare), 1, symmetric ? Guarantee.Symmetric : Guarantee.MeanZero));
        }

        Assert.InRange(Enumerable.Range(0, Runs).Count(_ => Alarms(0)), 0, Level * Runs);
        Assert.True(Alarms(0.3));
    }
}
