namespace Mcmc;

/// <summary>
/// Limited-memory BFGS uphill (Nocedal and Wright 2006, algorithm 7.4), with the local scales for its first guess at the curvature.
/// MathNet's throws where a line search meets an infinity, and takes no scales.
/// </summary>
internal sealed class Lbfgs(Target<Vec<double>> target, int dimension)
{
    private const int Memory = 10, MostTrials = 60;
    private const double Sufficient = 1e-4, Negligible = 1e-9;

    private readonly List<(double[] Move, double[] Drop, double Product)> _pairs = [];
    private readonly double[] _direction = Padded.Zeros(dimension), _weights = new double[Memory];
    private Foothold _best = new(target, dimension), _trial = new(target, dimension);

    public Foothold At { get; private set; } = new(target, dimension);

    public LocalScales Scales { get; } = new(target, dimension);

    public int Evaluations => At.Evaluations + _best.Evaluations + _trial.Evaluations + Scales.Evaluations;

    /// <summary>Null if the density or the gradient is not finite at the start.</summary>
    public static Lbfgs? From(Target<Vec<double>> target, Vec<double> start)
    {
        var path = new Lbfgs(target, start.Length);
        start.Span.CopyTo(path.At.X);
        return path.At.TryEvaluate() ? path : null;
    }

    public void Forget() => _pairs.Clear();

    /// <summary>Takes steps for as long as they gain anything, up to a limit, and gives their number.</summary>
    public int Advance(int mostSteps)
    {
        int steps = 0;
        while (steps < mostSteps && TryStep())
        {
            steps++;
        }

        return steps;
    }

    private bool TryStep()
    {
        Aim();
        double slope = Padded.Dot(_direction, At.Gradient);
        if (!(slope > Negligible) || !TrySearchLine(slope))
        {
            return false;
        }

        Remember();
        (At, _best) = (_best, At);
        return true;
    }

    private void Aim()
    {
        At.Gradient.CopyTo(_direction, 0);
        for (int k = _pairs.Count - 1; k >= 0; k--)
        {
            _weights[k] = Padded.Dot(_pairs[k].Move, _direction) / _pairs[k].Product;
            Padded.AddScaled(-_weights[k], _pairs[k].Drop, _direction);
        }

        Padded.Multiply(Scales.Values, _direction, _direction);
        Padded.Multiply(Scales.Values, _direction, _direction);
        for (int k = 0; k < _pairs.Count; k++)
        {
            Padded.AddScaled(_weights[k] - Padded.Dot(_pairs[k].Drop, _direction) / _pairs[k].Product, _pairs[k].Move, _direction);
        }
    }

    /// <summary>Leaves the best point of the line in <c>_best</c>.</summary>
    private bool TrySearchLine(double slope)
    {
        double length = 1;
        for (int trials = 1; !_best.TryMove(At.X, length, _direction) || _best.LogDensity - At.LogDensity < Sufficient * length * slope; trials++)
        {
            // The top of the parabola through what is known.
            double top = 0.5 * length * slope / (length * slope - (_best.LogDensity - At.LogDensity));
            length *= top > 0.1 ? Math.Min(top, 0.5) : 0.1;
            if (trials == MostTrials || length * slope < Negligible + 1e-15 * Math.Abs(At.LogDensity))
            {
                return false;
            }
        }

        // Newton's step comes down an exponential wall by one unit. So while much is gained and the line still rises, it is doubled.
        bool isSteep = _best.LogDensity - At.LogDensity > dimension;
        double enough = length < 1 ? double.PositiveInfinity : isSteep ? 0.1 * slope : 0.8 * slope;
        for (int trials = 0; trials < MostTrials && Padded.Dot(_direction, _best.Gradient) > enough; trials++)
        {
            if (!_trial.TryMove(At.X, length *= 2, _direction) || _trial.LogDensity <= _best.LogDensity)
            {
                break;
            }

            (_best, _trial, enough) = (_trial, _best, isSteep ? 0 : enough);
        }

        return true;
    }

    private void Remember()
    {
        (double[] move, double[] drop, _) = _pairs.Count == Memory ? _pairs[0] : (Padded.Zeros(dimension), Padded.Zeros(dimension), 0);
        _pairs.RemoveRange(0, _pairs.Count == Memory ? 1 : 0);
        _best.X.CopyTo(move, 0);
        Padded.AddScaled(-1, At.X, move);
        At.Gradient.CopyTo(drop, 0);
        Padded.AddScaled(-1, _best.Gradient, drop);
        if (Padded.Dot(move, drop) is > 0 and < double.PositiveInfinity and var product)
        {
            _pairs.Add((move, drop, product));
        }
    }
}
