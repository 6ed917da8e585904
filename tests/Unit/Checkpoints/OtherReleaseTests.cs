using System.Buffers.Binary;
using System.Text;
using System.Text.RegularExpressions;
using static Mcmc.Tests.Fixtures;

namespace Mcmc.Tests;

/// <summary>What another release or processor may do otherwise must not lock a checkpoint out.</summary>
public sealed class OtherReleaseTests : CheckpointFolder
{
    /// <summary>One of each built-in stepper that remembers anything, for <see cref="KernelResumeTests.Chained"/> in two dimensions.</summary>
    internal static Transition<Vec<double>> EveryStepper { get; } = Kernel.Cycle(
        Kernel.Nuts(), Kernel.Hmc(), Kernel.Mala(), Kernel.VectorRandomWalk().Tempered(new() { Rungs = 2 }), Kernel.HitAndRun(),
        Kernel.EllipticalSlice([0, 0], Mat.Identity(2)), Kernel.RandomWalk().EachSite().Within(Case.Where("pair", (Vec<double> x) => x.Length == 2)),
        OneOfThree.Within(Lens.Element<double>(0)),
        Kernel.MixByState<double>((_ => 1, Kernel.Identity<double>()), (_ => 1, Augmented)).Repeat(2).Within(Lens.Element<double>(1)));

    private static Transition<double> OneOfThree =>
        Kernel.Mix(Kernel.Slice().Through(Bijection.Affine(0, 2)), Kernel.Griddy(-9, 9), Kernel.Metropolis<double>((x, rng) => x + rng.Normal()));

    private static Transition<double> Augmented => Kernel.Augment(Kernel.RandomWalk(), (x, rng) => rng.Normal(x, 1), (x, u) => LogDensities.Normal(u, x, 1));

    [Fact]
    public void A_state_holds_no_private_name_and_no_path()
    {
        Sampler.Run(KernelResumeTests.Chained, EveryStepper, Vec.Of(0.0, 0), Saved(2, 20));
        string state = Encoding.Latin1.GetString(File.ReadAllBytes(FileOf("chain-0.state"))).Replace("\0", "", StringComparison.Ordinal);
        string[] fields = [.. Regex.Matches(state, @"[{,](\w+):[\[{a-z#]").Select(match => match.Groups[1].Value)];
        Assert.NotEmpty(fields);
        Assert.All(fields, field => Assert.StartsWith("Item", field));
        Assert.DoesNotContain(Path.GetFileName(Path.GetDirectoryName(Folder))!, state);
    }

    [Fact]
    public void Another_build_may_print_a_kernel_otherwise()
    {
        Trace<double> Run(Transition<double> kernel, int draws = 30) => Sampler.Run(StandardNormal, kernel, 0, Saved(draws));
        Run(Kernel.Slice(2), draws: 10);
        Rewrite("Slice(", "SLICE(");
        AssertRefused("it has 'SLICE(", () => Run(Kernel.Slice(2)));

        Rewrite(Origin.Build, Origin.Build.ToUpperInvariant());
        AssertRefused("where this one has 'RandomWalk", () => Run(Kernel.RandomWalk(2)));
        AssertRefused("'width'", () => Run(Kernel.Slice(3)));
        Resuming.AssertSame(Sampler.Run(StandardNormal, Kernel.Slice(2), 0, Fixtures.Draws(30, 50)), Run(Kernel.Slice(2)));
    }

    [Fact]
    public void Another_platform_may_round_otherwise()
    {
        Trace<double, double> Run(double factor, int draws = 10) =>
            Sampler.Run(Target.Of((double x) => factor * (-x * x / 2 - 1000)), Kernel.Slice(), 0, x => factor * x, Saved(draws));
        Run(1);
        AssertRefused("another model", () => Run(1 + 1e-8));
        Rewrite(Origin.Platform, Origin.Platform.ToUpperInvariant());
        AssertRefused("another model", () => Run(1 + 1e-4));
        Assert.True(Run(1 + 1e-8, draws: 20).IsComplete);
        Assert.True(Run(1 + 1e-8, draws: 30).IsComplete);
    }

    [Fact]
    public void Another_build_may_draw_another_start_but_a_given_one_must_be_the_same()
    {
        Trace<double> Run(Func<int, Rng, double> start) => Sampler.Run(StandardNormal, Kernel.Slice(), start, Saved(10));
        Run((_, rng) => rng.Normal());
        AssertRefused("now starts at", () => Run((_, rng) => rng.Uniform()));
        Rewrite(Origin.Build, Origin.Build.ToUpperInvariant());
        AssertRefused("now starts at", () => Run((_, _) => 1));
        Assert.True(Run((_, rng) => rng.Uniform()).IsComplete);
    }

    /// <summary>Replaces a string in each state by one of the same length, as if another program had written it.</summary>
    private void Rewrite(string before, string after)
    {
        foreach (string path in Directory.GetFiles(Folder, "*.state"))
        {
            byte[] file = File.ReadAllBytes(path);
            Encoding.Unicode.GetBytes(after).CopyTo(file, file.AsSpan().IndexOf(Encoding.Unicode.GetBytes(before)));
            BinaryPrimitives.WriteUInt32LittleEndian(file.AsSpan(^4), Bytes.Checksum(file.AsSpan(..^4)));
            File.WriteAllBytes(path, file);
        }
    }
}
