namespace Mcmc;

/// <summary>The way from the root of a kernel's tree to one node, as text. A very long one loses its middle.</summary>
internal static class KernelPath
{
    private const int MaxLength = 400;

    public static string Of(IEnumerable<string> names) => names.Aggregate(Extend);

    public static string Extend(string path, string name)
    {
        string longer = $"{path} > {name}";
        return longer.Length <= MaxLength ? longer : $"{longer[..(MaxLength / 4)]} ... {longer[^(MaxLength / 2)..]}";
    }

    /// <summary>The path to the deepest stepper that was in a step when an exception left it.</summary>
    public static string ToFailure(Stepper root)
    {
        static IReadOnlyList<Stepper> Failed(Stepper node) => [.. node.Parts.Where(part => part.IsStepping).Take(1)];
        return Of(Tree.Walk(root, Failed).Select(node => node.Source.Name));
    }
}
