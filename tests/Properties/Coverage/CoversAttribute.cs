namespace Mcmc.Tests;

/// <summary>
/// Marks a test that holds public kernels or operators to a law, each named as "Type.Member", or as "Type" for a public kernel type.
/// A new kernel gets a test with this mark, in a file of its own.
/// </summary>
[AttributeUsage(AttributeTargets.Method)]
internal sealed class CoversAttribute(params string[] members) : Attribute
{
    public IReadOnlyList<string> Members => members;
}
