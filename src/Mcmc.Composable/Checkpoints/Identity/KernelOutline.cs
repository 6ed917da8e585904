// Tuples, since the names of a record's fields would be part of the format. The kind of a kernel without a signature is empty.
using Node = (string Kind, string Name, int Parts, (string Name, string Text, (double, double, bool) Digest)[] Settings);
using Setting = (string Name, string Text, (double, double, bool) Digest);

namespace Mcmc;

/// <summary>A kernel's tree and settings, parents first, by which a checkpoint of another kernel is told.</summary>
internal sealed class KernelOutline
{
    private const int DeepestOptions = 3;
    private const string NodesName = "kernel", RevisionsName = "tuning revisions";

    private readonly Node[] _nodes;
    private readonly int[] _revisions;

    public KernelOutline(Transition kernel, int replacementsUndone)
    {
        Transition[] PartsOf(Transition node) => [.. node.Parts.Select(part => part.Formerly(replacementsUndone))];
        Transition[] nodes = [.. Tree.Walk(kernel.Formerly(replacementsUndone), PartsOf)];
        _nodes = Array.ConvertAll(nodes, Describe);
        _revisions = Array.ConvertAll(nodes, node => node.OwnSignature?.TuningRevision ?? 0);
    }

    /// <summary>Saves the outline, or refuses another. It gives whether the saved kernels tune themselves as these do.</summary>
    public bool Persist(StoredSnapshot snapshot, Origin origin)
    {
        if (!snapshot.IsLoading)
        {
            snapshot.Exchange(NodesName, _nodes);
        }
        else if (Difference(snapshot, origin) is { } difference)
        {
            throw new InvalidDataException($"It is of another kernel: {difference}.");
        }

        int[] saved = snapshot.Has(RevisionsName) ? snapshot.Exchange(RevisionsName, _revisions) : new int[_nodes.Length];
        return saved.SequenceEqual(_revisions);
    }

    /// <summary>The first way in which a saved outline differs, or null.</summary>
    public string? Difference(StoredSnapshot saved, Origin origin) =>
        saved.Exchange(NodesName, _nodes).Zip(_nodes, (was, now) => Difference(was, now, origin)).FirstOrDefault(difference => difference is not null);

    private static string? Difference(Node was, Node now, Origin origin)
    {
        // Another release may print a kernel otherwise, if it has a signature.
        if (was.Kind != now.Kind || (was.Name != now.Name && (origin.IsThisBuild || now.Kind.Length == 0)))
        {
            return $"it has '{was.Name}' where this one has '{now.Name}'";
        }

        if (was.Parts != now.Parts)
        {
            return Text.Invariant($"'{was.Name}' had {was.Parts} parts, and now has {now.Parts}");
        }

        // Only settings that both sides have are compared, so that a later release can add one.
        foreach ((Setting before, Setting after) in was.Settings.Join(now.Settings, s => s.Name, s => s.Name, (a, b) => (a, b)))
        {
            if (Digest.From(before.Digest).Contradicts(Digest.From(after.Digest), origin))
            {
                string change = before.Text == after.Text ? "has changed" : $"was {before.Text}, and is now {after.Text}";
                return $"the setting '{before.Name}' of '{now.Name}' {change}";
            }
        }

        return null;
    }

    private static Node Describe(Transition node)
    {
        KernelSignature? signature = node.OwnSignature;
        IEnumerable<Setting> settings = signature is null
            ? FieldsOf(node, "", DeepestOptions, isPortable: true)
            : signature.Settings.SelectMany(setting => Expand(setting.Name, setting.Value, DeepestOptions, isPortable: true));
        return (signature?.Kind ?? "", node.Name, node.Parts.Count, [.. settings]);
    }

    private static IEnumerable<Setting> FieldsOf(object owner, string path, int depth, bool isPortable) =>
        from field in Digest.SettingsOf(owner.GetType())
        let value = field.GetValue(owner)
        where !HoldsParts(owner, value)
        from setting in Expand(path + Members.NameOf(field), value, depth, isPortable && TypeTraits.IsLasting(field))
        select setting;

    /// <summary>A record of options is listed field by field, so that a message can name the one that differs.</summary>
    private static IEnumerable<Setting> Expand(string name, object? value, int depth, bool isPortable)
    {
        bool isOptions = depth > 0 && value is not (null or Transition or ValueType) && TypeTraits.IsData(value.GetType());
        Digest digest = Digest.Of(isOptions ? true : value);
        Setting own = (name, value is null or IConvertible ? Text.Of(value) : "given", (digest with { IsPortable = digest.IsPortable && isPortable }).Saved);
        return isOptions ? FieldsOf(value!, name + ".", depth - 1, isPortable).Prepend(own) : [own];
    }

    /// <summary>Parts are nodes of their own. Kernels that are held but not listed count as a setting.</summary>
    private static bool HoldsParts(object owner, object? value) => owner is Transition node && value switch
    {
        Transition part => node.Parts.Contains(part, ReferenceEqualityComparer.Instance),
        IEnumerable<Transition> parts => node.Parts.Count > 0 && parts.SequenceEqual(node.Parts, ReferenceEqualityComparer.Instance),
        _ => false,
    };
}
