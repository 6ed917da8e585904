namespace Mcmc;

/// <summary>
/// A Bayesian model, written once and differentiated by the library. It is the target of its posterior, with the density
/// of the parameters on their natural scale. It is immutable, and threads can share it.
/// </summary>
public sealed partial class Model : Target<ModelPoint>, IModelTarget
{
    private readonly ModelDensity _density;
    private readonly Simulator _simulator;
    private readonly Lazy<Routine> _pointwise;
    private readonly StartFinder _starts;

    private Model(ModelDensity density, Simulator simulator)
    {
        (_density, _simulator, _starts) = (density, simulator, new(density));
        _pointwise = new(() => Layout.Compile(Expr.Concat([.. density.Terms.Where(term => term.Observation is not null).Select(term => term.Checked())])));
    }

    ModelDensity IModelTarget.Density => _density;

    internal Layout Layout => _density.Layout;

    internal bool HasFactor => Array.Exists(_density.Terms, term => term is { Variable: null, Observation: null });

    /// <summary>Runs the function once, to record the model.</summary>
    /// <exception cref="ArgumentException">Shapes do not match, data are NaN or outside their support, a covariance is not symmetric, or a name is repeated.</exception>
    public static Model Define(Action<ModelBuilder> define, ModelOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(define);
        var builder = new ModelBuilder(options ?? new());
        define(builder);
        ModelDensity density = builder.Finish();
        return new(density, new(density));
    }

    /// <summary>The log prior plus the log likelihood, with all their constants.</summary>
    public override double LogDensity(ModelPoint state) => _density.Whole.Evaluate(Portion.Posterior, state);

    /// <summary>The sum of the parameters' log priors.</summary>
    public double LogPrior(ModelPoint point) => _density.Whole.Evaluate(Portion.Prior, point);

    /// <summary>The sum of the observations' log densities and the factors. It is minus infinity outside the parameters' support.</summary>
    public double LogLikelihood(ModelPoint point) => _density.Whole.Evaluate(Portion.Likelihood, point);

    /// <summary>The log density of each observed number, or each observed vector of a multivariate distribution, in the order of the model.</summary>
    public Vec<double> PointwiseLogLikelihood(ModelPoint point) => Vec.Own(Layout.Evaluate(_pointwise.Value, point));

    /// <summary>Samples the posterior with <see cref="KernelFor"/>. The trace prints the kernel's tree with its statistics, and then the summary.</summary>
    /// <inheritdoc cref="FindStart" path="/exception"/>
    public Trace<ModelPoint> Sample(RunOptions? options = null) => Sample(KernelFor(), options);

    /// <summary>Samples the posterior with this kernel, each chain from a start that <see cref="FindStart"/> gives.</summary>
    /// <inheritdoc cref="FindStart" path="/exception"/>
    public Trace<ModelPoint> Sample(Transition<ModelPoint> kernel, RunOptions? options = null)
    {
        try
        {
            return Sampler.Run(this, kernel, (_, rng) => FindStart(rng), options);
        }
        catch (SamplingException error) when (error.InnerException is StartFinder.NoStartException cause)
        {
            throw cause;
        }
    }

    /// <summary>
    /// A random point where the log density and its gradient are finite: with unconstrained coordinates from -2 to 2, or else from
    /// the prior or farther out. One that leads uphill to a mode far lower than another point's is passed over.
    /// </summary>
    /// <exception cref="InvalidOperationException">No start is found. The message names a term that is not finite.</exception>
    public ModelPoint FindStart(Rng rng) => _starts.Find(rng ?? throw new ArgumentNullException(nameof(rng)));

    /// <summary>An independent draw of all parameters from the prior.</summary>
    /// <exception cref="InvalidOperationException">A prior is improper.</exception>
    public ModelPoint DrawPrior(Rng rng) => _simulator.DrawPrior(rng ?? throw new ArgumentNullException(nameof(rng)));

    /// <summary>A new data set drawn at these parameters, under the names of the observations. Data that serve as predictors stay as they are.</summary>
    /// <exception cref="InvalidOperationException">The model observes nothing.</exception>
    public ModelPoint Simulate(ModelPoint point, Rng rng) => _simulator.Simulate(point, rng ?? throw new ArgumentNullException(nameof(rng)));

    /// <summary>Posterior predictive draws: one simulated data set for each draw of a run.</summary>
    public Draws Predict(Trace<ModelPoint> posterior, long seed = 0)
    {
        ArgumentNullException.ThrowIfNull(posterior);
        return new SimulatedDraws(posterior.Chains, seed, Simulate);
    }

    /// <summary>Prior predictive draws: simulated data sets, each at its own draw from the prior.</summary>
    public Draws PredictFromPrior(int count = 1000, long seed = 0)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(count);
        return new SimulatedDraws([new ModelPoint[count]], seed, (_, rng) => Simulate(DrawPrior(rng), rng));
    }

    /// <summary>This model with a data set from <see cref="Simulate"/> in place of its own. Points, lenses and kernels serve both.</summary>
    public Model WithData(ModelPoint data)
    {
        Term Replace(Term term) => term.Observation is var (distribution, _)
            ? Term.Observed(term.Name, distribution, _simulator.Read(data, term.Name), _density.Options)
            : term;
        return new(new(Layout, Array.ConvertAll(_density.Terms, Replace), _density.Options), _simulator);
    }

    /// <summary>The terms of the model, one a line.</summary>
    public override string ToString() => string.Join('\n', _density.Terms.Select(term =>
        (term.Variable?.Prior ?? term.Observation?.Distribution) is { } distribution
            ? $"{term.Name} ~ {distribution}, {term.Variable?.Shape ?? term.Observation!.Value.Data.Shape}{(term.Variable is null ? ", observed" : "")}"
            : term.Name));

    /// <summary>The prior times a power of the likelihood, with the same blocks and gradients.</summary>
    public override ITempered<ModelPoint> Temper() => new TemperedModel(this, _density);
}
