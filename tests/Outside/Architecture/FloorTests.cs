using Microsoft.CodeAnalysis;

namespace Mcmc.Tests;

/// <summary>The rules of docs/architecture.md.</summary>
public sealed class FloorTests
{
    private static readonly Dictionary<string, int> Floors = new()
    {
        ["Algebra"] = 1,
        ["Kernels"] = 2,
        ["Diagnostics"] = 3,
        ["Running"] = 4,
        ["Direct"] = 5,
        ["Populations"] = 5,
        ["Models"] = 6,
        ["Checkpoints"] = 7,
        ["Files"] = 7,
    };

    /// <summary>A name that did not resolve would pass every other test here.</summary>
    [Fact]
    public void The_source_is_read_whole()
    {
        // What the generator of regular expressions writes is missing, and refers to nothing of ours.
        AssertNone(Source.Compilation.GetDiagnostics().Where(found => found.Severity == DiagnosticSeverity.Error && found.Id is not ("CS8795" or "CS9248")));
        Assert.Contains(Source.Uses, use => use.File == "Models/Model.Sampling.cs" && use.DeclaredIn.Contains("Running/Sampler.cs"));
    }

    [Fact]
    public void Every_file_is_on_a_floor() =>
        AssertNone(Source.Compilation.SyntaxTrees.Select(tree => tree.FilePath).Where(file => file.Length > 0 && !Floors.ContainsKey(Folder(file, 1))));

    [Fact]
    public void No_file_refers_upwards() => AssertNone(Source.Uses.Where(use => use.DeclaredIn.Min(Floor) > Floor(use.File)));

    [Theory]
    [InlineData("", 1)]
    [InlineData("Kernels/", 2)]
    public void No_folders_depend_on_each_other_in_a_circle(string under, int depth)
    {
        // A partial type counts where its lowest part lies, and each of its members where that member is.
        (string From, string To, Use Use)[] edges =
        [
            .. from use in Source.Uses
               where use.File.StartsWith(under, StringComparison.Ordinal) && use.DeclaredIn.All(file => Folder(file, depth) != Folder(use.File, depth))
               select (Folder(use.File, depth), Folder(use.DeclaredIn.MinBy(Floor)!, depth), use),
        ];

        // What is left once the folders that need no other are peeled off lies on a circle, or leads to one.
        for (int before = int.MaxValue; edges.Length < before;)
        {
            HashSet<string> dependent = [.. edges.Select(edge => edge.From)];
            (before, edges) = (edges.Length, [.. edges.Where(edge => dependent.Contains(edge.To))]);
        }

        AssertNone(edges.DistinctBy(edge => (edge.From, edge.To)).Select(edge => edge.Use));
    }

    [Fact]
    public void Built_in_kernels_use_only_what_a_user_can() => AssertNone(
        from use in Source.Uses
        where use.Within.Lineage().Any(type => type.Name is "Transition" or "Stepper") && use.Within!.DeclaredAccessibility != Accessibility.Public
        where use.Symbol is { ContainingType.DeclaredAccessibility: Accessibility.Public, DeclaredAccessibility: Accessibility.Internal }
        where Folder(use.DeclaredIn[0], 1) == "Algebra"
        select use);

    [Fact]
    public void Every_built_in_kernel_has_a_signature() => AssertNone(
        from type in Source.Types
        where !type.IsAbstract && type.Lineage().Any(ancestor => ancestor.Name == "Transition")
        where !type.Lineage().SelectMany(ancestor => ancestor.GetMembers(nameof(KernelSignature))).Any(member => member.IsOverride)
        select $"Give {type.Name} a {nameof(KernelSignature)}.");

    private static string Folder(string file, int depth) => string.Join('/', file.Split('/').Take(depth));

    private static int Floor(string file) => Floors[Folder(file, 1)];

    private static void AssertNone<T>(IEnumerable<T> faults)
    {
        string[] lines = [.. faults.Select(fault => $"{fault}").Distinct()];
        Assert.True(lines.Length == 0, string.Join('\n', lines));
    }
}
