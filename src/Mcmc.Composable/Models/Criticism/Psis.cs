using System.Numerics.Tensors;
using System.Runtime.CompilerServices;

namespace Mcmc;

/// <summary>
/// Pareto smoothed importance sampling from a posterior to that without one point (Vehtari, Gelman and Gabry 2017), with the
/// choices that R's loo makes. It keeps its buffers, so it serves one thread.
/// </summary>
/// <param name="chainLengths">The draws of each chain. A point's values lie chain after chain.</param>
internal sealed class Psis(int[] chainLengths)
{
    private readonly int[] _lengths = Array.FindAll(chainLengths, length => length > 0);
    private readonly double[] _logWeights = new double[chainLengths.Sum()], _scratch = new double[chainLengths.Sum()];
    private readonly PriorityQueue<int, double> _largest = new();

    /// <summary>The log weights of the last point that was smoothed, up to a constant.</summary>
    public double[] LogWeights => _logWeights;

    /// <summary>The largest k at which so many draws give a reliable estimate (Vehtari, Simpson, Gelman, Yao and Gabry 2024).</summary>
    public static double LargestReliableK(int draws) => Math.Min(ParetoTail.LargestReliableShape, 1 - 1 / Math.Log10(draws));

    public static double LogMeanExp(double[] values) => Special.LogSumExp(values) - Math.Log(values.Length);

    /// <summary>The log density of a point given all the others, and its Pareto k.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public (double Elpd, double K) LeaveOut(double[] logLikelihoods)
    {
        double k = Smooth(logLikelihoods);
        _logWeights.CopyTo(_scratch, 0);
        Dense.AddScaled(1, logLikelihoods, _scratch);
        return (Special.LogSumExp(_scratch) - Special.LogSumExp(_logWeights), k);
    }

    /// <summary>Sets the weights, whose largest are replaced by quantiles of the fitted tail. It gives k, which is minus infinity if they are tied.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Smooth(double[] logLikelihoods)
    {
        int draws = logLikelihoods.Length;
        (double least, double most) = (TensorPrimitives.Min<double>(logLikelihoods), TensorPrimitives.Max<double>(logLikelihoods));
        TensorPrimitives.Subtract(least, logLikelihoods, _logWeights);
        int length = ParetoTail.Length(draws, RelativeEfficiency(logLikelihoods, most));
        if (length < ParetoTail.ShortestTail)
        {
            return double.PositiveInfinity;
        }

        int[] top = Largest(length + 1);
        if (_logWeights[top[1]] == 0)
        {
            return double.NegativeInfinity;
        }

        double cutoff = Math.Exp(_logWeights[top[0]]);
        (double k, double scale) = ParetoTail.Fit(Array.ConvertAll(top[1..], draw => Math.Exp(_logWeights[draw]) - cutoff));
        for (int rank = 0; rank < length && double.IsFinite(k); rank++)
        {
            double quantile = scale * Special.Expm1(-k * Math.Log(1 - (rank + 0.5) / length)) / k;
            _logWeights[top[rank + 1]] = Math.Min(0, Math.Log(cutoff + quantile));
        }

        return k;
    }

    /// <summary>The effective sample size of the likelihood, from whole chains, as a share of the draws.</summary>
    private double RelativeEfficiency(double[] logLikelihoods, double most)
    {
        int common = _lengths.Min();
        double[] likelihoods = common * _lengths.Length == _scratch.Length ? _scratch : new double[common * _lengths.Length];
        for (int chain = 0, start = 0; chain < _lengths.Length; start += _lengths[chain++])
        {
            TensorPrimitives.Subtract(logLikelihoods.AsSpan(start, common), most, likelihoods.AsSpan(chain * common, common));
        }

        Special.Exp(likelihoods, likelihoods);
        double share = new HalfChains(likelihoods, common).Ess() / likelihoods.Length;
        return double.IsNaN(share) ? 1 : share;
    }

    /// <summary>The draws with the largest weights, in rising order.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int[] Largest(int count)
    {
        double floor = double.NegativeInfinity;
        for (int draw = 0; draw < _logWeights.Length; draw++)
        {
            if (draw < count)
            {
                _largest.Enqueue(draw, _logWeights[draw]);
            }
            else if (_logWeights[draw] > floor)
            {
                _largest.EnqueueDequeue(draw, _logWeights[draw]);
                _largest.TryPeek(out _, out floor);
            }
        }

        return [.. Enumerable.Range(0, count).Select(_ => _largest.Dequeue())];
    }
}
