using System.Linq.Expressions;
using System.Reflection;
using System.Runtime.CompilerServices;

namespace Mcmc;

/// <summary>One step on the way to a field. Each owner on the way is copied, and the copy is written to before anyone sees it.</summary>
internal sealed class StoredMember
{
    private const BindingFlags Any = BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic;

    private static readonly MethodInfo CloneMethod = typeof(object).GetMethod(nameof(MemberwiseClone), Any)!;
    private static readonly Func<object, object> Clone = CloneMethod.CreateDelegate<Func<object, object>>();

    private readonly MemberInfo _member;

    // Reflection is much faster on a field, so it goes round accessors that the compiler wrote. Null where the user wrote one.
    private readonly FieldInfo? _readFrom, _writeTo;

    public StoredMember(MemberInfo member, string argument)
    {
        _member = member;
        if (member is not PropertyInfo property)
        {
            _readFrom = _writeTo = (FieldInfo)member;
            return;
        }

        // C# and F# name their backing fields in these ways.
        Type owner = member.DeclaringType!;
        FieldInfo? backing = owner.GetField($"<{member.Name}>k__BackingField", Any) ?? owner.GetField($"{member.Name}@", Any);
        if (backing is null && !property.CanWrite)
        {
            throw new ArgumentException($"{owner.Name}.{member.Name} is computed, so it cannot be set. Use Lens.Of.", argument);
        }

        _readFrom = IsGenerated(property.GetMethod) ? backing : null;
        _writeTo = !property.CanWrite || IsGenerated(property.SetMethod) ? backing : null;
    }

    public bool IsAssignable => _member is PropertyInfo { CanWrite: true } or FieldInfo { IsInitOnly: false };

    public static object? Read(StoredMember[] path, object? owner)
    {
        foreach (StoredMember member in path)
        {
            owner = member.Get(owner!);
        }

        return owner;
    }

    public static object Replace(ReadOnlySpan<StoredMember> path, object owner, object? part)
    {
        object copy = Clone(owner);
        path[0].Set(copy, path.Length == 1 ? part : Replace(path[1..], path[0].Get(owner)!, part));
        return copy;
    }

    public static Func<TState, TPart, TState> CompileSetter<TState, TPart>(StoredMember[] path)
    {
        ParameterExpression state = Expression.Parameter(typeof(TState)), part = Expression.Parameter(typeof(TPart));
        Expression Replaced(Expression owner, int depth)
        {
            if (depth == path.Length)
            {
                return part;
            }

            ParameterExpression copy = Expression.Variable(owner.Type);
            MemberExpression member = Expression.MakeMemberAccess(copy, path[depth]._member);
            return Expression.Block([copy], Expression.Assign(copy, Copy(owner)), Expression.Assign(member, Replaced(member, depth + 1)), copy);
        }

        return Expression.Lambda<Func<TState, TPart, TState>>(Replaced(state, 0), state, part).Compile();
    }

    private static Expression Copy(Expression owner) =>
        owner.Type.IsValueType ? owner : Expression.Convert(Expression.Call(owner, owner.Type.GetMethod("<Clone>$") ?? CloneMethod), owner.Type);

    private static bool IsGenerated(MethodInfo? accessor) =>
        accessor is { IsVirtual: false } or { IsFinal: true } && accessor.IsDefined(typeof(CompilerGeneratedAttribute));

    private object? Get(object owner) => _readFrom is not null ? _readFrom.GetValue(owner) : ((PropertyInfo)_member).GetValue(owner);

    private void Set(object owner, object? value)
    {
        if (_writeTo is not null)
        {
            _writeTo.SetValue(owner, value);
        }
        else
        {
            ((PropertyInfo)_member).SetValue(owner, value, BindingFlags.DoNotWrapExceptions, null, null, null);
        }
    }
}
