namespace Mcmc;

/// <summary>Saves or loads the steppers of one chain. Parents come first, since loading one may move its parts or start more of them.</summary>
internal sealed class StepperTree(Stepper root)
{
    private readonly Dictionary<Stepper, StepperFields> _fields = new(ReferenceEqualityComparer.Instance);

    public void Persist(StoredSnapshot snapshot)
    {
        int number = 0;
        foreach ((Stepper node, bool withState) in Tree.Walk((root, true), PartsOf))
        {
            try
            {
                Persist(node, withState, snapshot.Section(number++.ToString(System.Globalization.CultureInfo.InvariantCulture)));
            }
            catch (Exception error) when (error is NotSupportedException or InvalidDataException or ArgumentException)
            {
                throw new InvalidDataException($"In the kernel '{node.Source.Name}': {error.Message}", error);
            }
        }
    }

    /// <summary>The library's operators put their parts back in place themselves, so only the parts of a user's need their states saved.</summary>
    private static IReadOnlyList<(Stepper, bool)> PartsOf((Stepper Node, bool WithState) at)
    {
        bool isUsers = !TypeTraits.IsOurs(at.Node.GetType());
        return [.. at.Node.Parts.Select(part => (part, isUsers))];
    }

    private void Persist(Stepper node, bool withState, StoredSnapshot snapshot)
    {
        if (node == root || node.OwnsPosition)
        {
            node.PersistPosition(snapshot.Section("position"), withState);
        }

        if (!TypeTraits.IsOurs(node.GetType()) && !_fields.ContainsKey(node))
        {
            _fields[node] = new(node, snapshot.Codecs);
        }

        node.PersistSelf(snapshot);
        _fields.GetValueOrDefault(node)?.Persist(snapshot.Section("fields"));
    }
}
