using FsCheck;
using FsCheck.Fluent;
using Mcmc.Testing;

namespace Mcmc.Tests;

/// <summary>Seeded properties, at an effort that keeps the whole suite short.</summary>
internal static class Hold
{
    public static readonly LawOptions Quick = new() { Effort = 0.05 };

    public static void ForAll<T>(Arbitrary<T> cases, int count, Func<T, Property> property) =>
        Prop.ForAll(cases, property).Check(Config.QuickThrowOnFailure.WithMaxTest(count).WithReplay(1, 3).WithQuietOnSuccess(true));

    /// <summary>Holds a kernel to all that it claims, on generated targets that share the false-alarm rate.</summary>
    public static void OnGenerated<TState>(Transition<TState> kernel, Arbitrary<Reference<TState>> references, int count = 4, int warmup = 0) => ForAll(
        references, count, reference => Laws.Check(kernel, reference, new() { Effort = 0.02, Level = MonteCarlo.FalseAlarmRate / count, Warmup = warmup }).ToProperty());

    public static void Fails(Verdict verdict, params string[] words)
    {
        Assert.False(verdict.Holds, verdict.ToString());
        Assert.All(words, word => Assert.Contains(word, verdict.ToString(), StringComparison.Ordinal));
    }
}
