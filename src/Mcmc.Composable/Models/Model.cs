namespace Mcmc;

/// <summary>
/// A Bayesian model, written once and differentiated by the library. It is the target of its posterior, with the density
/// of the parameters on their natural scale. It is immutable, and threads can share it.
/// </summary>
public sealed partial class Model : Target<ModelPoint>, IModelTarget
{
    private readonly Simulator _simulator;
    private readonly Lazy<Routine> _pointwise;

    private Model(ModelDensity density, Simulator simulator, Dictionary<Quantity, Expr> givenStart)
    {
        (Density, _simulator, _givenStart, _possible) = (density, simulator, givenStart, new(density, givenStart));
        _pointwise = new(() => Layout.Compile(Expr.Concat([.. Outcomes.Select(term => new Selection(term.Gaps!.Present).Of(term.Checked()))])));
    }

    ModelDensity IModelTarget.Density => Density;

    internal ModelDensity Density { get; }

    internal Layout Layout => Density.Layout;

    internal bool HasFactor => Array.Exists(Density.Terms, term => term is { Variable: null, Observation: null });

    /// <summary>Runs the function once, to record the model.</summary>
    /// <exception cref="ArgumentException">Shapes do not match, data are NaN or outside their support, a covariance is not symmetric, or a name is repeated.</exception>
    public static Model Define(Action<ModelBuilder> define, ModelOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(define);
        var builder = new ModelBuilder(options ?? new());
        define(builder);
        ModelDensity density = builder.Finish();
        return new(density, new(density), []);
    }

    /// <summary>The log prior plus the log likelihood, with all their constants.</summary>
    public override double LogDensity(ModelPoint state) => Density.Whole.Evaluate(TermSet.Posterior, state);

    /// <summary>The sum of the parameters' log priors.</summary>
    public double LogPrior(ModelPoint point) => Density.Whole.Evaluate(TermSet.Prior, point);

    /// <summary>The sum of the observations' log densities and the factors. It is minus infinity outside the parameters' support.</summary>
    public double LogLikelihood(ModelPoint point) => Density.Whole.Evaluate(TermSet.Likelihood, point);

    /// <summary>The log density of each observed number, or each observed vector of a multivariate distribution, in order and without gaps.</summary>
    public Vec<double> PointwiseLogLikelihood(ModelPoint point) => Vec.Own(Layout.Evaluate(_pointwise.Value, point));

    /// <summary>An independent draw of all parameters from the prior.</summary>
    /// <exception cref="InvalidOperationException">A prior is improper.</exception>
    public ModelPoint DrawPrior(Rng rng) => _simulator.DrawPrior(rng ?? throw new ArgumentNullException(nameof(rng)));

    /// <summary>A new data set drawn at these parameters, under the names of the observations. Data that serve as predictors stay as they are.</summary>
    /// <exception cref="InvalidOperationException">The model observes nothing.</exception>
    public ModelPoint Simulate(ModelPoint point, Rng rng) => _simulator.Simulate(point, rng ?? throw new ArgumentNullException(nameof(rng)));

    /// <summary>This model with a data set from <see cref="Simulate"/> in place of its own. Gaps stay gaps. Points, lenses and kernels serve both.</summary>
    public Model WithData(ModelPoint data)
    {
        Term Replace(Term term) => term.Observation is var (distribution, _)
            ? Term.Observed(term.Name, distribution, _simulator.Read(data, term.Name), Density.Options, term.Gaps)
            : term;
        return WithDensity(new(Layout, Array.ConvertAll(Density.Terms, Replace), Density.Options));
    }

    /// <summary>The terms of the model, one a line.</summary>
    public override string ToString() => string.Join('\n', Density.Terms.Select(term =>
        (term.Variable?.Prior ?? term.Observation?.Distribution) is { } distribution
            ? $"{term.Name} ~ {distribution}, {term.Variable?.Shape ?? term.Observation!.Value.Data.Shape}{(term.Variable is null ? ", observed" : "")}"
            : term.Name));

    /// <summary>The prior times a power of the likelihood, with the same blocks and gradients.</summary>
    public override ITempered<ModelPoint> Temper() => new TemperedModel(this, Density);

    internal Model WithDensity(ModelDensity density) => new(density, _simulator, _givenStart);
}
