using System.Collections;
using System.Reflection;
using System.Runtime.CompilerServices;

namespace Mcmc;

/// <summary>Compares arrays and lists by their elements, also inside records and tuples. An Equals that the user wrote is followed.</summary>
internal static class Contents
{
    private const BindingFlags Declared = BindingFlags.Public | BindingFlags.NonPublic | BindingFlags.Instance | BindingFlags.DeclaredOnly;

    private static readonly ConditionalWeakTable<Type, Rule> Rules = [];

    /// <summary>The default comparer, unless the type may hold something that it would compare by reference.</summary>
    public static IEqualityComparer<T> Comparer<T>() => Of<T>.MayHoldList ? Of<T>.ByContents : EqualityComparer<T>.Default;

    public static bool AreSame<T>(T a, T b) => Of<T>.MayHoldList ? Same(a, b) : EqualityComparer<T>.Default.Equals(a, b);

    /// <summary>The type of a sequence's elements, or null for a type that is no sequence.</summary>
    public static Type? ElementOf(Type type) => type.IsArray ? type.GetElementType() : Implemented(type, typeof(IEnumerable<>))?.GenericTypeArguments[0];

    private static bool Same(object? a, object? b)
    {
        if (ReferenceEquals(a, b) || a is null || b is null)
        {
            return ReferenceEquals(a, b);
        }

        Rule rule = RuleOf(a.GetType());
        if (rule.IsOwn)
        {
            return a.Equals(b);
        }

        bool areAlike = rule.IsList ? RuleOf(b.GetType()).IsList && Extents(a).SequenceEqual(Extents(b)) : a.GetType() == b.GetType();
        return areAlike && rule.PartsOf(a).SequenceEqual(rule.PartsOf(b), Of<object?>.ByContents);
    }

    private static int Hash(object? value)
    {
        if (value is null)
        {
            return 0;
        }

        Rule rule = RuleOf(value.GetType());
        return rule.IsOwn ? value.GetHashCode() : rule.PartsOf(value).Aggregate(0, (hash, part) => HashCode.Combine(hash, Hash(part)));
    }

    private static IEnumerable<int> Extents(object list) => list is Array { Rank: > 1 } grid ? Enumerable.Range(0, grid.Rank).Select(grid.GetLength) : [];

    private static bool MayHoldList(Type type, HashSet<Type> seen)
    {
        Rule rule = RuleOf(type);
        if (type.IsAbstract || type == typeof(object) || (rule.IsList && !Is(type, typeof(Vec<>))))
        {
            return true;
        }

        IEnumerable<Type> parts = rule.IsList ? type.GenericTypeArguments : rule.Fields.Select(field => field.FieldType);
        return seen.Add(type) && parts.Any(part => MayHoldList(Nullable.GetUnderlyingType(part) ?? part, seen));
    }

    private static Rule RuleOf(Type type) => Rules.GetValue(type, FindRule);

    private static Rule FindRule(Type type)
    {
        List<Type> lineage = [];
        for (Type? each = type; each is not null && each != typeof(object) && each != typeof(ValueType); each = each.BaseType)
        {
            lineage.Add(each);
        }

        MethodInfo[] equals = [.. lineage.SelectMany(each => each.GetMethods(Declared)).Where(method => method.Name == nameof(Equals))];
        bool isHandWritten = equals.Any(method => !method.IsDefined(typeof(CompilerGeneratedAttribute)));
        bool isLibraryList = Is(type, typeof(Vec<>)) || type.Namespace is "System.Collections.Immutable" or "Microsoft.FSharp.Collections";
        if (type.IsArray || (Implemented(type, typeof(IReadOnlyList<>)) is not null && (equals.Length == 0 || isLibraryList)))
        {
            return new(IsList: true, []);
        }

        bool isTuple = type.IsAssignableTo(typeof(ITuple)) && type.Namespace == nameof(System);
        bool isByFields = isTuple || (!isHandWritten && (type.IsValueType || equals.Length > 0));
        return new(IsList: false, isByFields ? [.. lineage.SelectMany(each => each.GetFields(Declared))] : []);
    }

    private static bool Is(Type type, Type definition) => type.IsGenericType && type.GetGenericTypeDefinition() == definition;

    private static Type? Implemented(Type type, Type definition) => type.GetInterfaces().Append(type).FirstOrDefault(face => Is(face, definition));

    /// <summary>A value is compared by its elements, by these fields, or else by its own Equals.</summary>
    private sealed record Rule(bool IsList, FieldInfo[] Fields)
    {
        public bool IsOwn => !IsList && Fields.Length == 0;

        public IEnumerable<object?> PartsOf(object value) => IsList ? ((IEnumerable)value).Cast<object?>() : Fields.Select(field => field.GetValue(value));
    }

    private static class Of<T>
    {
        public static readonly bool MayHoldList = Contents.MayHoldList(Nullable.GetUnderlyingType(typeof(T)) ?? typeof(T), []);

        public static readonly IEqualityComparer<T> ByContents = EqualityComparer<T>.Create((a, b) => Same(a, b), value => Hash(value));
    }
}
