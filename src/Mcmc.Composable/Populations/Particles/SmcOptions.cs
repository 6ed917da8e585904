namespace Mcmc;

/// <summary>How to run tempered SMC. The same options give the same particles.</summary>
public sealed record SmcOptions : ParticleOptions
{
    /// <summary>The ESS of each stage's weights, as a share of the particles; 0.5 by default. A larger one takes more stages.</summary>
    public double EssShare
    {
        get;
        init
        {
            if (!(value > 0 && value < 1))
            {
                Require.Fail(nameof(EssShare), "above 0 and below 1", value);
            }

            field = value;
        }
    } = 0.5;

    /// <summary>
    /// The steps of the kernel that each particle takes at each stage. By default they double, from 4 up to 256,
    /// until the particles have forgotten the likelihood that they began with.
    /// </summary>
    public int? Moves { get; init => field = value is { } moves ? RunOptions.AtLeast(1, moves, nameof(Moves)) : null; }

    /// <summary>The steps in which a kernel tunes itself at each stage, apart from the particles; 200 by default.</summary>
    public int Warmup { get; init => field = RunOptions.AtLeast(0, value, nameof(Warmup)); } = 200;

    /// <summary>The most threads that move particles; by default the number of processors. It does not change the result.</summary>
    public int Threads { get; init => field = RunOptions.AtLeast(1, value, nameof(Threads)); } = Environment.ProcessorCount;
}
