namespace Mcmc;

/// <summary>How to run a sampler. The same options give the same draws.</summary>
public sealed partial record RunOptions
{
    private const int DefaultDraws = 1000;

    /// <summary>The number of chains; 4 by default.</summary>
    public int Chains { get; init => field = AtLeast(1, value, nameof(Chains)); } = 4;

    /// <summary>
    /// The steps of each chain in which kernels tune themselves. They are not kept. Unless it is set, it is 1,000, of which NUTS on its own
    /// skips some when its tuning goes well.
    /// </summary>
    public int Warmup { get => GivenWarmup ?? 1000; init => GivenWarmup = AtLeast(0, value, nameof(Warmup)); }

    /// <summary>The draws kept from each chain; 1,000 by default. A stream is endless unless this is set. With a <see cref="Cancellation"/>, <see cref="int.MaxValue"/> means until then.</summary>
    public int Draws { get => GivenDraws ?? DefaultDraws; init => GivenDraws = AtLeast(0, value, nameof(Draws)); }

    /// <summary>The steps from one kept draw to the next; 1 by default.</summary>
    public int Thin { get; init => field = AtLeast(1, value, nameof(Thin)); } = 1;

    /// <summary>The seed; 0 by default. Chain i uses stream i of it.</summary>
    public long Seed { get; init; }

    /// <summary>
    /// The most threads at work; by default the number of processors. Each runs a chain, and any that are left over share the
    /// rows of a model's large likelihood. It does not change the draws.
    /// </summary>
    public int Threads { get; init => field = AtLeast(1, value, nameof(Threads)); } = Environment.ProcessorCount;

    /// <summary>Stops the run, which then returns the draws so far.</summary>
    public CancellationToken Cancellation { get; init; }

    /// <summary>Told about each chain about ten times a second and at its end, from the chain's thread.</summary>
    public IProgress<RunProgress>? Progress { get; init; }

    internal int? GivenDraws { get; private init; }

    internal int? GivenWarmup { get; private init; }

    /// <summary>What saves the run, or null if it stays in memory. The options that choose it are declared beside it.</summary>
    internal partial IRunStorage? Storage { get; }

    internal static int AtLeast(int least, int value, string name)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(value, least, name);
        return value;
    }
}
