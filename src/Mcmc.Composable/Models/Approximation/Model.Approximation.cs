namespace Mcmc;

public sealed partial class Model
{
    private const int LargestLaplace = 5000, CentringProbes = 32;

    /// <summary>
    /// The point of highest density on the natural scale, among the tops that climbs from several random points reach.
    /// With flat priors it is the maximum of the likelihood.
    /// </summary>
    /// <exception cref="InvalidOperationException">A parameter is discrete, or the density has no smooth top, as in many hierarchies.</exception>
    public ModelPoint FindMode(long seed = 0)
    {
        Rng rng = SimulatedDraws.Generator(seed);
        (_, Mode[] modes) = SurveySmooth(rng);
        Block block = Layout.BlockOf(Layout.Variables, isUnconstrained: true);
        Target<Vec<double>> natural = WithoutJacobian(block);
        Summit? top = modes.Select(mode => Peak.Reach(natural, Vec.Own(block.Get(mode.Point)), rng)).MaxBy(summit => summit?.LogDensity);
        return top is not null ? block.Set(modes[0].Point, top.X) : throw new InvalidOperationException(
            "The density has no smooth top. In a hierarchy it can rise without end as the spread shrinks, where Laplace and Sample still work.");
    }

    /// <summary>
    /// Draws from Laplace's approximation at the mode with the most mass, for a first look. A hierarchy is approximated in the
    /// coordinates that the sampler uses, which take out the funnels that it recognises. The summary warns if the match is rough.
    /// </summary>
    /// <exception cref="InvalidOperationException">A parameter is discrete, there are over 5,000, or the density has no smooth top.</exception>
    public LaplaceApproximation Laplace(int count = 4000, long seed = 0)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(count);
        if (Layout.Values.Size > LargestLaplace)
        {
            throw new InvalidOperationException(Text.Invariant($"The Hessian of {Layout.Values.Size} parameters is too large for Laplace. Use Sample."));
        }

        Rng rng = SimulatedDraws.Generator(seed);
        (Ascent ascent, Mode[] modes) = SurveySmooth(rng);
        CentredTarget target = ascent.At(modes[0]);
        LaplaceApproximation? first = TryLaplace(target, count, modes.Length, rng), second = null;

        // The survey's centring may have been learnt far from the top that it led to, so it is learnt again there.
        if (target.Map.Levels.Length > 0)
        {
            target.Given(first?.Centre ?? modes[0].Point);
            var learner = new CentringLearner(target);
            learner.Probe(target.Coordinates(), rng, CentringProbes);
            learner.Fit();
            second = TryLaplace(target, count, modes.Length, rng);
        }

        return new[] { first, second }.MaxBy(normal => normal?.Efficiency)
            ?? throw new InvalidOperationException("The density has no smooth top, or is flat in some direction, so no normal matches it. Use Sample.");
    }

    private LaplaceApproximation? TryLaplace(CentredTarget target, int count, int modes, Rng rng)
    {
        if (Peak.Reach(target, target.Coordinates(), rng) is not { } top || top.CurvatureFactor(target) is not { } factor)
        {
            return null;
        }

        var points = new ModelPoint[count];
        double[] logRatios = new double[count];
        for (int draw = 0; draw < count; draw++)
        {
            double[] z = [.. top.X.Select(_ => rng.Normal())];
            double logNormal = -0.5 * Dense.Dot(z, z);
            Cholesky.SolveTransposed(factor, z);
            Vec<double> x = Vec.Init(z.Length, i => top.X[i] + top.Scales[i] * z[i]);
            (points[draw], logRatios[draw]) = (target.PointAt(x), double.MaxNumber(target.LogDensity(x) - logNormal, double.NegativeInfinity));
        }

        // The target lacks the terms that no parameter touches.
        ModelPoint centre = target.PointAt(top.X);
        double constant = Density.Terms.Except(Density.Touching(Layout.Variables)).Sum(term => Expr.Sum(term.Total).Values[0]);
        double logVolume = top.X.Length * Lanes.LogRootTwoPi - Cholesky.LogDeterminant(factor, top.X.Length) / 2;
        return new(centre, top.RoughLogMass + logVolume + constant, points, logRatios, modes);
    }

    private (Ascent Ascent, Mode[] Modes) SurveySmooth(Rng rng)
    {
        if (Array.Find(Layout.Variables, variable => !Density.IsSmooth(variable)) is { } rough)
        {
            throw new InvalidOperationException($"A mode is found by the gradient, but {rough.Name} is discrete or makes the density jump. Use Sample.");
        }

        var ascent = new Ascent(this, Layout.Variables);
        return (ascent, Array.ConvertAll(new Survey(ascent, _possible, rng, default).Modes, found => found.Mode));
    }

    private Target<Vec<double>> WithoutJacobian(Block block)
    {
        Expr outside = LogTotal.Of(Density.Terms.Select(term => term.Outside));
        Expr[] bound = Graph.Share(block.Bind([LogTotal.Of(Density.Terms.Select(term => term.Total)), outside]));
        var machine = new Machine(Compiler.Compile([], [block.Input], [.. bound, Adjoints.Gradient(bound[0], block.Input, Expr.One)]));
        return Target.Of((x, gradient) =>
        {
            x.CopyTo(machine.Input(0));
            machine.Run();
            machine.Output(2).CopyTo(gradient);
            return Blanket.Result(machine);
        });
    }
}
