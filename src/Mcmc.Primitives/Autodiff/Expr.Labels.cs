namespace Mcmc;

public sealed partial class Expr
{
    /// <summary>The labels that were given to this node's rows. <see cref="FindLabels"/> also sees those of its arguments.</summary>
    internal IReadOnlyList<string>? GivenLabels { get; set; }

    /// <summary>
    /// The element, or the row, of each row's group: <c>effect[month]</c>. Groups are found by label, so they may come from another table.
    /// An array without labels must have a row for each group, and the parameters in it then take the groups' labels.
    /// </summary>
    /// <exception cref="ArgumentException">The array lacks one of the groups.</exception>
    public Expr this[IGroups groups]
    {
        get
        {
            ArgumentNullException.ThrowIfNull(groups);
            IReadOnlyList<string> labels = FindLabels() ?? groups.Labels;
            if (Rank == 0 || labels.Count != Length)
            {
                throw new ArgumentException(Text.Invariant($"There are {labels.Count} groups, but they pick from {Shape}."), nameof(groups));
            }

            Dictionary<string, int> places = labels.Index().ToDictionary(label => label.Item, label => label.Index);
            int PlaceOf(int group) => places.TryGetValue(groups.Labels[group], out int place)
                ? place
                : throw new ArgumentException($"The group '{groups.Labels[group]}' is not among the array's labels, {Vec.From(labels)}.", nameof(groups));
            int[] elements = [.. groups.Indices.SelectMany(group => Enumerable.Range(PlaceOf(group) * Columns, Columns))];
            foreach (Expr source in LabelSources())
            {
                source.GivenLabels ??= labels;
            }

            // Never a view, or rows that happen to be the groups in order would be taken for the groups.
            return Node(new Gather(elements), Shape with { Rows = groups.Indices.Length }, [this]);
        }
    }

    /// <summary>The labels of the rows, which arithmetic passes on. Null if there are none, or if its arguments disagree.</summary>
    internal IReadOnlyList<string>? FindLabels()
    {
        IReadOnlyList<string>[] found = [.. LabelSources().Select(source => source.GivenLabels).OfType<IReadOnlyList<string>>()];
        return found.Length > 0 && Array.TrueForAll(found, labels => labels.SequenceEqual(found[0])) ? found[0] : null;
    }

    /// <summary>The inputs and labelled nodes whose rows are this one's rows.</summary>
    private IEnumerable<Expr> LabelSources()
    {
        HashSet<Expr> seen = [];
        Stack<Expr> pending = new([this]);
        while (pending.TryPop(out Expr? node))
        {
            if (node.IsScalar || !seen.Add(node))
            {
                continue;
            }

            if (node.GivenLabels is not null || node.Code == Code.Input)
            {
                yield return node;
            }
            else if (node.Operation is { IsPointwise: true })
            {
                Array.ForEach(node.Args, pending.Push);
            }
        }
    }
}
