// Tuples, since the names of a record's fields would be part of the format. The kind of a user's kernel is empty.
using Node = (string Kind, string Name, int Parts, (string Name, string Text, (double, double, bool) Digest)[] Settings);
using Setting = (string Name, string Text, (double, double, bool) Digest);

namespace Mcmc;

/// <summary>A kernel's tree and settings, parents first, by which a checkpoint of another kernel is told.</summary>
internal sealed class KernelOutline(Transition kernel)
{
    private const int DeepestOptions = 3;
    private readonly Node[] _nodes = [.. Tree.Walk(kernel, node => node.Parts).Select(Describe)];

    /// <summary>Only settings that both sides have are compared, so that a later release can add one.</summary>
    public void Persist(StoredSnapshot snapshot, Origin origin)
    {
        Node[] saved = snapshot.Exchange("kernel", _nodes);
        foreach ((Node was, Node now) in snapshot.IsLoading ? saved.Zip(_nodes) : [])
        {
            // Another release may print a built-in kernel otherwise.
            if (was.Kind != now.Kind || (was.Name != now.Name && (origin.IsThisBuild || now.Kind.Length == 0)))
            {
                throw new InvalidDataException($"It is of another kernel: it has '{was.Name}' where this one has '{now.Name}'.");
            }

            if (was.Parts != now.Parts)
            {
                throw new InvalidDataException(Text.Invariant($"It is of another kernel: '{was.Name}' had {was.Parts} parts, and now has {now.Parts}."));
            }

            foreach ((Setting before, Setting after) in was.Settings.Join(now.Settings, s => s.Name, s => s.Name, (a, b) => (a, b)))
            {
                if (Digest.From(before.Digest).Contradicts(Digest.From(after.Digest), origin))
                {
                    string change = before.Text == after.Text ? "has changed" : $"was {before.Text}, and is now {after.Text}";
                    throw new InvalidDataException($"It is of another kernel: the setting '{before.Name}' of '{now.Name}' {change}.");
                }
            }
        }
    }

    private static Node Describe(Transition node) => BuiltInKernels.Find(node.GetType()) is { } row
        ? (row.Kind, node.Name, node.Parts.Count, [.. row.SettingsOf(node).SelectMany(setting => Expand(setting.Name, setting.Value, DeepestOptions, isPortable: !row.IsPrinted))])
        : ("", node.Name, node.Parts.Count, [.. FieldsOf(node, "", DeepestOptions, isPortable: true)]);

    private static IEnumerable<Setting> FieldsOf(object owner, string path, int depth, bool isPortable) =>
        from field in Digest.SettingsOf(owner.GetType())
        let value = field.GetValue(owner)
        where !HoldsParts(owner, value)
        from setting in Expand(path + Members.NameOf(field), value, depth, isPortable && Members.IsLasting(field))
        select setting;

    /// <summary>A record of options is listed field by field, so that a message can name the one that differs.</summary>
    private static IEnumerable<Setting> Expand(string name, object? value, int depth, bool isPortable)
    {
        bool isOptions = depth > 0 && value is not (null or Transition or ValueType) && Members.IsData(value.GetType()) && !Members.IsGeneric(value.GetType(), typeof(PartList<>));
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
