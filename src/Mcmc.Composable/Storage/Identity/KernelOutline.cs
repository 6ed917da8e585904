using System.Reflection;

namespace Mcmc;

/// <summary>A kernel's tree and settings, parents first, by which a checkpoint of another kernel is told.</summary>
internal sealed class KernelOutline(Transition kernel)
{
    private const int DeepestOptions = 3;
    private readonly Node[] _nodes = [.. Tree.Walk(kernel, node => node.Parts).Select(node => new Node(node.Name, node.Parts.Count, [.. SettingsOf(node, "", DeepestOptions)]))];

    /// <summary>Only settings that both sides have are compared, so that a later release can add one.</summary>
    public void Persist(StoredSnapshot snapshot)
    {
        Node[] saved = snapshot.Exchange("kernel", _nodes);
        foreach ((Node was, Node now) in snapshot.IsLoading ? saved.Zip(_nodes) : [])
        {
            if (was.Name != now.Name || was.Parts != now.Parts)
            {
                throw new InvalidDataException(was.Name == now.Name
                    ? Text.Invariant($"It is of another kernel: '{was.Name}' had {was.Parts} parts, and now has {now.Parts}.")
                    : $"It is of another kernel: it has '{was.Name}' where this one has '{now.Name}'.");
            }

            foreach ((Setting before, Setting after) in was.Settings.Join(now.Settings, s => s.Name, s => s.Name, (a, b) => (a, b)).Where(pair => !pair.a.Digest.IsCloseTo(pair.b.Digest)))
            {
                string change = before.Text == after.Text ? "has changed" : $"was {before.Text}, and is now {after.Text}";
                throw new InvalidDataException($"It is of another kernel: the setting '{before.Name}' of '{now.Name}' {change}.");
            }
        }
    }

    private static IEnumerable<Setting> SettingsOf(object owner, string path, int depth)
    {
        foreach (FieldInfo field in Digest.SettingsOf(owner.GetType()))
        {
            (string name, object? value) = (path + Members.NameOf(field), field.GetValue(owner));
            if (HoldsParts(owner, field, value))
            {
                continue;
            }

            if (depth > 0 && value is not (null or Transition or ValueType) && Members.IsData(value.GetType()) && !Members.IsGeneric(value.GetType(), typeof(PartList<>)))
            {
                yield return new(name, "given", Digest.Of(true));
                foreach (Setting inner in SettingsOf(value, name + ".", depth - 1))
                {
                    yield return inner;
                }
            }
            else
            {
                yield return new(name, value is null or IConvertible ? Text.Of(value) : "given", Digest.Of(value));
            }
        }
    }

    /// <summary>Parts are nodes of their own. Kernels that are held but not listed, such as each site's tuned one, count as a setting.</summary>
    private static bool HoldsParts(object owner, FieldInfo field, object? value)
    {
        object? held = Members.IsGeneric(field.FieldType, typeof(PartList<>)) ? Members.FieldsOf(field.FieldType).Single().GetValue(value) : value;
        return owner is Transition node && (Members.IsGeneric(node.GetType(), typeof(Cycle<>)) || held switch
        {
            Transition part => node.Parts.Contains(part, ReferenceEqualityComparer.Instance),
            IEnumerable<Transition> parts => node.Parts.Count > 0 && parts.SequenceEqual(node.Parts, ReferenceEqualityComparer.Instance),
            _ => false,
        });
    }

    private readonly record struct Node(string Name, int Parts, Setting[] Settings);

    private readonly record struct Setting(string Name, string Text, Digest Digest);
}
