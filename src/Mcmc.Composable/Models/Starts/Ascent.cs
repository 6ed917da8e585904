namespace Mcmc;

/// <summary>Where an ascent of a model ended.</summary>
/// <param name="Point">The point.</param>
/// <param name="Summit">That of the smooth parameters, in the coordinates of the centring. Null if there are none.</param>
/// <param name="Centring">The centring.</param>
/// <param name="LogMass">About how much mass lies around it.</param>
/// <param name="Evaluations">What it cost.</param>
internal sealed record Mode(ModelPoint Point, Summit? Summit, Centring Centring, double LogMass, int Evaluations);

/// <summary>
/// Takes a model from a possible point to a mode. Smooth parameters climb, and the others take steps of their kernels in between,
/// as in stochastic EM. Labels that are independent given the rest are summed out instead. It serves one thread.
/// </summary>
internal sealed class Ascent
{
    private const int MostCentringRounds = 6, MostRoughRounds = 80, StepsARound = 4, LevelRounds = 8;

    private readonly Model _model;
    private readonly Quantity[] _rough, _summedOut;
    private readonly CentredTarget _target;
    private Blanket? _jacobian;

    /// <param name="model">The model.</param>
    /// <param name="free">The parameters to move.</param>
    public Ascent(Model model, Quantity[] free)
    {
        ModelDensity density = model.Density;
        Quantity[] rough = Array.FindAll(free, variable => !density.IsSmooth(variable));
        ModelDensity? marginal = rough.Length > 0 ? Marginal.TryOf(density, rough) : null;
        (_model, _rough, _summedOut) = (model, marginal is null ? rough : [], marginal is null ? [] : rough);
        Block smooth = density.Layout.BlockOf(Array.FindAll(free, density.IsSmooth), isUnconstrained: true);
        _target = new(marginal is null ? model : model.WithDensity(marginal), density.CentringOf(smooth));
    }

    /// <summary>Whether ascents end at random points of a mode, and not at its top.</summary>
    public bool IsNoisy => _rough.Length > 0;

    /// <summary>About how far the log masses of two ascents to one mode may differ.</summary>
    public double Noise => 2 * Math.Sqrt(_rough.Sum(variable => variable.Shape.Size)) + Math.Sqrt(Block.Input.Size) / 2;

    private Block Block => _target.Map.Block;

    public Mode From(ModelPoint point, Rng rng)
    {
        _target.Centring = Centring.None(_target.Map);
        Mode mode = IsNoisy ? Alternate(point, rng) : ClimbAndCentre(point, rng);
        return IsSound(mode.Point) ? mode : mode with { Point = point, Summit = null, LogMass = double.NegativeInfinity };
    }

    /// <summary>A mode with the signs of some coordinates changed, where squares and products put other modes.</summary>
    public ModelPoint Mirror(Mode mode, Rng rng)
    {
        double[] top = Block.Get(mode.Point);
        return Block.Set(mode.Point, Array.ConvertAll(top, x => rng.Bernoulli(0.5) ? -x : x));
    }

    /// <summary>A point on another hill that can be seen from the top of a mode.</summary>
    public ModelPoint? NextHill(Mode mode) =>
        mode.Summit is { IsTop: true } top && Lookout.NextHill(At(mode), top) is { } seen ? _target.PointAt(seen) : null;

    /// <summary>Whether no valley lies on the straight way between two modes.</summary>
    public bool AreJoined(Mode first, Mode second)
    {
        _target.Given(first.Point);
        (double[] from, double[] to) = (Block.Get(first.Point), Block.Get(second.Point));
        var between = new Foothold(_target.Uncentred, from.Length);
        (double[] origin, double[] way) = (Padded.Copy(from), Padded.Copy(Vec.Init(from.Length, i => to[i] - from[i])));
        double HeightAt(double share) => between.TryMove(origin, share, way) ? between.LogDensity : double.NegativeInfinity;
        double floor = Math.Min(HeightAt(0), HeightAt(1)) - 1;
        return HeightAt(0.5) > floor && HeightAt(0.2) > floor && HeightAt(0.8) > floor;
    }

    /// <summary>The log mass by Laplace's approximation, or null if the mode is no top or is too large for that.</summary>
    public double? LaplaceLogMass(Mode mode) => !IsNoisy && mode.Summit is { IsTop: true } top ? top.LogMass(At(mode)) : null;

