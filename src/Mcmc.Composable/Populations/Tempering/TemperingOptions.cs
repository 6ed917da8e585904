namespace Mcmc;

/// <summary>Options of <see cref="Transition{TState}.Tempered"/>.</summary>
public sealed record TemperingOptions
{
    /// <summary>The number of replicas, the untempered one included; 12 by default. One more than twice the barrier is about the best.</summary>
    public int Rungs { get; init => field = RunOptions.AtLeast(2, value, nameof(Rungs)); } = 12;

    /// <summary>The power of the hottest rung. By default it is 0 if the target has a proper prior, and otherwise 0.01.</summary>
    public double? LeastPower
    {
        get;
        init
        {
            if (value is { } power && !(power >= 0 && power < 1))
            {
                Require.Fail(nameof(LeastPower), "zero or more, and below 1", power);
            }

            field = value;
        }
    }

    /// <summary>A ladder of your own, rising to 1. It is not tuned, and it overrides <see cref="Rungs"/> and <see cref="LeastPower"/>.</summary>
    public Vec<double> Powers
    {
        get;
        init => field = value.Length == 0 || Ladder.IsValid(value.Span)
            ? value
            : throw new ArgumentException($"Powers must be two or more numbers that rise from 0 or more to exactly 1, but is {value}.", nameof(Powers));
    }
}
