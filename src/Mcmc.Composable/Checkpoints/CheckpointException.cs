namespace Mcmc;

/// <summary>A checkpoint could not be made, written or used. What was on disk before is left as it was.</summary>
public sealed class CheckpointException : IOException, IRunFailure
{
    internal CheckpointException(string message, Exception? cause = null)
        : base(message, cause)
    {
    }

    /// <summary>If a write failed, the trace so far, of the type that the run would have returned. It is null if no chain had started.</summary>
    public Draws? Draws { get; private set; }

    void IRunFailure.Hold(Draws draws) => Draws = draws;

    /// <summary>Does work that reads a checkpoint, and names the checkpoint in any failure.</summary>
    internal static T Reading<T>(string name, Func<T> work) => Naming($"The checkpoint '{name}' cannot be used, and is left as it is.", work);

    internal static T Writing<T>(string name, Func<T> work) => Naming($"The checkpoint '{name}' could not be written; the last good one is kept.", work);

    internal static T Naming<T>(string failure, Func<T> work)
    {
        try
        {
            return work();
        }
        catch (Exception error) when (error is not CheckpointException)
        {
            throw new CheckpointException($"{failure} {error.Message}", error);
        }
    }
}
