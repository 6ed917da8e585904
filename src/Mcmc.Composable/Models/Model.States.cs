namespace Mcmc;

public sealed partial class Model
{
    /// <summary>
    /// For each draw of a fit, a draw of the states that <see cref="Dist.HiddenMarkov"/> and <see cref="Dist.StateSpace"/> have summed out,
    /// given all the data. Those of the data y are y_state[t], or y_state[t,i] for a vector.
    /// </summary>
    /// <exception cref="InvalidOperationException">The model observes no such series.</exception>
    public Draws DrawStates(Draws posterior, long seed = 0)
    {
        ArgumentNullException.ThrowIfNull(posterior);
        List<Quantity> states = [];
        foreach (Term term in Density.Terms)
        {
            if (term.Observation is (SeriesDist series, var data))
            {
                states.Add(new($"{term.Name}_state", series.DrawStates(data), series));
            }
        }

        if (states.Count == 0)
        {
            throw new InvalidOperationException("The model observes no data from HiddenMarkov or StateSpace, so it has no hidden states.");
        }

        var layout = new Layout([.. states], hasCoordinates: false);
        Routine routine = Layout.Compile(Expr.Concat([.. states.Select(state => state.Node)]));
        Rng rng = SimulatedDraws.Generator(seed);
        return new SimulatedDraws(ParameterDraws.Read(Layout, posterior, rng), point => new(layout, Layout.Evaluate(routine, point, rng)));
    }
}
