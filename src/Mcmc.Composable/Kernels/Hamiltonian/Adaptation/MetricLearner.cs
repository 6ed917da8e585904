using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Mcmc;

/// <summary>
/// Learns a metric from draws and gradients together, as nutpie does: the variance of coordinate i is sqrt(var x_i / var g_i),
/// and <see cref="CorrelationFit"/> corrects what that leaves.
/// </summary>
/// <remarks>
/// The variances are those of the differences over each move. Both ends of a move have the same target, so beside Gibbs steps
/// it is the conditional that is learnt, wherever its centre wanders; and a chain that still drifts needs no mean taken off.
/// </remarks>
internal sealed class MetricLearner(int dimension, bool correlations)
{
    private const int FewestToJudge = 8, MostMoves = 320, MostStoredNumbers = 1 << 22;

    // Each difference keeps this share of the one before, so that a slow direction is seen over more than one step.
    private const double Memory = 0.5;

    // A scale is trusted up to this multiple of the distance travelled: a stretch of target may be nearly straight.
    private const double MostGrowth = 30;

    // The latest moves of the window, in a ring, and the drop of the gradient over each.
    private readonly double[][] _moves = new double[Capacity(dimension, correlations)][], _drops = new double[Capacity(dimension, correlations)][];
    private double[] _moveSquares = Padded.Zeros(dimension), _dropSquares = Padded.Zeros(dimension);
    private long _count;

    public bool CanFit => _count >= 2;

    private int Stored => (int)Math.Min(_count, _moves.Length);

    [MethodImpl(Padded.Hot)]
    public void Add(PhasePoint from, PhasePoint to)
    {
        int slot = (int)(_count % _moves.Length), before = _count == 0 ? slot : (int)((_count - 1) % _moves.Length);
        var memory = Vector256.Create(_count++ == 0 ? 0 : Memory);
        double[] moves = _moves[slot] ??= new double[_moveSquares.Length], drops = _drops[slot] ??= new double[_moveSquares.Length];
        for (nint i = 0; i < moves.Length; i += Padded.Block)
        {
            Vector256<double> move = moves.At(i) = (to.X.At(i) - from.X.At(i)).Plus(memory, _moves[before].At(i));
            Vector256<double> drop = drops.At(i) = (from.Gradient.At(i) - to.Gradient.At(i)).Plus(memory, _drops[before].At(i));
            _moveSquares.At(i) = _moveSquares.At(i).Plus(move, move);
            _dropSquares.At(i) = _dropSquares.At(i).Plus(drop, drop);
        }
    }

    /// <summary>The metric that fits the window, which is then emptied. What the window cannot tell stays as it was.</summary>
    public Metric Fit(Metric previous)
    {
        double[] scales = Padded.Zeros(dimension);
        for (int i = 0; i < dimension; i++)
        {
            double scale = Scale(_moveSquares[i], _dropSquares[i], previous.Scales[i]);
            scales[i] = scale is > 1e-75 and < 1e75 ? scale : previous.Scales[i];
        }

        Metric metric = Stored < CorrelationFit.FewestMoves(dimension)
            ? new(Vec.Own(scales[..dimension]))
            : new CorrelationFit(dimension, _moves[..Stored], _drops[..Stored]).Fit(scales, previous.Rank);
        Forget();
        return metric;
    }

    /// <summary>The metric without the corrections that do not pay on the window, which is then emptied.</summary>
    public Metric Judge(Metric metric)
    {
        Metric judged = Stored < FewestToJudge ? metric : Corrections.ThatPay(metric, _moves[..Stored], _drops[..Stored]);
        Forget();
        return judged;
    }

    public void Forget()
    {
        Array.Clear(_moveSquares);
        Array.Clear(_dropSquares);
        Array.Clear(_moves[0] ?? []);
        Array.Clear(_drops[0] ?? []);
        _count = 0;
    }

    public void Persist(Snapshot snapshot)
    {
        snapshot.Keep("count", ref _count);
        snapshot.Keep("move squares", ref _moveSquares);
        snapshot.Keep("drop squares", ref _dropSquares);
        PersistRows(snapshot, "moves", _moves);
        PersistRows(snapshot, "drops", _drops);
    }

    private static int Capacity(int dimension, bool correlations) =>
        correlations && dimension > 1 ? Math.Clamp(MostStoredNumbers / 2 / dimension, 1, MostMoves) : 1;

    private double Scale(double moveSquares, double dropSquares, double previous)
    {
        // A coordinate that never changed had its steps lost to rounding, and one whose gradient never did has only its moves to go by.
        if (moveSquares == 0 || dropSquares == 0)
        {
            return moveSquares == 0 ? previous * MostGrowth : Math.Sqrt(moveSquares / _count);
        }

        return Math.Min(Math.Sqrt(Math.Sqrt(moveSquares) / Math.Sqrt(dropSquares)), MostGrowth * Math.Sqrt(moveSquares / _count));
    }

    private void PersistRows(Snapshot snapshot, string name, double[][] rows)
    {
        double[] joined = snapshot.IsLoading ? [] : [.. rows.Take(Stored).SelectMany(row => row)];
        snapshot.Keep(name, ref joined);
        if (snapshot.IsLoading && joined.Length > 0)
        {
            joined.Chunk(_moveSquares.Length).ToArray().CopyTo(rows, 0);
        }
    }
}
