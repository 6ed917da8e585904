namespace Mcmc;

public static partial class Kernel
{
    /// <summary>
    /// Elliptical slice sampling (Murray, Adams and MacKay 2010), which has nothing to tune. The Gaussian is divided out of the
    /// whole target, so the kernel is right on any target, and fast where the Gaussian is the prior or is close to the target.
    /// </summary>
    /// <param name="mean">The Gaussian's mean.</param>
    /// <param name="covariance">Its covariance.</param>
    public static Transition<Vec<double>> EllipticalSlice(Vec<double> mean, Mat covariance)
    {
        double[] factor = Information.Factor(covariance, Information.Finite(mean, nameof(mean)).Length, nameof(covariance));
        return new EllipticalSlice<Vec<double>>(nameof(EllipticalSlice), Lens.Identity<Vec<double>>(), _ => (mean, covariance), factor);
    }

    /// <summary>Elliptical slice sampling of a vector whose Gaussian depends on the rest of the state.</summary>
    /// <param name="lens">The vector.</param>
    /// <param name="gaussian">state => the mean and the covariance. It must not read the vector. The covariance is factored only when it changes.</param>
    public static Transition<TState> EllipticalSlice<TState>(Lens<TState, Vec<double>> lens, Func<TState, (Vec<double> Mean, Mat Covariance)> gaussian)
    {
        ArgumentNullException.ThrowIfNull(lens);
        ArgumentNullException.ThrowIfNull(gaussian);
        return new EllipticalSlice<TState>($"{nameof(EllipticalSlice)}({lens.Name})", lens, gaussian, null);
    }
}

internal sealed record EllipticalSlice<TState>(
    string Label, Lens<TState, Vec<double>> Lens, Func<TState, (Vec<double> Mean, Mat Covariance)> Gaussian, double[]? FixedFactor) : Transition<TState>
{
    public override string Name => Label;

    public override bool IsReversible => true;

    protected override KernelSignature KernelSignature => new("elliptical slice", ("factor", FixedFactor));

    protected override bool Tunes => false;

    protected override Stepper<TState> Start(Position<TState> position) => new OnEllipse(this, position);

    private sealed class OnEllipse : PartStepper<TState, Vec<double>>
    {
        private readonly EllipticalSlice<TState> _kernel;
        private readonly GaussianOfRest<TState> _gaussian;
        private readonly Statistic _evaluations, _collapsed;

        public OnEllipse(EllipticalSlice<TState> kernel, Position<TState> position)
            : base(kernel.Lens, position)
        {
            (_kernel, _gaussian) = (kernel, new(kernel.Name, kernel.Lens.Name, kernel.Gaussian, kernel.FixedFactor));
            (_evaluations, _collapsed) = (Track("evaluations"), TrackProblem(Bracket.Problem, Bracket.Advice));
        }

        protected override void Move(Rng rng)
        {
            (Vec<double> x, double current) = Begin();
            if (!double.IsFinite(current))
            {
                return;
            }

            _gaussian.DrawEllipse(Position.State, x, rng);
            double level = current + _gaussian.Energy(0, 1) - rng.Exponential(), angle = Math.Tau * rng.Uniform();
            var bracket = new Bracket(angle - Math.Tau, angle);
            for (int evaluations = 1; ; evaluations++)
            {
                (double sin, double cos) = Math.SinCos(angle);
                Vec<double> y = _gaussian.At(sin, cos);
                double logDensity = At(y);
                if (logDensity + _gaussian.Energy(sin, cos) > level)
                {
                    Land(y, logDensity, evaluations);
                    Acceptance.Add(y == x ? 0 : 1);
                    _collapsed.Add(y == x ? 1 : 0);
                    return;
                }

                bracket.Refuse(angle);
                if (!bracket.TryDraw(rng, out angle))
                {
                    _evaluations.Add(evaluations);
                    Acceptance.Add(0);
                    _collapsed.Add();
                    return;
                }
            }
        }

        private void Land(Vec<double> y, double logDensity, int evaluations)
        {
            TState next = _kernel.Lens.Set(Position.State, y);
            _gaussian.RequireUnchanged(next, StepsTaken);
            _evaluations.Add(evaluations);
            MoveTo(next, logDensity);
        }
    }
}
