namespace Mcmc.Tests;

/// <summary>The reference data in a folder named "shared" beside the checkout. It is not part of the repository.</summary>
internal static class Shared
{
    private static readonly string? Root = Find();

    public static string? SkipReason => Root is null ? "The reference data (../shared) is absent." : null;

    public static string PathOf(params string[] parts) => Path.Combine([Root!, .. parts]);

    private static string? Find()
    {
        string folder = Path.GetFullPath(Path.Combine(Repository.Root, "..", "shared"));
        return Directory.Exists(Path.Combine(folder, "posteriors")) ? folder : null;
    }
}

internal sealed class SharedFactAttribute : FactAttribute
{
    public SharedFactAttribute() => Skip = Shared.SkipReason;
}

internal sealed class SharedTheoryAttribute : TheoryAttribute
{
    public SharedTheoryAttribute() => Skip = Shared.SkipReason;
}
