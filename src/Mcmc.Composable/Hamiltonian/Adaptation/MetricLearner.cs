using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Mcmc;

/// <summary>Learns a metric from a window of moves, and from the change of the gradient over each.</summary>
internal sealed class MetricLearner(int dimension, bool correlations)
{
    private double[] _moveSquares = Padded.Zeros(dimension), _changeSquares = Padded.Zeros(dimension);

    public bool Correlations => correlations;

    [MethodImpl(Padded.Hot)]
    public void Add(PhasePoint from, PhasePoint to)
    {
        for (nint i = 0; i < _moveSquares.Length; i += Padded.Block)
        {
            Vector256<double> move = to.X.At(i) - from.X.At(i), change = to.Gradient.At(i) - from.Gradient.At(i);
            _moveSquares.At(i) = _moveSquares.At(i).Plus(move, move);
            _changeSquares.At(i) = _changeSquares.At(i).Plus(change, change);
        }
    }

    public Metric Fit(Metric previous)
    {
        double[] scales = new double[dimension];
        for (int i = 0; i < dimension; i++)
        {
            double scale = Math.Sqrt(Math.Sqrt(_moveSquares[i]) / Math.Sqrt(_changeSquares[i]));
            scales[i] = scale is > 1e-75 and < 1e75 ? scale : previous.Scales[i];
        }

        Array.Clear(_moveSquares);
        Array.Clear(_changeSquares);
        return new(Vec.Own(scales));
    }

    public void Persist(Snapshot snapshot)
    {
        snapshot.Keep("move squares", ref _moveSquares);
        snapshot.Keep("change squares", ref _changeSquares);
    }
}