    /// <summary>A random point near a mode, for a chain to start from.</summary>
    public ModelPoint Near(Mode mode, Rng rng)
    {
        ModelPoint point = mode.Summit is null ? mode.Point : At(mode).PointAt(mode.Summit.Nearby(_target, rng));
        point = IsSound(point) ? point : mode.Point;
        foreach (Quantity labels in _summedOut)
        {
            point = new SiteSampler(_model.Density.SitesOf(labels)![0], DiscreteValues.All(labels)).Sweep(point, null, rng);
        }

        return point;
    }

    /// <summary>The density in the coordinates of a mode's summit.</summary>
    public CentredTarget At(Mode mode)
    {
        _target.Centring = mode.Centring;
        _target.Given(mode.Point);
        return _target;
    }

    private Mode Climb(ModelPoint point, Rng rng, double? enough)
    {
        _target.Given(point);
        Summit? summit = Block.Input.Size == 0 ? null : Summit.Climb(_target, _target.Coordinates(), rng, enough);
        return summit is null
            ? new(point, null, _target.Centring, Block.Input.Size == 0 ? 0 : double.NegativeInfinity, 0)
            : new(_target.PointAt(summit.X), summit, _target.Centring, summit.RoughLogMass, summit.Evaluations);
    }

    private void Recentre(Mode mode, Rng rng)
    {
        if (_target.Map.Levels.Length > 0 && mode.Summit is { } summit)
        {
            var learner = new CentringLearner(At(mode));
            learner.Probe(summit.X, rng, CentringLearner.FirstProbes);
            learner.Fit();
        }
    }

    /// <summary>A hierarchy is climbed again until its centring has settled. Its top is then near that of the marginal of its spreads.</summary>
    private Mode ClimbAndCentre(ModelPoint point, Rng rng)
    {
        if (_target.Map.Levels.Length == 0)
        {
            return Climb(point, rng, null);
        }

        Mode mode = Climb(point, rng, enough: Block.Input.Size);
        for (int round = 1; round < MostCentringRounds; round++)
        {
            Recentre(mode, rng);
            Mode before = mode;
            mode = Climb(mode.Point, rng, null);
            mode = mode with { Evaluations = mode.Evaluations + before.Evaluations };
            if (Math.Abs(mode.LogMass - before.LogMass) < 1 + Noise)
            {
                break;
            }
        }

        return mode;
    }

    private Mode Alternate(ModelPoint point, Rng rng)
    {
        var endlessWarmup = new RunOptions { Warmup = int.MaxValue };
        Stepper<ModelPoint> steps = new Chain<ModelPoint>(_model, DefaultKernel.For(_model, _rough), (_, _) => point, endlessWarmup, 0).Stepper;
        List<double> logMasses = [];
        Mode mode;
        do
        {
            for (int step = 0; step < StepsARound; step++)
            {
                steps.Step(rng);
            }

            mode = Climb(steps.Position.State, rng, enough: 1 + Block.Input.Size);
            steps.Position.MoveTo(mode.Point);
            double termsClimbed = mode.Summit is null ? 0 : _target.Uncentred.LogDensity(Vec.Own(Block.Get(mode.Point))) - LogJacobian(mode.Point);
            logMasses.Add(mode.LogMass + _model.LogDensity(mode.Point) - termsClimbed);
            Recentre(mode, rng);
        }
        while (logMasses.Count < MostRoughRounds && !HasLevelled(logMasses));

        return mode with { LogMass = logMasses.TakeLast(LevelRounds / 2).Average() };
    }

    private double LogJacobian(ModelPoint point) => (_jacobian ??= new(Block, [])).Evaluate(TermSet.Prior, point, Block.Get(point));

    /// <summary>A climb can reach where a value overflows, or where a logarithm is so large that it swallows the other terms of the density.</summary>
    private static bool IsSound(ModelPoint point)
    {
        int values = point.Layout.Values.Size;
        for (int i = 0; i < point.Numbers.Length; i++)
        {
            if (i < values ? !double.IsFinite(point.Numbers[i]) : Math.Abs(point.Numbers[i]) > CentringMap.LargestLogarithm)
            {
                return false;
            }
        }

        return true;
    }

    private static bool HasLevelled(List<double> logMasses) =>
        logMasses.Count >= LevelRounds && logMasses.TakeLast(LevelRounds / 2).Average() < logMasses.TakeLast(LevelRounds).Average() + 0.25;
}
