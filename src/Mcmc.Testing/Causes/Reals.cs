using System.Reflection;
using System.Runtime.CompilerServices;

namespace Mcmc.Testing;

/// <summary>The doubles that a value stores, at any depth: its continuous coordinates. Computed properties are not among them.</summary>
internal static class Reals
{
    private const int MostDepth = 500;
    private const BindingFlags Own = BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic | BindingFlags.DeclaredOnly;

    public static Vec<double> Of(object? value)
    {
        List<double> found = [];
        Map(value, number => { found.Add(number); return number; }, 0);
        return [.. found];
    }

    /// <summary>A deep copy that holds these numbers in place of its own.</summary>
    public static T With<T>(T value, Vec<double> numbers)
    {
        int next = 0;
        return (T)Map(value, _ => numbers[next++], 0)!;
    }

    private static object? Map(object? value, Func<double, double> change, int depth) => value switch
    {
        double number => change(number),
        null or string or Enum or Delegate or MemberInfo => value,
        _ when value.GetType().IsPrimitive => value,
        _ when depth > MostDepth => throw new FaultException("The state is nested too deeply, or refers to itself. Pass a lens on its coordinates."),
        Array array => MapElements(array, change, depth + 1),
        _ => MapFields(value, change, depth + 1),
    };

    private static Array MapElements(Array array, Func<double, double> change, int depth)
    {
        var copy = (Array)array.Clone();
        int[] index = new int[array.Rank];
        for (int flat = 0; flat < array.Length; flat++)
        {
            for (int axis = array.Rank - 1, rest = flat; axis >= 0; axis--)
            {
                (rest, index[axis]) = Math.DivRem(rest, array.GetLength(axis));
            }

            copy.SetValue(Map(array.GetValue(index), change, depth), index);
        }

        return copy;
    }

    private static object MapFields(object value, Func<double, double> change, int depth)
    {
        object copy = RuntimeHelpers.GetUninitializedObject(value.GetType());
        for (Type? type = value.GetType(); type is not null; type = type.BaseType)
        {
            foreach (FieldInfo field in type.GetFields(Own).OrderBy(field => field.MetadataToken))
            {
                field.SetValue(copy, Map(field.GetValue(value), change, depth));
            }
        }

        return copy;
    }
}
