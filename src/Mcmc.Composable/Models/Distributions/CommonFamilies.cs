using System.Collections.Concurrent;
using System.Reflection;

namespace Mcmc;

/// <summary>
/// Each call such as <c>Dist.Normal</c> describes its family anew. Where that description captures nothing, one object serves
/// them all, so the terms of a user's loop are seen to be alike, and hold little memory.
/// </summary>
internal static class CommonFamilies
{
    private static readonly ConcurrentDictionary<DistFormula, DistFamily> ByDensity = new(ReferenceEqualityComparer.Instance);

    public static DistFamily For(DistFamily family)
    {
        if (!ByDensity.TryGetValue(family.LogDensity, out DistFamily? common))
        {
            if (!IsFixed(family.LogDensity) || !IsFixed(family.Support) || !IsFixed(family.Draw))
            {
                return family;
            }

            family.AsOneNode = new(family.Name, args => new Univariate(family, args[1..]).CheckedDensity(args[0]));
            common = ByDensity.GetOrAdd(family.LogDensity, family);
        }

        return common.Name == family.Name ? common : family;
    }

    private static bool IsOurs(Module module) => module == typeof(Dist).Module || module == typeof(Expr).Module;

    private static bool IsFixed(Delegate? function) => function is not null && IsOurs(function.Method.Module)
        && function.Target?.GetType().GetFields(BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic) is null or [];
}
