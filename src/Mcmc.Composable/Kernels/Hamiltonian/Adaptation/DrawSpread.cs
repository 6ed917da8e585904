using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Mcmc;

/// <summary>
/// How widely a window's draws spread in each coordinate, and how far they jump. Where other kernels move the chain too,
/// the draws are not those of one conditional. So it counts only from the last such move, and may never know enough.
/// </summary>
internal sealed class DrawSpread(int dimension)
{
    private const int FewestDraws = 20;

    // About the time by which a tree moves the chain, and the longest that is given to a straight trajectory.
    private const double TimeOfTree = 2.5, LongestTime = 12;

    private double[] _latest = Padded.Zeros(dimension), _means = Padded.Zeros(dimension);
    private double[] _squares = Padded.Zeros(dimension), _jumps = Padded.Zeros(dimension);
    private int _count, _moves;

    /// <summary>About the factor by which chance alone would put some coordinate's mobility off.</summary>
    private double Noise => 1 + 1.85 * Math.Sqrt(Math.Log(dimension) / _count);

    [MethodImpl(Padded.Hot)]
    public void Add(double[] from, double[] to)
    {
        if (!from.AsSpan().SequenceEqual(_latest))
        {
            Forget();
        }

        _moves += from[0] == to[0] ? 0 : 1;
        var share = Vector256.Create(1.0 / ++_count);
        for (nint i = 0; i < to.Length; i += Padded.Block)
        {
            Vector256<double> x = _latest.At(i) = to.At(i), deviation = x - _means.At(i), jump = x - from.At(i);
            _means.At(i) = _means.At(i).Plus(share, deviation);
            _squares.At(i) = _squares.At(i).Plus(deviation, x - _means.At(i));
            _jumps.At(i) = _jumps.At(i).Plus(jump, jump);
        }
    }

    public void Forget()
    {
        Array.Clear(_means);
        Array.Clear(_squares);
        Array.Clear(_jumps);
        (_count, _moves) = (0, 0);
    }

    /// <summary>The time for the next metric, from how the slowest coordinate moved under the one in use. A jump grows with the time.</summary>
    public double MixingTime(Metric used, Metric next)
    {
        if (_count < FewestDraws)
        {
            return _count < FewestDraws / 2 ? 0 : used.Tactics.MixingTime;
        }

        // Mobility is one minus the autocorrelation, over the steps that moved. Less is asked of long trajectories, where it levels off.
        double least = 2;
        for (int i = 0; i < dimension; i++)
        {
            double mobility = _jumps[i] / _moves / (2 * _squares[i] / _count) * next.Variance(i) / used.Variance(i);
            least = mobility < least ? mobility : least;
        }

        double before = used.Tactics.MixingTime > 0 ? used.Tactics.MixingTime : TimeOfTree;
        double wanted = 0.6 + 0.8 / before, factor = Math.Clamp(Math.Sqrt(wanted / (least * Noise)), 0.5, 2);
        return Math.Clamp(before * factor, Tactics.QuarterTurn, LongestTime);
    }

    public void Persist(Snapshot snapshot)
    {
        snapshot.Keep("count", ref _count);
        snapshot.Keep("moves", ref _moves);
        snapshot.Keep("latest", ref _latest);
        snapshot.Keep("means", ref _means);
        snapshot.Keep("squares", ref _squares);
        snapshot.Keep("jumps", ref _jumps);
    }
}
