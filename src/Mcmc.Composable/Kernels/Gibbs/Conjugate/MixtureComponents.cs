using System.Buffers;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Mcmc;

/// <summary>
/// The components of a normal mixture in pooled memory, and the draw of labels given them. Points are taken in batches that stay
/// in the cache, and transposed so that lanes run along the points however few the dimensions are.
/// </summary>
internal readonly ref struct MixtureComponents : IDisposable
{
    // Not a power of two, so that the rows of a batch fall in different cache sets.
    private const int Batch = 136;

    private readonly double[] _rented;
    private readonly ReadOnlySpan<double> _weights;
    private readonly int _dimension, _stride;

    /// <summary>For each component: its log constant, then for each coordinate its mean, its row of L and 1 / L[i, i].</summary>
    private readonly Span<double> _parameters;
    private readonly Span<double> _factor, _columns, _whitened, _odds, _picks;

    public MixtureComponents(ReadOnlySpan<double> weights, int dimension)
    {
        ArgumentOutOfRangeException.ThrowIfZero(dimension, "The number of columns of data.Points");
        double total = 0;
        foreach (double weight in weights)
        {
            total += Require.NonNegative(weight, "Each weight");
        }

        Require.Positive(total, "The sum of the weights");
        _weights = weights;
        (_dimension, _stride) = (dimension, checked(1 + dimension * (dimension + 3) / 2));
        _rented = ArrayPool<double>.Shared.Rent(checked(weights.Length * (_stride + Batch) + dimension * (dimension + 2 * Batch) + Batch));
        Span<double> free = _rented;
        _parameters = Take(ref free, weights.Length * _stride);
        _factor = Take(ref free, dimension * dimension);
        _columns = Take(ref free, dimension * Batch);
        _whitened = Take(ref free, dimension * Batch);
        _odds = Take(ref free, weights.Length * Batch);
        _picks = Take(ref free, Batch);
    }

    public void Dispose() => ArrayPool<double>.Shared.Return(_rented);

    public void Set(int component, ReadOnlySpan<double> mean, Mat covariance)
    {
        int d = _dimension;
        if (covariance.Rows != d || covariance.Columns != d || !Cholesky.IsSymmetric(covariance.Span, d) || !Cholesky.TryFactor(covariance.Span, d, _factor))
        {
            // Factored again to be refused in the usual words.
            _ = Information.Factor(covariance, d, Text.Invariant($"data.Covariances[{component}]"));
        }

        Set(component, mean, _factor);
    }

    public void Set(int component, scoped ReadOnlySpan<double> mean, scoped ReadOnlySpan<double> lower)
    {
        Require.Length(mean.Length, _dimension, "Each of data.Means");
        Span<double> own = _parameters.Slice(component * _stride, _stride);
        own[0] = Math.Log(_weights[component]) - Cholesky.LogDeterminant(lower, _dimension) / 2;
        for (int i = 0, at = 1; i < _dimension; at += i + 2, i++)
        {
            own[at] = Require.Finite(mean[i], "Each of data.Means");
            lower.Slice(i * _dimension, i).CopyTo(own[(at + 1)..]);
            own[at + i + 1] = 1 / lower[i * _dimension + i];
        }
    }

    public Vec<int> DrawLabels(ReadOnlySpan<double> points, ReadOnlySpan<int> known, Rng rng, LaneWidth width = LaneWidth.Widest)
    {
        int[] labels = GC.AllocateUninitializedArray<int>(points.Length / _dimension);
        Require.Length(known.Length, known.IsEmpty ? 0 : labels.Length, nameof(known));
        for (int first = 0; first < labels.Length; first += Batch)
        {
            int count = Math.Min(Batch, labels.Length - first);
            Transpose(points.Slice(first * _dimension, count * _dimension), count);
            for (int k = 0; k < _weights.Length; k++)
            {
                LaneLoop.Run(new LogOdds(_parameters[(k * _stride)..], _dimension, _columns, _whitened, _odds[(k * Batch)..]), count, width);
            }

            if (!rng.WalksChoices)
            {
                rng.FillUniform(_picks[..count]);
                LaneLoop.Run(new Pick(_odds, _weights.Length, _picks), count, width);
            }

            WriteLabels(points, known, first, rng, labels.AsSpan(first, count));
        }

        return Vec.Own(labels);
    }

    private static Span<double> Take(scoped ref Span<double> free, int length)
    {
        Span<double> taken = free[..length];
        free = free[length..];
        return taken;
    }

    private void Transpose(ReadOnlySpan<double> rows, int count)
    {
        if (_dimension == 1)
        {
            rows.CopyTo(_columns);
            return;
        }

        for (int i = 0, d = _dimension; i < d; i++)
        {
            Span<double> column = _columns.Slice(i * Batch, count);
            for (int n = 0; n < column.Length; n++)
            {
                column[n] = rows[n * d + i];
            }
        }
    }

    private void WriteLabels(ReadOnlySpan<double> points, ReadOnlySpan<int> known, int first, Rng rng, Span<int> labels)
    {
        bool walks = rng.WalksChoices;
        ReadOnlySpan<double> picks = _picks;
        for (int n = 0; n < labels.Length; n++)
        {
            int given = known.IsEmpty ? -1 : known[first + n];
            if (given != -1)
            {
                labels[n] = (uint)given < (uint)_weights.Length ? given : throw BadLabel(first + n, given);
            }
            else if (walks)
            {
                labels[n] = Choose(n, rng);
            }
            else
            {
                labels[n] = picks[n] >= 0 ? double.ConvertToIntegerNative<int>(picks[n]) : throw Impossible(points, first + n);
            }
        }
    }

    // The exact laws follow only a choice that the generator makes itself.
    private int Choose(int n, Rng rng)
    {
        double[] logOdds = new double[_weights.Length];
        for (int k = 0; k < logOdds.Length; k++)
        {
            logOdds[k] = _odds[k * Batch + n];
        }

        return rng.CategoricalLog(logOdds);
    }

    private ArgumentException BadLabel(int index, int label)
    {
        int last = _weights.Length - 1;
        return new(Text.Invariant($"known[{index}] must be -1 or a label from 0 to {last}, but is {label}."));
    }

    private ArgumentException Impossible(ReadOnlySpan<double> points, int index)
    {
        Vec<double> point = Vec.Of(points.Slice(index * _dimension, _dimension));
        return new(Text.Invariant($"Point {index}, {point}, has no density under any component: it is not finite, or is too far from them all."));
    }

    /// <summary>log weight + log density for one component, by forward substitution with its Cholesky factor.</summary>
    private readonly ref struct LogOdds(Span<double> parameters, int dimension, Span<double> columns, Span<double> whitened, Span<double> odds) : ILoopBody
    {
        private readonly ref double _parameters = ref parameters[0], _columns = ref columns[0], _whitened = ref whitened[0], _odds = ref odds[0];

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Step<T>(nuint index, ref Sums<T> sums)
            where T : struct, ILanes<T>
        {
            T squares = 0.0;
            nuint at = 1;
            for (nuint row = 0, end = (nuint)(dimension * Batch); row < end; row += Batch)
            {
                T z = T.Load(in _columns, row + index) - Unsafe.Add(ref _parameters, at++);
                for (nuint earlier = 0; earlier < row; earlier += Batch)
                {
                    z = T.LoadMultiplyAdd(in _whitened, earlier + index, -Unsafe.Add(ref _parameters, at++), z);
                }

                z *= Unsafe.Add(ref _parameters, at++);
                T.Store(z, ref _whitened, row + index);
                squares = T.MultiplyAdd(z, z, squares);
            }

            T.Store(T.MultiplyAdd(squares, -0.5, _parameters), ref _odds, index);
        }
    }

    /// <summary>Turns a uniform into the label at which the running total of the odds reaches it, or into -1 if there are no odds.</summary>
    private readonly ref struct Pick(Span<double> odds, int components, Span<double> picks) : ILoopBody
    {
        private readonly ref double _odds = ref MemoryMarshal.GetReference(odds), _picks = ref MemoryMarshal.GetReference(picks);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Step<T>(nuint index, ref Sums<T> sums)
            where T : struct, ILanes<T>
        {
            nuint end = (nuint)(components * Batch);
            T largest = double.NegativeInfinity, total = 0.0, label = 0.0;
            for (nuint at = index; at < end; at += Batch)
            {
                T logOdds = T.Load(in _odds, at);
                largest = T.Where(logOdds > largest, logOdds, largest);
            }

            for (nuint at = index; at < end; at += Batch)
            {
                T shifted = T.Load(in _odds, at) - largest, matters = shifted > -Lanes.OrdinaryExpLimit;
                total += matters & Lanes.OrdinaryExp(matters & shifted);
                T.Store(total, ref _odds, at);
            }

            T threshold = total * T.Load(in _picks, index);
            for (nuint at = index; at < end; at += Batch)
            {
                label += (T.Load(in _odds, at) < threshold) & 1.0;
            }

            T.Store(T.Where(total > 0.0, label, -1.0), ref _picks, index);
        }
    }
}
