using System.Linq.Expressions;
using System.Reflection;
using System.Runtime.CompilerServices;

namespace Mcmc;

public static partial class Lens
{
    /// <summary>
    /// The lens on a field or property of a record, struct or tuple, at any depth: <c>Lens.Field((Hier s) => s.Prior.Tau)</c>.
    /// It sets as <c>with</c> does. It is slow to make and fast to use, so make it once.
    /// </summary>
    /// <exception cref="ArgumentException">The function does more than read members, or one of them is computed.</exception>
    public static Lens<TState, TPart> Field<TState, TPart>(Expression<Func<TState, TPart>> field)
    {
        ArgumentNullException.ThrowIfNull(field);
        var path = new Stack<MemberInfo>();
        Expression? owner = field.Body;
        for (; owner is MemberExpression access; owner = access.Expression)
        {
            path.Push(access.Member);
        }

        if (owner != field.Parameters[0] || path.Count == 0 || field.Body.Type != typeof(TPart))
        {
            const string Advice = "For an element use Then(Lens.Element), and for any other part Lens.Of.";
            throw new ArgumentException($"field must only read members, as s => s.Prior.Tau does, but is {field}. {Advice}", nameof(field));
        }

        StoredMember[] members = [.. path.Select(member => new StoredMember(member, nameof(field)))];
        string name = string.Join('.', path.Select(member => member.Name));
        bool compiles = RuntimeFeature.IsDynamicCodeCompiled;
        return new(
            name,
            compiles ? field.Compile() : state => (TPart)StoredMember.Read(members, state)!,
            compiles && members.All(member => member.IsAssignable)
                ? StoredMember.CompileSetter<TState, TPart>(members)
                : (state, part) => (TState)StoredMember.Replace(members, state!, part));
    }
}
