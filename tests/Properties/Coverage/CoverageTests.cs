using System.Reflection;

namespace Mcmc.Tests;

public class CoverageTests
{
    private const BindingFlags Declared = BindingFlags.Public | BindingFlags.Static | BindingFlags.Instance | BindingFlags.DeclaredOnly;

    // These give back a kernel that was made elsewhere.
    private static readonly string[] Accessors = ["<Clone>$", "get_Inner", "get_ReplacedKernel", "Around", "Replacing", "TryReverse"];

    [Fact]
    public void Every_public_kernel_has_a_law()
    {
        string[] missing = [.. PublicKernels().Except(Covered())];
        Assert.True(missing.Length == 0, $"No law covers {string.Join(", ", missing)}. Add a test to tests/Properties, marked [Covers(\"{missing.FirstOrDefault()}\")].");
    }

    [Fact]
    public void Every_mark_names_a_public_kernel() => Assert.Empty(Covered().Except(PublicKernels()));

    private static IEnumerable<string> Covered() =>
        from type in typeof(CoverageTests).Assembly.GetExportedTypes()
        from method in type.GetMethods(Declared)
        where method.GetCustomAttribute<FactAttribute>() is { Skip: null }
        from member in method.GetCustomAttribute<CoversAttribute>()?.Members ?? []
        select member;

    private static IEnumerable<string> PublicKernels()
    {
        Type[] types = [.. typeof(Kernel).Assembly.GetExportedTypes().Where(type => !type.IsAssignableTo(typeof(Delegate)))];
        static string Name(Type type) => type.Name.Split('`')[0];
        static bool IsKernel(Type type) => type.IsAssignableTo(typeof(Transition));
        return types.SelectMany(type => type.GetMethods(Declared)
                .Where(method => IsKernel(method.ReturnType) && !Accessors.Contains(method.Name))
                .Select(method => $"{Name(type)}.{method.Name.Replace("get_", "", StringComparison.Ordinal)}"))
            .Concat(types.Where(type => IsKernel(type) && !type.IsAbstract).Select(Name));
    }
}
