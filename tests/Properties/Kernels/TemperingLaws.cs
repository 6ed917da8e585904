using System.Reflection;
using Mcmc.Testing;

namespace Mcmc.Tests;

/// <summary>Tempering is Markov only with its hidden replicas, so the laws are put to it on the product of all its rungs.</summary>
public class TemperingLaws
{
    private static readonly double[] Prior = [0.5, 0.2, 0.3], Likelihood = [0.1, 3, 0];
    private static readonly Transition<int> Walk = Kernel.Metropolis<int>((i, rng) => (i + rng.Integer(1, 3)) % 3);

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    [Covers("Transition.Tempered")]
    public void A_ladder_from_the_prior_is_exactly_stationary(bool drawsPrior)
    {
        var target = Target.Posterior<int>(i => Math.Log(Prior[i]), i => Math.Log(Likelihood[i]), drawsPrior ? rng => rng.Categorical(Prior) : null);
        AssertHolds(true, Exact(target, [0, 0.3, 1], (i, power) => Prior[i] * Math.Pow(Likelihood[i], power)).Stationarity);
    }

    [Fact]
    public void A_plain_target_is_exactly_stationary_for_its_own_powers_alone_and_is_not_reversible()
    {
        var target = Target.Of((int i) => Math.Log(Prior[i]));
        ExactLaws<Rungs<int>> exact = Exact(target, [0.1, 0.4, 1], (i, power) => Math.Pow(Prior[i], power));
        AssertHolds(true, exact.Stationarity);
        AssertHolds(false, exact.DetailedBalance);
        AssertHolds(false, Exact(target, [0.1, 0.4, 1], (i, power) => Math.Pow(Prior[i], power * power)).Stationarity);
    }

    [Fact]
    public void Tuned_tempering_of_NUTS_is_stationary()
    {
        static Target<Vec<double>> Normal(double mean, double precision) => Target.Of((x, gradient) => (gradient[0] = precision * (mean - x[0])) * (x[0] - mean) / 2);
        var target = Target.Posterior(Normal(0, 1), Normal(2, 9));
        Trace<Vec<double>> warmup = Sampler.Run(target, Kernel.Nuts().Tempered(new() { Rungs = 3 }), Vec.Of(0.0), new RunOptions { Chains = 1, Draws = 0 });
        Vec<double> powers = warmup.Tempering().Powers[0];
        (double Mean, double Sd) Rung(int i) => (18 * powers[i] / (1 + 9 * powers[i]), 1 / Math.Sqrt(1 + 9 * powers[i]));

        var product = Reference.Of(
            Target.Of((Rungs<Vec<double>> s) => Enumerable.Range(0, 3).Sum(i => LogDensities.Normal(s.States[i], Rung(i).Mean, Rung(i).Sd))),
            rng => new Rungs<Vec<double>>(Vec.Init(3, i => Vec.Of(rng.Normal(Rung(i).Mean, Rung(i).Sd))), rng.Integer(2)));
        AssertHolds(true, Laws.Stationarity(Exposed(warmup.Tuned[0], target), product, new() { Effort = 0.01, Steps = 2 }));
    }

