namespace Mcmc.Testing;

/// <summary>How hard a law looks, and with what seed.</summary>
public sealed record LawOptions
{
    internal static readonly LawOptions Default = new();

    /// <summary>The seed. The same seed gives the same verdict, on any number of threads.</summary>
    public long Seed { get; init; }

    /// <summary>
    /// The amount of work, as a multiple of the default. Four times the effort sees a bias half as large.
    /// A kernel that evaluates its target many times a step gets fewer draws for the same effort.
    /// </summary>
    public double Effort { get; init => field = Require.Positive(value, nameof(Effort)); } = 1;

    /// <summary>The greatest chance that a right kernel fails, for the whole verdict.</summary>
    public double Level
    {
        get;
        init => field = value is > 0 and < 1 ? value
            : throw new ArgumentOutOfRangeException(nameof(Level), Text.Invariant($"Level must be above 0 and below 1, but is {value}."));
    } = 1e-5;

    /// <summary>The steps taken from each draw. The default is 5; 20 for the ranks of the posterior laws, and 200 for mixing.</summary>
    public int? Steps { get; init => field = AtLeast(1, value, nameof(Steps)); }

    /// <summary>
    /// The steps of warm-up in which the kernel tunes itself before it is frozen and tested. By default there are none,
    /// and it is frozen at its first settings; calibration, which needs a warm-up, takes 300.
    /// </summary>
    public int? Warmup { get; init => field = AtLeast(0, value, nameof(Warmup)); }

    /// <summary>The most threads that call the kernel and the target at once.</summary>
    public int Threads { get; init => field = AtLeast(1, value, nameof(Threads))!.Value; } = Environment.ProcessorCount;

    /// <summary>The options for one of several tests that make up a verdict.</summary>
    internal LawOptions SharedAmong(int tests) => this with { Level = Level / tests };

    private static int? AtLeast(int least, int? value, string name) =>
        value < least ? throw new ArgumentOutOfRangeException(name, Text.Invariant($"{name} must be {least} or more, but is {value}.")) : value;
}
