namespace Mcmc;

/// <summary>
/// Learns a target's covariance from a random walk's own path (Haario, Saksman and Tamminen 2001). It works in growing
/// windows, each shrunk towards the estimate of the one before, so the way in from a poor start is forgotten.
/// </summary>
internal sealed class CovarianceLearner(int dimension)
{
    /// <summary>A walk needs about d^2 moves to learn a covariance, so beyond this no warm-up is long enough.</summary>
    public const int MaxDimension = 500;

    private readonly double[] _deviation = new double[dimension];
    private readonly double[] _estimate = new double[dimension * dimension];
    private readonly double[] _factor = new double[dimension * dimension];
    private double[] _prior = new double[dimension * dimension];
    private double[] _scatter = new double[dimension * dimension];
    private double[] _mean = new double[dimension];
    private long _count;
    private long _moves;
    private long _windowMoves = Math.Max(15, dimension * dimension);

    /// <summary>Starts from independent coordinates with this standard deviation, and returns their Cholesky factor.</summary>
    public double[] Begin(double sd)
    {
        double[] factor = new double[_prior.Length];
        for (int i = 0; i < factor.Length; i += dimension + 1)
        {
            (_prior[i], factor[i]) = (sd * sd, sd);
        }

        return factor;
    }

    /// <summary>Takes in a state, and now and then writes the Cholesky factor of the new estimate.</summary>
    public void Add(ReadOnlySpan<double> x, bool moved, Span<double> factor)
    {
        // Welford's update, on the lower triangle.
        _count++;
        for (int i = 0; i < dimension; i++)
        {
            _deviation[i] = x[i] - _mean[i];
            _mean[i] += _deviation[i] / _count;
            for (int j = 0; j <= i; j++)
            {
                _scatter[i * dimension + j] += (x[i] - _mean[i]) * _deviation[j];
            }
        }

        if (moved && ++_moves % Math.Max(5, dimension) == 0)
        {
            Refresh(factor);
        }
    }

    public void Persist(Snapshot snapshot)
    {
        snapshot.Keep("prior", ref _prior);
        snapshot.Keep("scatter", ref _scatter);
        snapshot.Keep("mean", ref _mean);
        snapshot.Keep("count", ref _count);
        snapshot.Keep("moves", ref _moves);
        snapshot.Keep("window moves", ref _windowMoves);
    }

    private void Refresh(Span<double> factor)
    {
        double weight = _moves / (_moves + dimension * dimension / 2.0);
        for (int k = 0; k < _estimate.Length; k++)
        {
            _estimate[k] = weight * _scatter[k] / _count + (1 - weight) * _prior[k];
        }

        if (!Cholesky.TryFactor(_estimate, dimension, _factor))
        {
            return;
        }

        _factor.CopyTo(factor);
        if (_moves >= _windowMoves)
        {
            _estimate.CopyTo(_prior, 0);
            Array.Clear(_scatter);
            Array.Clear(_mean);
            (_count, _moves, _windowMoves) = (0, 0, _windowMoves * 3 / 2);
        }
    }
}
