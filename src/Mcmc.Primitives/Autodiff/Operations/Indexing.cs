using System.Runtime.CompilerServices;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace Mcmc;

/// <summary>An operation with a fixed list of indices, which are known to be in range.</summary>
internal abstract class Indexed(int[] indices) : Operation
{
    private readonly Lazy<IndexRuns?> _runs = new(() => IndexRuns.TryFind(indices));

    public int[] Indices => indices;

    /// <summary>The indices as long runs, if they come in such.</summary>
    public IndexRuns? Runs => _runs.Value;

    public sealed override int Fingerprint => indices.Length == 0 ? 0 : HashCode.Combine(indices.Length, indices[0], indices[^1]);

    public sealed override int Extent(Expr node) => indices.Length;

    public sealed override bool SameAs(Operation other) => other.GetType() == GetType() && indices.AsSpan().SequenceEqual(((Indexed)other).Indices);
}

/// <summary>y[k] = x[indices[k]].</summary>
internal sealed unsafe class Gather(int[] indices) : Indexed(indices)
{
    public override bool StreamsInput(Expr node, int argument) => false;

    public override object? CreateState(Expr node, Func<Expr, object?> stateOf) => Runs;

    [MethodImpl(AggressiveOptimization)]
    public override void Run(ref Call call)
    {
        if (call.State is not null)
        {
            call.Run<IndexRuns.Spread>();
            return;
        }

        double* x = call.In[0], y = call.Out[0];
        ReadOnlySpan<int> left = Indices.AsSpan(call.Start, call.Count);
        for (; left.Length >= 4; left = left[4..], y += 4)
        {
            (y[0], y[1], y[2], y[3]) = (x[(uint)left[0]], x[(uint)left[1]], x[(uint)left[2]], x[(uint)left[3]]);
        }

        foreach (int index in left)
        {
            *y++ = x[index];
        }
    }

    public override Expr Backpropagate(Expr node, int argument, Adjoint adjoint) =>
        adjoint.Through(node.Shape, dy => Expr.Node(new Scatter(Indices), node.Args[0].Shape, [dy]));
}

/// <summary>y[indices[k]] += x[k], from zeros.</summary>
internal sealed unsafe class Scatter(int[] indices) : Indexed(indices)
{
    // Where a strip adds this many elements to each place that it touches, they are best summed place by place.
    private const double ManyRepeats = 2.5;

    private readonly Lazy<SparseRows?> _byPlace = new(() => RepeatsOften(indices) ? SparseRows.OfScatter(indices) : null);

    public override bool StreamsOutput(int output) => false;

    public override object? CreateState(Expr node, Func<Expr, object?> stateOf) => node.Args[0].IsConstant ? null : Runs ?? (object?)_byPlace.Value;

    [MethodImpl(AggressiveOptimization)]
    public override void Run(ref Call call)
    {
        if (call.Start == 0)
        {
            call.Result().Clear();
        }

        double* x = call.In[0], y = call.Out[0];
        switch (call.State)
        {
            case IndexRuns:
                call.Run<IndexRuns.Collect>();
                return;
            case SparseRows rows:
                rows.AddSums(call.Start / Call.StripLength, x, y);
                return;
        }

        foreach (int index in Indices.AsSpan(call.Start, call.Count))
        {
            y[(uint)index] += *x++;
        }
    }

    public override Expr Backpropagate(Expr node, int argument, Adjoint adjoint) =>
        adjoint.Value.IsScalar ? adjoint.Value : adjoint.Through(node.Shape, dy => Expr.Node(new Gather(Indices), node.Args[0].Shape, [dy]));

    private static bool RepeatsOften(int[] indices)
    {
        int sample = Math.Min(indices.Length, Call.StripLength);
        return sample >= 64 && sample >= ManyRepeats * new HashSet<int>(indices[..sample]).Count;
    }
}
