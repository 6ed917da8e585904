namespace Mcmc;

/// <summary>Saves or loads the steppers of one chain. Parents come first, since loading one may move its parts or start more of them.</summary>
internal sealed class StepperTree(Stepper root)
{
    private readonly Dictionary<Stepper, StepperFields> _fields = new(ReferenceEqualityComparer.Instance);

    public void Persist(StoredSnapshot snapshot)
    {
        // The library's operators put their parts back in place themselves, so the types of those states need not be ones that can be saved.
        static IReadOnlyList<(Stepper, bool)> Below((Stepper Node, bool) at) => [.. at.Node.Parts.Select(part => (part, !Members.IsOurs(at.Node.GetType())))];
        int number = 0;
        foreach ((Stepper node, bool withState) in Tree.Walk((root, true), Below))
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

    private void Persist(Stepper node, bool withState, StoredSnapshot snapshot)
    {
        if (node == root || node.OwnsPosition)
        {
            node.PersistPosition(snapshot.Section("position"), withState);
        }

        if (!Members.IsOurs(node.GetType()) && !_fields.ContainsKey(node))
        {
            _fields[node] = new(node, snapshot.Codecs);
        }

        node.PersistSelf(snapshot);
        _fields.GetValueOrDefault(node)?.Persist(snapshot.Section("fields"));
    }
}
