namespace Mcmc;

public sealed partial record RunOptions
{
    /// <summary>
    /// A folder in which the run saves itself as it goes. The same run on the same folder goes on from there, or with more
    /// <see cref="Draws"/> is extended, and gives exactly the draws of a run that never stopped. By default nothing is saved.
    /// </summary>
    public string? Checkpoint
    {
        get;
        init
        {
            if (value is not null && string.IsNullOrWhiteSpace(value))
            {
                throw new ArgumentException("Checkpoint must name a folder, but is blank.", nameof(Checkpoint));
            }

            field = value;
        }
    }

    /// <summary>
    /// The time between a chain's checkpoints; zero saves after every step. By default it is 10 seconds, or 50 times as long as the
    /// last checkpoint took if that is more. On a cluster it is the length of a segment, and the default is 2 seconds.
    /// </summary>
    public TimeSpan? CheckpointInterval
    {
        get;
        init
        {
            ArgumentOutOfRangeException.ThrowIfLessThan(value ?? TimeSpan.Zero, TimeSpan.Zero, nameof(CheckpointInterval));
            field = value;
        }
    }

    /// <summary>Whether the draws stay in the <see cref="Checkpoint"/> alone, from which the trace reads them. The run takes constant memory.</summary>
    public bool DrawsOnDisk { get; init; }

    /// <summary>How to save types other than numbers, strings, vectors, arrays, tuples, structs, records and F# unions.</summary>
    public Vec<Serializer> Serializers
    {
        get;
        init => field = value.Contains(null) ? throw new ArgumentException("Serializers must hold no null.", nameof(Serializers)) : value;
    }

    /// <summary>What advances the chains in place of this process's threads.</summary>
    internal IChainRunner? Runner { get; init; }

    internal partial IRunStorage? Storage => Checkpoint is null && Runner is null && !DrawsOnDisk ? null : SavedRun.Storage;
}
