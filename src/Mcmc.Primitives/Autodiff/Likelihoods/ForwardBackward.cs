using System.Runtime.CompilerServices;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace Mcmc;

/// <summary>
/// The passes over a <see cref="HiddenChain"/> (Rabiner 1989). They work on scaled probabilities, with no exp or log in the
/// loop. A series in which some state becomes all but impossible is done again in logs, since later data may yet favour it.
/// </summary>
internal sealed unsafe class ForwardBackward : ITape
{
    /// <summary>How far a sum of probabilities may be from 1.</summary>
    public const double Tolerance = 1e-6;

    // While each prediction and each total is above this, what underflows is too small to matter.
    private const double Least = 1e-100;

    private readonly int _states, _length;
    private readonly nint _all, _matrixStep;

    // By state and then time, the densities over the largest at that time. By time and then state, the filter's weights or their logs.
    private readonly Numbers _densities, _filtered;

    // For each time, that largest log density, and the inverse or the log of the total that the filter divided by.
    private readonly Numbers _shifts, _totals, _work;
    private readonly double[] _logLikelihoods;
    private readonly bool[] _isInLogs;

    public ForwardBackward(Expr node)
    {
        (_states, _all) = (node.Args[0].Size, node.Args[2].Columns);
        (_length, _matrixStep) = ((int)_all / node.Length, node.Args[1].Size == _states * _states ? 0 : _states * _states);
        (_densities, _filtered) = (Numbers.Pinned(node.Args[2].Size), Numbers.Pinned(node.Args[2].Size));
        (_shifts, _totals, _work) = (Numbers.Pinned((int)_all), Numbers.Pinned((int)_all), Numbers.Pinned(3 * _states));
        (_logLikelihoods, _isInLogs) = (new double[node.Length], new bool[node.Length]);
    }

    /// <summary>The log likelihood of each series. It is NaN unless the probabilities are distributions.</summary>
    [MethodImpl(AggressiveOptimization)]
    public ReadOnlySpan<double> Filter(in Call call)
    {
        bool isValid = AreDistributions(call.Argument(0)) && AreDistributions(call.Argument(1));
        Dense.Run(new Scaling(call.In[2], _densities.Address, _shifts.Address, _states, _all));
        for (int series = 0; series < _isInLogs.Length; series++)
        {
            nint first = (nint)series * _length;
            _isInLogs[series] = !TryFilter(call, first, out double total);
            _logLikelihoods[series] = !isValid ? double.NaN : _isInLogs[series] ? FilterInLogs(call, first) : total;
        }

        return _logLikelihoods;
    }

    public void Reverse(ref Call call, double* y, double* dy)
    {
        for (int series = 0; series < _isInLogs.Length; series++)
        {
            if (!double.IsFinite(y[series]))
            {
                // An impossible series has no weight in a mixture, and must not spoil the gradient of the others.
                call.Out[0][0] += double.IsNaN(y[series]) ? double.NaN : 0;
            }
            else if (_isInLogs[series])
            {
                SmoothInLogs(call, (nint)series * _length, dy[series]);
            }
            else
            {
                Smooth(call, (nint)series * _length, dy[series]);
            }
        }
    }

    /// <summary>Filters forwards, and draws each state given the next.</summary>
    public void Draw(in Call call, Rng rng)
    {
        Filter(call);
        Span<double> weights = _work.Span[.._states];
        for (int series = 0; series < _isInLogs.Length; series++)
        {
            if (!double.IsFinite(_logLikelihoods[series]))
            {
                call.Result().Slice(series * _length, _length).Fill(double.NaN);
                continue;
            }

            for (int t = _length - 1, next = -1; t >= 0; t--)
            {
                nint at = (nint)series * _length + t;
                for (int i = 0; i < _states; i++)
                {
                    double filtered = _filtered.Address[at * _states + i], onward = next < 0 ? 1 : call.In[1][t * _matrixStep + i * _states + next];
                    weights[i] = _isInLogs[series] ? filtered + Math.Log(onward) : filtered * onward;
                }

                call.Out[0][at] = next = _isInLogs[series] ? rng.CategoricalLog(weights) : rng.Categorical(weights);
            }
        }
    }

    [MethodImpl(AggressiveOptimization)]
    private bool AreDistributions(ReadOnlySpan<double> rows)
    {
        bool are = true;
        for (; !rows.IsEmpty; rows = rows[_states..])
        {
            double sum = 0;
            foreach (double probability in rows[.._states])
            {
                sum += probability >= 0 ? probability : double.NaN;
            }

            are &= Math.Abs(sum - 1) <= Tolerance;
        }

        return are;
    }

    /// <summary>A step's probabilities are divided by their total only as the next step uses them, so that the division overlaps its sums.</summary>
    [MethodImpl(AggressiveOptimization)]
    private bool TryFilter(in Call call, nint first, out double logLikelihood)
    {
        nint n = _states, all = _all;
        double* filtered = _filtered.Address + first * n, densities = _densities.Address + first, inverses = _totals.Address + first;
        double* shifts = _shifts.Address + first, matrix = call.In[1] - _matrixStep;
        double sum = 0, product = 1, inverse = 1, least = 1;
        for (nint t = 0; t < _length; t++, filtered += n, matrix += _matrixStep)
        {
            double total = 0;
            for (nint j = 0; j < n; j++)
            {
                double predicted = t == 0 ? call.In[0][j] : inverse * Dot(filtered - n, matrix + j, n, n);
                least = t == 0 ? least : double.MinNative(least, predicted);
                total += filtered[j] = predicted * densities[j * all + t];
            }

            if (!(total >= Least && least >= Least))
            {
                logLikelihood = double.NaN;
                return false;
            }

            inverses[t] = inverse = 1 / total;
            (sum, product) = (sum + shifts[t], product * total);
            if (product < Least)
            {
                (sum, product) = (sum + Math.Log(product), 1);
            }
        }

        logLikelihood = sum + Math.Log(product);
        return true;
    }

