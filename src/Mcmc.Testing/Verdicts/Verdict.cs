using FsCheck;
using FsCheck.Fluent;

namespace Mcmc.Testing;

/// <summary>Whether a law holds, and why. <see cref="ToString"/> gives the explanation.</summary>
public sealed record Verdict
{
    internal Verdict(string law, string subject, bool holds, string reason, long? seed) =>
        (Law, Subject, Holds, Reason, Seed) = (law, subject, holds, reason, seed);

    /// <summary>The name of the law.</summary>
    public string Law { get; }

    /// <summary>Whether the law holds. For a statistical law it means that no fault was found at this effort.</summary>
    public bool Holds { get; }

    /// <summary>
    /// Whether the test could have seen a fault. It could not if the kernel hardly moved, or if a part of it accepted nothing.
    /// The law then holds, as it does for a kernel that stands still, and nothing has been learnt.
    /// </summary>
    public bool HadPower { get; internal init; } = true;

    /// <summary>Whether the law holds, by a test that had power.</summary>
    public bool Passed => Holds && HadPower;

    /// <summary>The seed that repeats this verdict. An exact law has none.</summary>
    public long? Seed { get; }

    /// <summary>For a composition that fails: its smallest part that fails alone, inside the operators that lift it to the whole state.</summary>
    public Transition? Culprit { get; internal init; }

    /// <summary>The parts of the state that the law could not read, such as functions and private fields. <c>WithStatistic</c> shows them to it.</summary>
    public Vec<string> Unseen { get; internal init; }

    internal string Subject { get; init; }

    internal string Reason { get; init; }

    private string Outcome => Passed ? "holds" : Holds ? "is untested" : "fails";

    /// <summary>Whether the kernel was seen to move.</summary>
    internal bool Moved { get; init; }

    /// <summary>Does nothing if the law holds. Any test framework shows the exception as a failure.</summary>
    /// <exception cref="LawException">The law fails.</exception>
    public void ThrowIfFailed()
    {
        if (!Holds)
        {
            throw new LawException(this);
        }
    }

    /// <summary>As <see cref="ThrowIfFailed"/>, and it throws too if the test had no power.</summary>
    /// <exception cref="LawException">The kernel has not <see cref="Passed"/>.</exception>
    public void ThrowUnlessPassed()
    {
        if (!Passed)
        {
            throw new LawException(this);
        }
    }

    /// <summary>The verdict as an FsCheck property, labelled with its explanation.</summary>
    public Property ToProperty() => Holds.ToProperty().Label(ToString());

    /// <summary>What was tested, what differed and by how much, and the seed.</summary>
    public override string ToString() =>
        $"{Law} {Outcome} for {Subject}.\n{Reason}{BlindSpots()}{(Seed is { } seed ? Text.Invariant($"\nSeed {seed}.") : "")}";

    private string BlindSpots() => Unseen.Length == 0
        ? ""
        : $"\nIt could not see {ColumnNames.List(Unseen, 10)}, and may miss a fault there. Add a statistic with WithStatistic.";
}
