namespace Mcmc;

public sealed partial class Model
{
    internal Term[] Outcomes => Array.FindAll(Density.Terms, term => term.Observation is not null);

    /// <inheritdoc cref="Predict(Draws, long)"/>
    public Draws Predict(Trace<ModelPoint> posterior, long seed = 0) => Predict((Draws)posterior, seed);

    /// <summary>
    /// Posterior predictive draws: one simulated data set, gaps included, for each draw of a fit. The fit may be from files, or of this model
    /// on other rows. Each parameter is taken from the column of its name and label, and an element with a new label is drawn from its prior.
    /// The recorded quantities follow the data, unless the fit is this model's own trace, which holds them already.
    /// </summary>
    /// <exception cref="KeyNotFoundException">The draws lack a parameter altogether.</exception>
    /// <exception cref="ArgumentException">The elements of a parameter differ from those in the draws, and cannot be matched by label.</exception>
    /// <exception cref="InvalidOperationException">There is nothing to predict, or a new label has an improper prior.</exception>
#pragma warning disable RS0026 // Both overloads do the same, and a trace chooses the older.
    public Draws Predict(Draws posterior, long seed = 0)
#pragma warning restore RS0026
    {
        ArgumentNullException.ThrowIfNull(posterior);
        Rng rng = SimulatedDraws.Generator(seed);
        Term[] outcomes = Outcomes;
        bool isOwnTrace = ParameterDraws.Own(Layout, posterior) is not null;
        Quantity[] recorded = isOwnTrace ? [] : [.. Layout.Recorded.ExceptBy(outcomes.Select(term => term.Name), quantity => quantity.Name)];
        if (recorded.Length == 0)
        {
            return new SimulatedDraws(ParameterDraws.Read(Layout, posterior, rng), point => Simulate(point, rng));
        }

        Quantity[] data = Array.ConvertAll(outcomes, Simulator.DataOf);
        Routine routine = Layout.Compile(Expr.Concat([.. data.Select(Simulator.Draw), .. recorded.Select(quantity => quantity.Node)]));

        // A layout stores the values of whatever has a distribution.
        IEnumerable<Quantity> stored = recorded.Select(quantity => new Quantity(quantity.Name, quantity.Node, Dist.Flat()) { Labels = quantity.Labels });
        var results = new Layout([.. data, .. stored], hasCoordinates: false);
        return new SimulatedDraws(ParameterDraws.Read(Layout, posterior, rng), point => new(results, Layout.Evaluate(routine, point, rng)));
    }

    /// <summary>Prior predictive draws: simulated data sets, each at its own draw from the prior.</summary>
    public Draws PredictFromPrior(int count = 1000, long seed = 0)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(count);
        Rng rng = SimulatedDraws.Generator(seed);
        return new SimulatedDraws([new ModelPoint[count]], _ => Simulate(DrawPrior(rng), rng));
    }
}