    /// <summary>The derivative by a log density is the state's probability given all the data.</summary>
    [MethodImpl(AggressiveOptimization)]
    private void Smooth(in Call call, nint first, double weight)
    {
        nint n = _states, all = _all;
        double* byMatrix = call.Out[0] + n, byLogs = byMatrix + call.Node.Args[1].Size + first, matrices = call.In[1];
        double* filtered = _filtered.Address + first * n, densities = _densities.Address + first, inverses = _totals.Address + first;
        double* byPredicted = _work.Address, byLater = byPredicted + n;
        for (nint t = _length - 1; t >= 0; t--)
        {
            double inverse = inverses[t];
            for (nint i = 0; i < n; i++)
            {
                double probability = filtered[t * n + i] * inverse, future = weight;
                if (t < _length - 1)
                {
                    nint row = t * _matrixStep + i * n;
                    future = 0;
                    for (nint j = 0; j < n; j++)
                    {
                        future = double.MultiplyAddEstimate(matrices[row + j], byLater[j], future);
                        byMatrix[row + j] = double.MultiplyAddEstimate(probability, byLater[j], byMatrix[row + j]);
                    }
                }

                byLogs[i * all + t] = probability * future;
                byPredicted[i] = densities[i * all + t] * inverse * future;
            }

            double* spent = byLater;
            byLater = byPredicted;
            byPredicted = spent;
        }

        Dense.AddScaled(1, new(byLater, _states), call.Result());
    }

    private double FilterInLogs(in Call call, nint first)
    {
        Span<double> terms = _work.Span[.._states];
        double sum = 0;
        for (nint n = _states, t = 0; t < _length && sum > double.NegativeInfinity; t++)
        {
            double* filtered = _filtered.Address + (first + t) * n;
            for (nint j = 0; j < n; j++)
            {
                for (int i = 0; i < n && t > 0; i++)
                {
                    terms[i] = filtered[i - n] + Math.Log(call.In[1][(t - 1) * _matrixStep + i * n + j]);
                }

                filtered[j] = (t == 0 ? Math.Log(call.In[0][j]) : Special.LogSumExp(terms)) + call.In[2][j * _all + first + t];
            }

            double total = _totals.Address[first + t] = Special.LogSumExp(new(filtered, _states));
            sum += total;
            for (nint j = 0; j < n; j++)
            {
                filtered[j] -= total;
            }
        }

        return sum;
    }

    /// <summary>The derivative by a probability of zero can be too large for a double, and is then held at the largest that is safe.</summary>
    private void SmoothInLogs(in Call call, nint first, double weight)
    {
        const double LargestLog = 600;
        nint n = _states;
        double* byMatrix = call.Out[0] + n, byLogs = byMatrix + call.Node.Args[1].Size + first;
        Span<double> terms = _work.Span[.._states], byPredicted = _work.Span.Slice(_states, _states), byLater = _work.Span[(2 * _states)..];
        for (nint t = _length - 1; t >= 0; t--)
        {
            for (int i = 0; i < n; i++)
            {
                double filtered = _filtered.Address[(first + t) * n + i];
                for (int j = 0; j < n && t < _length - 1; j++)
                {
                    nint cell = t * _matrixStep + i * n + j;
                    terms[j] = Math.Log(call.In[1][cell]) + byLater[j];
                    byMatrix[cell] += weight * Math.Exp(Math.Min(filtered + byLater[j], LargestLog));
                }

                double future = t < _length - 1 ? Special.LogSumExp(terms) : 0;
                byLogs[i * _all + t] = weight * Math.Exp(filtered + future);
                byPredicted[i] = call.In[2][i * _all + first + t] - _totals.Address[first + t] + future;
            }

            byPredicted.CopyTo(byLater);
        }

        for (int i = 0; i < n; i++)
        {
            call.Out[0][i] += weight * Math.Exp(Math.Min(byLater[i], LargestLog));
        }
    }

    [MethodImpl(AggressiveInlining)]
    private static double Dot(double* x, double* column, nint step, nint count)
    {
        double sum = *x * *column;
        for (nint i = 1; i < count; i++)
        {
            sum = double.MultiplyAddEstimate(x[i], column[i * step], sum);
        }

        return sum;
    }

    /// <summary>From log densities to densities over the largest at each time. Both arrays have room for a vector past their ends.</summary>
    private readonly struct Scaling(double* logs, double* densities, double* shifts, int states, nint all) : IDenseWork
    {
        [MethodImpl(NoInlining | AggressiveOptimization)]
        public void Run<T>()
            where T : struct, ILanes<T>
        {
            for (nint t = 0; t < all; t += T.Count)
            {
                T largest = Call.Load<T>(logs + t);
                for (nint k = 1; k < states; k++)
                {
                    T log = Call.Load<T>(logs + k * all + t);
                    largest = T.Where(log > largest, log, largest);
                }

                Call.Store(largest, shifts + t);
            }

            // State by state, so that what is written past the end of one row is then replaced by the next.
            for (nint k = 0; k < states; k++)
            {
                for (nint t = 0; t < all; t += T.Count)
                {
                    Call.Store(Lanes.Exp(Call.Load<T>(logs + k * all + t) - Call.Load<T>(shifts + t)), densities + k * all + t);
                }
            }
        }
    }
}