    [Theory]
    [InlineData(15)]
    [InlineData(150)]
    public void All_that_it_remembers_is_saved(int stop)
    {
        const int Warmup = 100, Steps = 600;
        var target = Target.Posterior(x => -x * x / 2, x => -50 * (x - 1) * (x - 1), rng => rng.Normal());
        Stepper<double> Start(WarmupClock clock, double state) => Kernel.RandomWalk().Tempered(new() { Rungs = 5 }).StartAt(new(target, state, clock));
        static void Advance(Stepper<double> stepper, int steps, Rng rng)
        {
            for (WarmupClock clock = stepper.Position.Clock; steps > 0; steps--)
            {
                stepper.Step(rng);
                if (clock.IsRunning && ++clock.Done == Warmup)
                {
                    stepper.FreezeAll();
                }
            }
        }

        (Stepper<double> first, Rng rng) = (Start(new(Warmup), 0), new(1));
        Advance(first, stop, rng);
        (Stepper<double> second, Rng copy) = (Start(new(Warmup) { Done = Math.Min(stop, Warmup) }, first.Position.State), new(rng.State));
        if (stop >= Warmup)
        {
            second.FreezeAll();
        }

        foreach ((Stepper from, Stepper to) in first.Descendants().Zip(second.Descendants()))
        {
            Memory.Load(to, Memory.Save(from));
        }

        Advance(first, Steps, rng);
        Advance(second, Steps, copy);
        Assert.Equal(first.Position.State, second.Position.State);
        Assert.Equal(first.Tuned, second.Tuned);
        Assert.Equivalent(Memory.Save(first), Memory.Save(second), strict: true);
        Assert.Equal(((IReplicas)first).LogEvidence, ((IReplicas)second).LogEvidence);
    }

    private static void AssertHolds(bool expected, Verdict verdict) => Assert.True(verdict.Holds == expected, verdict.ToString());

    private static ExactLaws<Rungs<int>> Exact(Target<int> target, Vec<double> powers, Func<int, double, double> weight) => Laws.Exact(
        Exposed(Walk.Tempered(new() { Powers = powers }), target),
        Target.Of((Rungs<int> s) => s.States.Zip(powers, weight).Sum(Math.Log)),
        Enumerable.Range(0, 54).Select(i => new Rungs<int>([i % 3, i / 3 % 3, i / 9 % 3], i / 27)));

    private static Transition<Rungs<T>> Exposed<T>(Transition<T> tempered, Target<T> target) => new OnAllRungs<T>(tempered, target);

    private readonly record struct Rungs<T>(Vec<T> States, int Parity);

    /// <summary>The real stepper, with its replicas loaded before each step and read out after it.</summary>
    private sealed record OnAllRungs<T>(Transition<T> Ladder, Target<T> Target) : Transition<Rungs<T>>
    {
        protected override Stepper<Rungs<T>> Start(Position<Rungs<T>> position) =>
            new Loader(Steppers.Frozen(Ladder, Target, position.State.States[^1]), position);

        private sealed class Loader(Stepper<T> inner, Position<Rungs<T>> position) : Stepper<Rungs<T>>(position)
        {
            protected override void Move(Rng rng)
            {
                inner.Position.MoveTo(Position.State.States[^1]);
                Memory.Load(inner, new() { ["replicas"] = Position.State.States.Span[..^1].ToArray(), ["parity"] = Position.State.Parity });
                inner.Step(rng);
                Dictionary<string, object> saved = Memory.Save(inner);
                Position.MoveTo(new([.. (T[])saved["replicas"], inner.Position.State], (int)saved["parity"]));
            }
        }
    }

    /// <summary>A stepper's own values. Those that a load does not name are left as they are.</summary>
    private sealed class Memory(Dictionary<string, object> values, bool isLoading, string prefix = "") : Snapshot
    {
        private static readonly Action<Stepper, Snapshot> Persist =
            typeof(Stepper).GetMethod(nameof(Persist), BindingFlags.Instance | BindingFlags.NonPublic)!.CreateDelegate<Action<Stepper, Snapshot>>();

        public override bool IsLoading => isLoading;

        public static Dictionary<string, object> Save(Stepper stepper)
        {
            Dictionary<string, object> saved = [];
            Persist(stepper, new Memory(saved, isLoading: false));
            return saved;
        }

        public static void Load(Stepper stepper, Dictionary<string, object> saved) => Persist(stepper, new Memory(saved, isLoading: true));

        public override void Keep<T>(string name, ref T value)
        {
            if (!isLoading)
            {
                values[prefix + name] = value is Array array ? array.Clone() : value!;
            }
            else if (values.TryGetValue(prefix + name, out object? saved))
            {
                value = (T)saved;
            }
        }

        public override Snapshot Section(string name) => new Memory(values, isLoading, $"{prefix}{name}/");
    }
}
