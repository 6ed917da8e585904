using System.Runtime.CompilerServices;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace Mcmc;

/// <summary>
/// Indices that come in long runs of one index, or of consecutive ones, as when a row or a column fills a matrix or data
/// are sorted by group. Whole vectors can then be moved at once.
/// </summary>
internal sealed unsafe class IndexRuns
{
    private const int LeastMeanLength = 16;

    // No run crosses the end of a strip. Strip s has the runs from _firstRuns[s] up to the next strip's.
    private readonly Run[] _runs;
    private readonly int[] _firstRuns;

    private IndexRuns(Run[] runs, int[] firstRuns) => (_runs, _firstRuns) = (runs, firstRuns);

    public static IndexRuns? TryFind(int[] indices)
    {
        if (indices.Length < 2 * LeastMeanLength)
        {
            return null;
        }

        List<Run> runs = [];
        List<int> firstRuns = [];
        for (int start = 0, end; start < indices.Length; start = end)
        {
            if (start % Call.StripLength == 0)
            {
                firstRuns.Add(runs.Count);
            }

            int limit = Math.Min(indices.Length, firstRuns.Count * Call.StripLength);
            int step = start + 1 < limit && indices[start + 1] == indices[start] + 1 ? 1 : 0;
            end = start + 1;
            while (end < limit && indices[end] == indices[end - 1] + step)
            {
                end++;
            }

            runs.Add(new(indices[start], end - start, IsRepeated: step == 0));
            if (runs.Count > indices.Length / LeastMeanLength)
            {
                return null;
            }
        }

        return new([.. runs], [.. firstRuns, runs.Count]);
    }

    [MethodImpl(AggressiveInlining)]
    private static ReadOnlySpan<Run> Of(in Call call)
    {
        IndexRuns all = Unsafe.As<IndexRuns>(call.State!);
        int strip = call.Start / Call.StripLength;
        return all._runs.AsSpan(all._firstRuns[strip], all._firstRuns[strip + 1] - all._firstRuns[strip]);
    }

    /// <summary>The gather. It writes nothing past the end of a run, which may be where another thread's strip begins.</summary>
    public readonly struct Spread : IPass
    {
        [MethodImpl(NoInlining | AggressiveOptimization)]
        static void IPass.Run<T>(ref Call call)
        {
            double* y = call.Out[0];
            foreach (Run run in Of(call))
            {
                double* x = call.In[0] + run.First;
                T repeated = *x;
                nint k = 0;
                for (; k <= run.Length - T.Count; k += T.Count)
                {
                    Call.Store(run.IsRepeated ? repeated : Call.Load<T>(x + k), y + k);
                }

                for (; k < run.Length; k++)
                {
                    y[k] = x[run.IsRepeated ? 0 : k];
                }

                y += run.Length;
            }
        }
    }

    /// <summary>The scatter.</summary>
    public readonly struct Collect : IPass
    {
        [MethodImpl(NoInlining | AggressiveOptimization)]
        static void IPass.Run<T>(ref Call call)
        {
            double* x = call.In[0];
            foreach (Run run in Of(call))
            {
                double* y = call.Out[0] + run.First;
                if (run.IsRepeated)
                {
                    *y += SumOfProducts.Total<T>(x, null, run.Length, products: false);
                }
                else
                {
                    Dense.AddScaled(1, new(x, run.Length), new(y, run.Length));
                }

                x += run.Length;
            }
        }
    }

    private readonly record struct Run(int First, int Length, bool IsRepeated);
}
