using System.Reflection;
using System.Runtime.CompilerServices;

namespace Mcmc;

/// <summary>Refuses work that cannot fit in the memory of the machine, the container or the heap's limit, whichever is least.</summary>
internal static class MemoryNeed
{
    /// <summary>What the sorts, ranks and transforms of one column's summary take for each draw.</summary>
    public const int SummaryBytes = 130;

    private const int ObjectBytes = 16, ArrayBytes = 24, TrialSteps = 100, TrialMoves = 3;

    private static long Available => GC.GetGCMemoryInfo().TotalAvailableMemoryBytes;

    public static void RequireRoomToRun<TState, TKept>(RunPlan<TState, TKept> plan, Recorder<TState, TKept> first, int copies)
    {
        RunOptions options = plan.Options;
        if (plan.IsOpenEnded)
        {
            return;
        }

        double draws = (double)options.Chains * options.Draws * copies;
        long inline = Unsafe.SizeOf<TKept>() + sizeof(double) * first.StatisticNames.Length, each = inline;
        if (RuntimeHelpers.IsReferenceOrContainsReferences<TKept>() && draws * inline <= Available)
        {
            each += HeapBytes(plan, first.Chain.State, bytes => draws * (inline + bytes) <= Available);
        }

        if (draws * each > Available || options.Draws > Array.MaxLength)
        {
            string run = Text.Invariant($"{options.Chains} chains of {options.Draws} draws"), need = Size(draws * each);
            throw new ArgumentException(
                $"The run cannot fit in memory: {run} need about {need}, and there are {Size(Available)}. " +
                "Stream the draws to disk (set Checkpoint and DrawsOnDisk), ask for fewer Draws and raise Thin, keep less of each state (the keep argument), " +
                "or take them one at a time from Sampler.Stream.");
        }
    }

    public static void RequireRoomToRead(long draws, int bytesEach, string what)
    {
        if (draws > 0 && ((double)draws * bytesEach > Available || draws > Array.MaxLength))
        {
            throw new InvalidOperationException(
                Text.Invariant($"{what} of {draws} draws needs about {Size((double)draws * bytesEach)} of memory, and there are {Size(Available)}. ") +
                "Read fewer with Draws.Open(checkpoint, thin), or go through the trace's Chains, which hold one block at a time.");
        }
    }

    private static string Size(double bytes) => bytes < 1e9 ? Text.Invariant($"{bytes / 1e6:F0} MB") : Text.Invariant($"{bytes / 1e9:F1} GB");

    /// <summary>Draws may share most of what they refer to. So before a run is refused, a spare chain shows how much a move adds.</summary>
    private static long HeapBytes<TState, TKept>(RunPlan<TState, TKept> plan, TState start, Func<long, bool> fits)
    {
        HashSet<object> met = new(ReferenceEqualityComparer.Instance);
        long whole = 0, added = 0;
        bool hasMoved = false;
        try
        {
            whole = NewBytes(plan.Keep(start), met);
            Chain<TState>? spare = fits(whole) ? null : plan.NewChain(0);
            for (int step = 0, moves = 0; spare is not null && step < TrialSteps && moves < TrialMoves; step++)
            {
                spare.Stepper.Step(spare.Rng);
                long bytes = NewBytes(plan.Keep(spare.State), met);
                (added, moves) = (Math.Max(added, bytes), moves + Math.Sign(bytes));
                hasMoved |= !EqualityComparer<TState>.Default.Equals(spare.State, start);
            }
        }
        catch (Exception error) when (error is not OutOfMemoryException)
        {
            // A user's function failed. If it does so in the run too, the run reports it properly.
        }

        return hasMoved ? added : whole;
    }

    private static long NewBytes<T>(T root, HashSet<object> met)
    {
        long bytes = 0;
        var pending = new Stack<(object? Value, bool IsInline)>([(root, typeof(T).IsValueType)]);
        while (pending.TryPop(out (object? Value, bool IsInline) next))
        {
            if (next.Value is not { } value || value is Delegate or MemberInfo or Pointer || value.GetType().IsPrimitive || !(next.IsInline || met.Add(value)))
            {
                continue;
            }

            if (value is IOwnedValue owned)
            {
                met.Add(owned.Owner);
            }

            if (value is Array array)
            {
                Type element = array.GetType().GetElementType()!;
                bytes += ArrayBytes + array.LongLength * RuntimeHelpers.SizeOf(element.TypeHandle);
                foreach (object? item in element.IsPrimitive ? Array.Empty<object>() : array)
                {
                    pending.Push((item, element.IsValueType));
                }

                continue;
            }

            FieldInfo[] fields = Members.FieldsOf(value.GetType());
            int textBytes = sizeof(char) * ((value as string)?.Length ?? 0);
            bytes += next.IsInline ? 0 : ObjectBytes + fields.Sum(field => RuntimeHelpers.SizeOf(field.FieldType.TypeHandle)) + textBytes;
            Array.ForEach(fields, field => pending.Push((field.GetValue(value), field.FieldType.IsValueType)));
        }

        return bytes;
    }
}
