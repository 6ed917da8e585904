namespace Mcmc;

/// <summary>
/// The stepping-stone estimate of the log evidence (Xie, Lewis, Fan, Kuo and Chen 2011): the sum over rungs of
/// log E[likelihood ^ (next power - power)]. Its error comes from batch means, whose batches merge so that memory stays constant.
/// </summary>
internal sealed class SteppingStones(int pairs)
{
    private const int Batches = 32;

    // [batch * pairs + pair]
    private double[] _logSums = [.. Enumerable.Repeat(double.NegativeInfinity, Batches * pairs)];
    private long _scans, _batchLength = 1;

    public void Add(ReadOnlySpan<double> powers, ReadOnlySpan<double> logLikelihoods)
    {
        if (_scans == Batches * _batchLength)
        {
            Merge();
        }

        Span<double> sums = _logSums.AsSpan((int)(_scans++ / _batchLength) * pairs, pairs);
        for (int pair = 0; pair < pairs; pair++)
        {
            sums[pair] = Special.LogAddExp(sums[pair], (powers[pair + 1] - powers[pair]) * logLikelihoods[pair]);
        }
    }

    public Estimate LogEvidence()
    {
        int used = (int)((_scans + _batchLength - 1) / _batchLength);
        double[] totals = [.. Enumerable.Range(0, pairs).Select(pair => Special.LogSumExp(Vec.Init(Batches, batch => _logSums[batch * pairs + pair])))];

        // By the delta method a batch adds to the error its share of each sum, less its share of the scans.
        double Influence(int batch)
        {
            double shareOfSums = Enumerable.Range(0, pairs).Sum(pair => Math.Exp(_logSums[batch * pairs + pair] - totals[pair]));
            long scansInBatch = Math.Min(_batchLength, _scans - batch * _batchLength);
            return shareOfSums - (double)pairs * scansInBatch / _scans;
        }

        double squares = Enumerable.Range(0, used).Select(Influence).Sum(influence => influence * influence);
        double variance = used < 2 ? double.NaN : squares * used / (used - 1);
        return new(totals.Sum() - pairs * Math.Log(_scans), Math.Sqrt(variance));
    }

    public void Persist(Snapshot snapshot)
    {
        snapshot.Keep("log sums", ref _logSums);
        snapshot.Keep("scans", ref _scans);
        snapshot.Keep("batch length", ref _batchLength);
    }

    private void Merge()
    {
        for (int i = 0; i < _logSums.Length; i++)
        {
            // Batch b takes over the batches 2b and 2b + 1, and the later half is left empty.
            int first = i + i / pairs * pairs;
            _logSums[i] = first < _logSums.Length ? Special.LogAddExp(_logSums[first], _logSums[first + pairs]) : double.NegativeInfinity;
        }

        _batchLength *= 2;
    }
}
