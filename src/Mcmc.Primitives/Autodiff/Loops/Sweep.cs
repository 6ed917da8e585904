using System.Runtime.CompilerServices;

namespace Mcmc;

/// <summary>
/// A loop that carries a state over the rows of some series. Its arguments are the first state, the series, and what else
/// the body reads. Its result is each thing that the steps write, as a series, and then the last state.
/// The reverse pass of a sweep that writes its states is another sweep, from the last row to the first.
/// </summary>
internal sealed unsafe class Sweep : Looping
{
    private readonly int _steps, _series;
    private readonly bool _isBackward;
    private readonly Lazy<SweepPlan> _plan;

    /// <summary>The inputs are the state, a row of each series and the rest. The roots are the next state and what is written.</summary>
    private Sweep(Expr[] inputs, int series, Expr[] roots, int steps, bool isBackward)
        : base(inputs, roots)
    {
        (_series, _steps, _isBackward) = (series, steps, isBackward);
        _plan = new(() => new(CompileBody(1 + series, inputs[..(1 + series)], roots), series, isBackward));
    }

    /// <summary>All the states of a recursion, end to end.</summary>
    /// <param name="body">The nodes of the step that are computed in the loop.</param>
    /// <param name="state">The input of the step that stands for the state.</param>
    /// <param name="next">The result of the step.</param>
    /// <param name="series">For each node that the state does not reach, its value at every step.</param>
    /// <param name="initial">The first state.</param>
    /// <param name="steps">The length of the series.</param>
    public static Expr Of(List<Expr> body, Expr state, Expr next, Dictionary<Expr, Expr> series, Expr initial, int steps)
    {
        Expr[] read = [.. body.SelectMany(node => node.Args).Append(next).Where(series.ContainsKey).Distinct()];
        Dictionary<Expr, Expr> images = new() { [state] = state };
        Expr[] rows = Array.ConvertAll(read, node => images[node] = Expr.Input(node.Shape));
        (Expr root, Expr[] outer, Expr[] inputs) = Detach(body, next, images);
        var sweep = new Sweep([state, .. rows, .. inputs], rows.Length, [root, state], steps, isBackward: false);
        return Expr.Node(sweep, Shape.Matrix(steps + 1, state.Size), [initial, .. read.Select(node => series[node]), .. outer]);
    }

    /// <summary>A later state depends on all that the node does, so the node itself stands for it.</summary>
    public override Expr[] Inside(Expr node) => [node.Args[0], .. StepFrom(node, node)];

    public override int ScratchLength(Expr node) => _series + InnerGraph.Count;

    public override object CreateState(Expr node, Func<Expr, object?> stateOf) => new Machine(_plan.Value.Routine);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Run(ref Call call)
    {
        (Machine body, SweepPlan plan) = (Unsafe.As<Machine>(call.State!), _plan.Value);
        Prepare(body, 1 + _series, call);
        double** rows = (double**)call.Scratch;
        double* written = call.Out[0];
        for (int i = 0; i < plan.Streams.Length; i++)
        {
            nint length = plan.Streams[i].Length;
            rows[i] = (i < _series ? call.In[1 + i] : written) + (_isBackward ? (_steps - 1) * length : 0);
            written += i < _series ? 0 : _steps * length;
        }

        Span<double> state = new(body.AddressOf(plan.State), plan.State.Length);
        call.Argument(0).CopyTo(state);
        plan.Run(body, rows, _steps);
        state.CopyTo(new(written, state.Length));
    }

    /// <summary>
    /// Each step is computed again from its stored state. The reverse sweep carries the derivative by the state, and the
    /// sums of those by what all steps read. It writes the derivatives by the rows.
    /// </summary>
    public override Expr?[] BackpropagateAll(Expr node, IReadOnlySet<Expr> wanted, Adjoint adjoint)
    {
        int[] written = [.. Enumerable.Range(1, _series).Where(i => wanted.Contains(node.Args[i]))];
        int[] summed = [.. Enumerable.Range(0, Inputs.Length).Where(i => i == 0 || (i > _series && wanted.Contains(node.Args[i])))];
        Expr state = Inputs[0], carried = Expr.Input(Shape.Vector(summed.Sum(i => Inputs[i].Size))), direct = Expr.Input(state.Shape);
        Expr[] before = carried.Cut(summed.Select(i => Inputs[i].Shape));
        Expr[] slopes = Adjoints.Gradients(InnerGraph[0], [.. summed.Concat(written).Select(i => Inputs[i])], adjoint with { Value = before[0] });
        Expr after = Expr.Concat([.. before.Select((sum, k) => slopes[k] + (k == 0 ? direct : sum))]);

        (Expr scale, Expr dStates) = Algebra.Split(adjoint.Value.Fill(node.Shape));
        Expr start = Expr.Concat(dStates[_steps], new double[carried.Size - state.Size]);
        var reverse = new Sweep([carried, direct, .. Inputs], _series + 2, [after, .. slopes[summed.Length..]], _steps, isBackward: true);
        int[] order = [.. written, .. summed];
        Expr result = Expr.Node(reverse, Shape.Vector(order.Sum(i => node.Args[i].Size)), [start, dStates, node, .. node.Args[1..]]);
        var shares = new Expr?[Inputs.Length];
        foreach ((int i, Expr share) in order.Zip(result.Cut(order.Select(i => node.Args[i].Shape))))
        {
            shares[i] = scale * share;
        }

        return shares;
    }
}
