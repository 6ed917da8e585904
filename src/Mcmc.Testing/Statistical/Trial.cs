using System.Runtime.ExceptionServices;

namespace Mcmc.Testing;

/// <summary>A sequential test. Draws are made in batches, each with its own stream, and counted in order whatever the threads.</summary>
internal abstract class Trial
{
    // Streams from 0 up belong to the batches.
    public const long PilotStream = -1, TuningStream = -2, ProbeStream = -3, StrideStream = -4;

    /// <summary>Batches hold a multiple of this many draws, so that vector loops have no remainder.</summary>
    protected const int BatchUnit = 16;

    private const int LargestBatch = 1024, MostBatchesPerLook = 32;

    // With fewer, the evidence could not pass its bound even if every move were at fault.
    private const int FewestMoves = 30;

    // The draws are doubled each time that they run out with the suspicion above the next of these.
    private static readonly double[] Suspicious = [1.5, 4.5, 9];

    public long Draws { get; private set; }

    /// <summary>The draws that ended away from their start.</summary>
    public long Moves { get; protected set; }

    public bool Moved => Moves > 0;

    protected Activity Activity { get; } = new();

    /// <summary>Why the test could have seen no fault, or null.</summary>
    private string? Weakness =>
        !Moved ? "the kernel never moved"
        : Moves < FewestMoves ? Text.Invariant($"the kernel moved in only {Moves} of them")
        : Activity.Idle is { } part ? $"its part {part} never moved"
        : null;

    /// <summary>The draws to make at an effort of 1 if nothing looks wrong.</summary>
    protected abstract double DefaultDraws { get; }

    /// <summary>Runs a test, and turns any fault on the way into a failing verdict.</summary>
    /// <returns>The verdict, and the effort that was spent on it. That is 0 if the reference is at fault.</returns>
    public static (Verdict Verdict, double Effort) Judge(string law, string subject, LawOptions options, Func<Trial> prepare)
    {
        Trial? trial = null;
        double Spent() => trial is null ? options.Effort / 100 : trial.Draws / trial.DefaultDraws;
        try
        {
            trial = prepare();
            Evidence evidence = trial.Run(options);
            string reason = trial.Explain(evidence, options.Level);
            bool holds = evidence.Finding is null;
            return (new(law, subject, holds, reason, options.Seed) { Moved = trial.Moved, HadPower = !holds || trial.Weakness is null }, Spent());
        }
        catch (Exception error) when (error is not OutOfMemoryException)
        {
            double spent = error is FaultException { IsInReference: true } ? 0 : Spent();
            return (new(law, subject, false, FaultException.Explain(error), options.Seed), spent);
        }
    }

    /// <summary>Makes one batch of draws, on any thread. The action that it returns adds them to the counts.</summary>
    protected abstract Action Simulate(int draws, Rng rng);

    protected abstract void Weigh(Evidence evidence);

    private string Explain(Evidence evidence, double level)
    {
        if (evidence.Finding is { } finding)
        {
            return Text.Invariant($"{finding} in {Draws:N0} draws; a right kernel fails with a chance of at most {level:G2}.");
        }

        string caveat = Weakness is null ? "" : $" But {Weakness}, so this says little. Set Warmup for a kernel that tunes itself, and see Laws.Mixing.";
        return Text.Invariant($"None of {evidence.Contrasts:N0} comparisons showed a fault in {Draws:N0} independent draws, at level {level:G2}.{caveat}");
    }

    private Evidence Run(LawOptions options)
    {
        double wanted = Math.Clamp(DefaultDraws * options.Effort, 8 * BatchUnit, 1e15);
        int size = (int)Math.Clamp(wanted / 4 / BatchUnit, 1, LargestBatch / BatchUnit) * BatchUnit, doublings = 0;
        long planned = (long)Math.Ceiling(wanted / size), done = 0;
        while (true)
        {
            var batches = new Action[Math.Min(planned - done, Math.Clamp(done, 4, MostBatchesPerLook))];
            Workers.For(batches.Length, options.Threads, i => batches[i] = Attempt(size, new Rng(options.Seed, done + i)));
            done += batches.Length;
            Draws = done * size;
            Array.ForEach(batches, count => count());

            var evidence = new Evidence(options.Level);
            Weigh(evidence);
            if (done == planned && doublings < Suspicious.Length && evidence.Suspicion > Suspicious[doublings++])
            {
                planned *= 2;
            }

            if (evidence.Finding is not null || done == planned)
            {
                return evidence;
            }
        }
    }

    private Action Attempt(int draws, Rng rng)
    {
        try
        {
            return Simulate(draws, rng);
        }
        catch (Exception error)
        {
            return ExceptionDispatchInfo.Capture(error).Throw;
        }
    }
}
