using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Mcmc;

/// <summary>A function of one number, written once for every width.</summary>
internal interface ILaneFunction
{
    static abstract T Apply<T>(T x)
        where T : struct, ILanes<T>;
}

/// <summary>Applies a function to each element of a span.</summary>
internal static class LaneMap
{
    public static void Apply<TFunction>(ReadOnlySpan<double> x, Span<double> destination, LaneWidth width = LaneWidth.Widest)
        where TFunction : struct, ILaneFunction
    {
        Require.Length(destination.Length, x.Length, nameof(destination));
        RequireSameOrApart(x, destination, nameof(destination));
        LaneLoop.Run(new Body<TFunction>(x, destination), x.Length, width);
    }

    /// <summary>A shifted overlap would read elements that are already overwritten, and how many would depend on the width.</summary>
    public static void RequireSameOrApart(ReadOnlySpan<double> source, ReadOnlySpan<double> destination, string name)
    {
        if (source.Overlaps(destination, out int offset) && offset != 0)
        {
            throw new ArgumentException($"{name} may be the same span as an input, but must not partly overlap one.", name);
        }
    }

    private readonly ref struct Body<TFunction>(ReadOnlySpan<double> x, Span<double> destination) : ILoopBody
        where TFunction : struct, ILaneFunction
    {
        private readonly ref double _x = ref MemoryMarshal.GetReference(x);
        private readonly ref double _destination = ref MemoryMarshal.GetReference(destination);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Step<T>(nuint index, ref Sums<T> sums)
            where T : struct, ILanes<T> => T.Store(TFunction.Apply(T.Load(in _x, index)), ref _destination, index);
    }
}
