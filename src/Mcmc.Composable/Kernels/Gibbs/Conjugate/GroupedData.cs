namespace Mcmc;

/// <summary>
/// Numbers or points that are summarised group by group, for labels that change. The last summary of each thread is remembered,
/// so all the steps of a sweep share one pass over the data. Chains may share it.
/// </summary>
public sealed class GroupedData
{
    private const int Slots = 64;
    private readonly Mat _points;
    private readonly int _groups;
    private readonly Tuple<int[], Vec<NormalData>>?[] _remembered = new Tuple<int[], Vec<NormalData>>?[Slots];

    private GroupedData(Mat points, int groups)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(groups);
        (_points, _groups) = (points, groups);
    }

    /// <summary>Numbers that fall into this many groups.</summary>
    public static GroupedData Of(ReadOnlySpan<double> values, int groups) => new(new Mat(values.Length, 1, values), groups);

    /// <summary>Points, one a row, that fall into this many groups.</summary>
    public static GroupedData Of(Mat points, int groups) => new(points, groups);

    /// <summary>The summary of each group, when point i belongs to the group <paramref name="labels"/>[i].</summary>
    public Vec<NormalData> By(Vec<int> labels)
    {
        Require.Length(labels.Length, _points.Rows, nameof(labels));
        ref Tuple<int[], Vec<NormalData>>? slot = ref _remembered[Environment.CurrentManagedThreadId % Slots];
        Tuple<int[], Vec<NormalData>>? last = Volatile.Read(ref slot);
        if (last is null || !labels.Span.SequenceEqual(last.Item1))
        {
            // The labels are copied, since during a sweep over them they are a view of its buffer.
            Volatile.Write(ref slot, last = new(labels.ToArray(), NormalData.Summarise(_points.Span, _points.Rows, _points.Columns, labels, _groups)));
        }

        return last.Item2;
    }

    /// <summary>The number of points in each group.</summary>
    public Vec<int> Counts(Vec<int> labels) => [.. By(labels).Select(group => group.Count)];
}
