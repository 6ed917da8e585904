namespace Mcmc;

/// <summary>Which terms a routine adds up. A power of 0 leaves the likelihood out, since 0 times minus infinity is NaN.</summary>
internal enum TermSet
{
    Posterior,
    Tempered,
    Prior,
    Likelihood,
}

/// <summary>
/// The terms that touch a block, compiled on demand. A routine's inputs are a point's numbers, the block's vector and the power.
/// Its outputs are the log density, a number that is not zero outside the support, and perhaps the gradient.
/// </summary>
internal sealed class Blanket(Block block, Term[] terms)
{
    public const int Routines = 8;

    private readonly Routine?[] _routines = new Routine?[Routines];

    public Term[] Terms => terms;

    public static TermSet At(double? power) => power is null ? TermSet.Posterior : power == 0 ? TermSet.Prior : TermSet.Tempered;

    public static int IndexOf(TermSet termSet, bool withGradient) => 2 * (int)termSet + (withGradient ? 1 : 0);

    public static double Result(Machine machine) => machine.Output(1)[0] == 0 ? machine.Output(0)[0] : double.NegativeInfinity;

    public Routine RoutineFor(TermSet termSet, bool withGradient)
    {
        ref Routine? routine = ref _routines[IndexOf(termSet, withGradient)];
        if (Volatile.Read(ref routine) is { } compiled)
        {
            return compiled;
        }

        lock (_routines)
        {
            return routine ??= Compile(termSet, withGradient);
        }
    }

    /// <summary>Evaluates the terms once, on any thread.</summary>
    public double Evaluate(TermSet termSet, ModelPoint point, ReadOnlySpan<double> x = default, double power = 1)
    {
        Machine machine = RoutineFor(termSet, withGradient: false).Rent();
        block.Layout.Load(point, machine.Input(0));
        x.CopyTo(machine.Input(1));
        machine.Input(2)[0] = power;
        machine.Run();
        double result = Result(machine);
        machine.Return();
        return result;
    }

    private Routine Compile(TermSet termSet, bool withGradient)
    {
        Term[] prior = Array.FindAll(terms, term => term.Variable is not null);
        Term[] likelihood = Array.FindAll(terms, term => term.Variable is null && termSet != TermSet.Prior);
        Expr[] priorTotals = termSet == TermSet.Likelihood ? [] : [.. prior.Select(term => term.Total), .. block.LogJacobians];

        // A transform puts its own variables inside their supports.
        IEnumerable<Term> unsure = prior.Where(term => !(block.IsTransformed && block.Holds(term.Variable!))).Concat(likelihood);
        Expr outside = LogTotal.Of(unsure.Select(term => term.Outside));
        Expr[] bound = Graph.Share(block.BindCarryingLogs([outside, .. priorTotals, .. likelihood.Select(term => term.Total)]));
        Expr power = Expr.Input(Shape.Scalar);
        int split = 1 + priorTotals.Length;
        Expr total = termSet == TermSet.Tempered ? LogTotal.Of(bound[1..split]) + power * LogTotal.Of(bound[split..]) : LogTotal.Of(bound[1..]);
        total = Graph.Share([total])[0];
        Expr[] outputs = withGradient ? [total, bound[0], Adjoints.Gradient(total, block.Input, Expr.One)] : [total, bound[0]];
        return Compiler.Compile([block.Layout.Numbers], [block.Input, power], outputs);
    }
}
