namespace Mcmc;

public sealed partial class Model
{
    private readonly Dictionary<Quantity, Expr> _givenStart;
    private readonly PossiblePoints _possible;

    /// <summary>Samples the posterior with <see cref="KernelFor"/>. The trace prints the kernel's tree with its statistics, and then the summary.</summary>
    /// <inheritdoc cref="FindStart" path="/exception"/>
    public Trace<ModelPoint> Sample(RunOptions? options = null) => Sample(KernelFor(), options);

    /// <summary>
    /// Samples the posterior with this kernel. It first climbs from many random points, and starts the chains in the modes that it finds,
    /// in proportion to their mass. The summary warns of a mode that matters and that some chain did not visit.
    /// </summary>
    /// <inheritdoc cref="FindStart" path="/exception"/>
    public Trace<ModelPoint> Sample(Transition<ModelPoint> kernel, RunOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(kernel);
        options ??= new();
        try
        {
            var plan = new RunPlan<ModelPoint, ModelPoint>(this, kernel, (_, rng) => _possible.Find(rng), point => point, options);
            return Sampler.Run(plan with { Scout = new ModelScout(this, options) }, result => new Trace<ModelPoint>(result));
        }
        catch (SamplingException error) when (error.InnerException is PossiblePoints.NoStartException cause)
        {
            throw cause;
        }
    }

    /// <summary>
    /// A random point near a mode, found by climbing from several random points. Each mode that may hold 1% of the mass is as likely
    /// as any other, so that R-hat shows them. One of negligible mass is passed over.
    /// </summary>
    /// <exception cref="InvalidOperationException">No start is found. The message names a term that is not finite.</exception>
    public ModelPoint FindStart(Rng rng) => Survey(rng ?? throw new ArgumentNullException(nameof(rng))).AnyStart(rng);

    /// <summary>
    /// This model, with its chains starting at this value of one parameter. The others are found to suit it, unless they are given too.
    /// Points, lenses and kernels serve both models.
    /// </summary>
    /// <param name="name">The parameter.</param>
    /// <param name="value">Its value on the natural scale: a number for all its elements, or an array of its shape.</param>
    /// <exception cref="KeyNotFoundException">No parameter has the name.</exception>
    public Model WithStart(string name, Expr value)
    {
        Quantity variable = Variables([name])[0];
        if (!Expr.NotNull(value).IsConstant || !value.Shape.Fills(variable.Shape))
        {
            string given = value.IsConstant ? value.Shape.ToString() : "an expression of parameters";
            throw new ArgumentException($"{name} is {variable.Shape}, but its start is {given}.", nameof(value));
        }

        Inspector.InspectData(name, variable.Prior!, value = value.Fill(variable.Shape));
        return new(Density, _simulator, new(_givenStart) { [variable] = value });
    }

    internal Survey Survey(Rng rng, CancellationToken stop = default) =>
        new(new Ascent(this, Array.FindAll(Layout.Variables, variable => !_givenStart.ContainsKey(variable))), _possible, rng, stop);
}
