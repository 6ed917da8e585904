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
        // A Gaussian that reads the vector would bias the chain. Looking for that doubles its cost, so only some moves are checked.
        private const int CheckEvery = 16;
        private readonly EllipticalSlice<TState> _kernel;
        private readonly MatrixMemo _factors = new(covariance => Cholesky.Factor(covariance, "gaussian.Covariance"));
        private readonly Statistic _evaluations, _collapsed;
        private double[] _whitened = [], _partner = [];

        public OnEllipse(EllipticalSlice<TState> kernel, Position<TState> position)
            : base(kernel.Lens, position) =>
            (_kernel, _evaluations, _collapsed) = (kernel, Track("evaluations"), TrackProblem(Bracket.Problem, Bracket.Advice));

        protected override void Move(Rng rng)
        {
            (Vec<double> x, double current) = Begin();
            if (!double.IsFinite(current))
            {
                return;
            }

            (Vec<double> mean, Mat covariance) = _kernel.Gaussian(Position.State);
            (double uu, double uz, double zz) = DrawPartner(x, mean, covariance, rng);
            double level = current + uu / 2 - rng.Exponential(), angle = Math.Tau * rng.Uniform();
            var bracket = new Bracket(angle - Math.Tau, angle);
            for (int evaluations = 1; ; evaluations++)
            {
                (double sin, double cos) = Math.SinCos(angle);
                Vec<double> y = OnTheEllipse(x, mean, sin, cos);
                double logDensity = At(y);

                // In whitened coordinates the point is u cos + z sin, so the Gaussian's own density takes constant time.
                if (logDensity + (uu * cos * cos + 2 * uz * sin * cos + zz * sin * sin) / 2 > level)
                {
                    Land(y, logDensity, (mean, covariance), evaluations);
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

        /// <summary>Draws L z, and gives the products of z and of u = inv(L) (x - mean).</summary>
        private (double UU, double UZ, double ZZ) DrawPartner(Vec<double> x, Vec<double> mean, Mat covariance, Rng rng)
        {
            Require.Length(Information.Finite(mean, "the Gaussian's mean").Length, x.Length, "The Gaussian's mean");
            Require.Length(covariance.Rows, x.Length, "The Gaussian's covariance");
            ReadOnlySpan<double> factor = _kernel.FixedFactor is { } given ? given : _factors.Of(covariance);
            if (_partner.Length != x.Length)
            {
                (_whitened, _partner) = (new double[x.Length], new double[x.Length]);
            }

            for (int i = 0; i < x.Length; i++)
            {
                _whitened[i] = x[i] - mean[i];
            }

            Cholesky.Solve(factor, _whitened);
            rng.FillNormal(_partner);
            (double, double, double) products = (Dense.Dot(_whitened, _whitened), Dense.Dot(_whitened, _partner), Dense.Dot(_partner, _partner));
            Cholesky.Multiply(factor, _partner);
            return products;
        }

        private Vec<double> OnTheEllipse(Vec<double> x, Vec<double> mean, double sin, double cos)
        {
            double[] y = new double[x.Length];
            for (int i = 0; i < y.Length; i++)
            {
                y[i] = x[i] + ((x[i] - mean[i]) * (cos - 1) + _partner[i] * sin);
            }

            return Vec.Own(y);
        }

        private void Land(Vec<double> y, double logDensity, (Vec<double>, Mat) gaussian, int evaluations)
        {
            TState next = _kernel.Lens.Set(Position.State, y);
            if (StepsTaken % CheckEvery == 0 && _kernel.Gaussian(next) != gaussian)
            {
                string part = _kernel.Lens.Name;
                throw new ArgumentException($"The Gaussian of {_kernel.Name} changed when '{part}' did. It may depend only on the rest of the state.");
            }

            _evaluations.Add(evaluations);
            MoveTo(next, logDensity);
        }
    }
}
