namespace Mcmc;

/// <summary>The states of an ODE at some times, as rows. The arguments are the first state, the start, the times, and what else the slope reads.</summary>
internal sealed class OdeOperation : Looping
{
    public const int FirstOuter = 3;

    private readonly Lazy<Routine> _slope, _pullback;

    /// <summary>The first two inputs are the state and the time.</summary>
    private OdeOperation(Expr[] inputs, Expr slope, OdeOptions options)
        : base(inputs, [slope])
    {
        (Options, FailedSolves.ArePossible) = (options, true);
        _slope = new(() => CompileBody(FirstOuter, inputs[..2], [slope]));
        _pullback = new(() =>
        {
            Expr weights = Expr.Input(slope.Shape);
            Expr[] sources = [inputs[0], .. inputs[FirstOuter..].Where(input => !input.IsConstant)];
            return CompileBody(FirstOuter, [.. inputs[..2], weights], [Expr.Concat(Adjoints.Gradients(slope, sources, new(weights, IsGuarded: false)))]);
        });
    }

    public OdeOptions Options { get; }

    /// <summary>From the state and the time to the slope.</summary>
    public Routine Slope => _slope.Value;

    /// <summary>From those and a weight for each slope to the derivatives by the state, and by each outer input that is not constant.</summary>
    public Routine Pullback => _pullback.Value;

    public static Expr Of(Func<Expr, Expr, Expr> slopeAt, Expr initial, Expr start, Expr times, OdeOptions options)
    {
        Expr state = Expr.Input(initial.Shape), time = Expr.Input(Shape.Scalar), slope = slopeAt(time, state);
        if (slope?.Shape != state.Shape)
        {
            throw new ArgumentException($"The slope of Ode must be {state.Shape}, as its state is, but is {slope?.Shape.ToString() ?? "null"}.");
        }

        List<Expr> body = Graph.Order([slope]);
        HashSet<Expr> varying = Graph.Dependents(body, [state, time]);
        body.RemoveAll(node => node == state || node == time || !varying.Contains(node));
        (Expr root, Expr[] outer, Expr[] inputs) = Detach(body, slope, new() { [state] = state, [time] = time });
        var operation = new OdeOperation([state, time, Expr.Input(Shape.Scalar), .. inputs], root, options);
        return Expr.Node(operation, Shape.Matrix(times.Size, state.Size), [initial, start, times, .. outer]);
    }

    /// <summary>The solution is continuous where the slope jumps with the state, so the state here depends on nothing.</summary>
    public override Expr[] Inside(Expr node) => [.. node.Args[..FirstOuter], .. StepFrom(node, Expr.Input(Inputs[0].Shape))];

    public override object CreateState(Expr node, Func<Expr, object?> stateOf) => new OdeSolver(this);

    public override void Run(ref Call call)
    {
        if (!((OdeSolver)call.State!).TrySolve(ref call))
        {
            FailedSolves.OnThisThread++;
            call.Result().Fill(double.NaN);
        }
    }

    public override Expr?[] BackpropagateAll(Expr node, IReadOnlySet<Expr> wanted, Adjoint adjoint) => TapeReversal.Shares(node, adjoint);
}
