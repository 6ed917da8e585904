namespace Mcmc;

/// <summary>The function of a defined target, recorded on one shape of state. It is a model whose variables are the parts that were read.</summary>
internal sealed class Recording<TState> : Target<ModelPoint>, IModelTarget
{
    private readonly Reading<TState>[] _readings;

    public Recording(Func<Fields<TState>, Expr> logDensity, TState example)
    {
        (List<Quantity> variables, List<Reading<TState>> readings) = ([], []);
        (Term[] terms, Constant) = Summands.Of(() => logDensity(new(example, variables, readings.Add, () => HasConditions = true)));
        _readings = [.. readings];
        Density = new(new Layout([.. variables], hasCoordinates: false), terms, new());
    }

    public ModelDensity Density { get; }

    /// <summary>The sum of the terms that read nothing.</summary>
    public double Constant { get; }

    /// <summary>Whether the shape holds more than lengths, so that any change of a number may leave it.</summary>
    public bool HasConditions { get; private set; }

    public int Size => Density.Layout.Values.Size;

    /// <summary>Whether the state has this shape. If so, and there is room for the values, they are read.</summary>
    public bool TryRead(TState state, Span<double> values)
    {
        // In the order of the recording, since each may rest on those before it.
        foreach (Reading<TState> reading in _readings)
        {
            if (!reading(state, values))
            {
                return false;
            }
        }

        return true;
    }

    public override double LogDensity(ModelPoint state) => Constant + (Size == 0 ? 0 : Density.Whole.Evaluate(TermSet.Posterior, state));
}
