using System.Reflection;
using System.Runtime.InteropServices;

namespace Mcmc;

/// <summary>
/// Hashes of expressions, which take in every operation and every bit of every constant. They do not depend on which nodes are shared.
/// Only one build on one platform is sure to record the same graph from the same program.
/// </summary>
internal sealed class GraphHash
{
    private readonly Dictionary<Expr, ulong> _nodes = [];
    private readonly Dictionary<Operation, ulong> _operations = new(ReferenceEqualityComparer.Instance);
    private ulong _unnamedInputs;

    public GraphHash(IEnumerable<Quantity> variables)
    {
        foreach (Quantity variable in variables)
        {
            _nodes[variable.Node] = Mix(OfValue(variable.Name), OfShape(variable.Node));
        }
    }

    /// <summary>SplitMix64's finaliser is a bijection, so a change to one word always changes the hash.</summary>
    public static ulong Mix(ulong hash, ulong word)
    {
        ulong z = hash * 0x9E3779B97F4A7C15 + word + 1;
        z = (z ^ (z >> 30)) * 0xBF58476D1CE4E5B9;
        z = (z ^ (z >> 27)) * 0x94D049BB133111EB;
        return z ^ (z >> 31);
    }

    /// <summary>One hash for each root.</summary>
    public ulong[] Of(IReadOnlyList<Expr> roots)
    {
        foreach (Expr node in Graph.Order(roots).Where(node => !_nodes.ContainsKey(node)))
        {
            ulong own = node.IsConstant ? OfNumbers(node.Values) : node.Operation is { } operation ? OfOperation(operation) : ++_unnamedInputs;
            _nodes[node] = node.Args.Aggregate(Mix(own, OfShape(node)), (hash, arg) => Mix(hash, _nodes[arg]));
        }

        return [.. roots.Select(root => _nodes[root])];
    }

    private static ulong OfShape(Expr node) => OfAll([(ulong)node.Rank, (ulong)node.Length, (ulong)node.Columns, (ulong)node.Offset]);

    private static ulong OfNumbers(ReadOnlySpan<double> numbers) => OfAll(MemoryMarshal.Cast<double, ulong>(numbers));

    private static ulong OfAll(ReadOnlySpan<ulong> words)
    {
        ulong hash = (ulong)words.Length;
        foreach (ulong word in words)
        {
            hash = Mix(hash, word);
        }

        return hash;
    }

    private ulong OfOperation(Operation operation) => _operations.TryGetValue(operation, out ulong known)
        ? known
        : _operations[operation] = OfAll([OfValue(operation.GetType().ToString()), OfFields(operation), .. Of(operation.InnerGraph)]);

    /// <summary>An operation may hold data of its own, such as indices or a design matrix. Reading its fields needs no code in each.</summary>
    private ulong OfFields(object owner) => OfAll([.. Digest.SettingsOf(owner.GetType()).Select(field => OfValue(field.GetValue(owner)))]);

    /// <summary>Other objects are caches, or functions of the user's, which may be renamed by any edit of the program.</summary>
    private ulong OfValue(object? value) => value switch
    {
        string text => OfAll([.. text.Select(letter => (ulong)letter)]),
        char letter => letter,
        IConvertible number when NumberColumn.Holds(value.GetType()) => OfNumbers([number.ToDouble(null)]),
        double[] numbers => OfNumbers(numbers),
        int[] indices => OfAll(Array.ConvertAll(indices, index => (ulong)index)),
        Array items => OfAll([.. items.Cast<object?>().Select(OfValue)]),
        Expr node => Of([node])[0],
        Operation operation => OfOperation(operation),
        Delegate { Method: MethodInfo { DeclaringType: { } owner } method } when TypeTraits.IsOurs(owner) => OfValue(method.Name),
        OdeOptions options => OfFields(options),
        ValueType when !value.GetType().IsPrimitive => OfFields(value),
        _ => 0,
    };
}
