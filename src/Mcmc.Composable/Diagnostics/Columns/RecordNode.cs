using System.Reflection;

namespace Mcmc;

/// <summary>The columns of a value's public properties and fields.</summary>
internal sealed class RecordNode : ColumnNode
{
    private readonly (Func<object, object?> Read, ColumnNode Node)[] _members;

    private RecordNode(IEnumerable<MemberInfo> members, Func<MemberInfo, string> nameOf, ColumnScope scope) =>
        _members = [.. from member in members
                       let node = For(member is PropertyInfo property ? property.PropertyType : ((FieldInfo)member).FieldType, nameOf(member), scope)
                       where node is not null
                       select (Members.Reader(member), node)];

    /// <summary>The node for a record, a tuple, an F# union or an abstract type with one subclass a case.</summary>
    public static ColumnNode Of(Type type, string name, ColumnScope scope)
    {
        if (FSharpUnion.Of(type) is { } union)
        {
            // An option is its value, absent at None.
            return new CasesNode(name, scope, marksCases: !union.IsWrapper, union.CaseOf, (value, casePath) =>
            {
                (PropertyInfo[] fields, string path) = (union.FieldsOf(value), union.IsWrapper ? name : casePath);
                return union.IsBare(fields) ? new RecordNode(fields, _ => path, scope) : Fields(fields, path, scope);
            });
        }

        return type.IsAbstract || type == typeof(object)
            ? new CasesNode(name, scope, marksCases: true, value => Members.NameOf(value.GetType()), (value, path) => For(value.GetType(), path, scope))
            : Fields(Members.PublicOf(type), name, scope);
    }

    public override void Add(object? value, int row)
    {
        if (value is null)
        {
            return;
        }

        foreach ((Func<object, object?> read, ColumnNode node) in _members)
        {
            node.Add(read(value), row);
        }
    }

    public override IEnumerable<NumberColumn> Columns() => _members.SelectMany(member => member.Node.Columns());

    private static RecordNode Fields(IEnumerable<MemberInfo> members, string name, ColumnScope scope) =>
        new(members, member => Member(name, member.Name), scope);

    /// <summary>A value that is one of several cases: a 0 or 1 column "IsCase" for each, and each case's own columns.</summary>
    private sealed class CasesNode(string name, ColumnScope scope, bool marksCases, Func<object, string> caseOf, Func<object, string, ColumnNode?> nodeFor)
        : ColumnNode
    {
        private readonly SortedDictionary<string, (NumberColumn? Mark, ColumnNode? Node)> _cases = new(StringComparer.Ordinal);

        public override void Add(object? value, int row)
        {
            if (value is null)
            {
                return;
            }

            string label = caseOf(value);
            if (!_cases.TryGetValue(label, out (NumberColumn? Mark, ColumnNode? Node) found))
            {
                NumberColumn? mark = marksCases ? new(Member(name, "Is" + label), scope.Rows, absent: 0) : null;
                _cases[label] = found = (mark, nodeFor(value, Member(name, label)));
            }

            found.Mark?.Add(1, row);
            found.Node?.Add(value, row);
        }

        public override IEnumerable<NumberColumn> Columns() =>
            _cases.Values.Select(each => each.Mark).OfType<NumberColumn>().Concat(_cases.Values.SelectMany(each => each.Node?.Columns() ?? []));
    }
}
