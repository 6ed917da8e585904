using System.Collections;
using System.Runtime.CompilerServices;

namespace Mcmc;

// F# compiles `if z = 1` to the structural Equals. Tables of nodes use IEquatable, which is identity.
public sealed partial class Expr : IEquatable<Expr>, IStructuralEquatable
{
    private static readonly ConditionalWeakTable<Expr, InputLabel> InputLabels = [];

    /// <summary>Whether two constants hold the same numbers. Other expressions equal only themselves.</summary>
    /// <exception cref="ArgumentException">The answer depends on a parameter's value, which is not known yet. Use <see cref="Where"/>.</exception>
    public override bool Equals(object? obj)
    {
        Expr? other = obj switch { Expr expr => expr, double number => number, int number => number, _ => null };
        if (other is null || ReferenceEquals(this, other))
        {
            return other is not null;
        }

        if (IsConstant && other.IsConstant)
        {
            return Shape == other.Shape && Values.SequenceEqual(other.Values);
        }

        // Two continuous values are almost never equal, so false is right for them, and a list of parameters can still be searched.
        InputLabel[] mine = LabelsRead(), theirs = other.LabelsRead();
        bool mayBeEqual = IsConstant || other.IsConstant || (mine.Any(input => input.IsDiscrete) && theirs.Any(input => input.IsDiscrete));
        return mayBeEqual ? throw NotKnownYet([.. mine.Union(theirs).Select(input => $"'{input.Name}'")]) : false;
    }

    bool IEquatable<Expr>.Equals(Expr? other) => ReferenceEquals(this, other);

    bool IStructuralEquatable.Equals(object? other, IEqualityComparer comparer) => Equals(other);

    int IStructuralEquatable.GetHashCode(IEqualityComparer comparer) => IsConstant ? Vec.Of(Values).GetHashCode() : _serial;

    /// <summary>Gives an input the name by which errors know it.</summary>
    internal void Label(string name, bool isDiscrete) => InputLabels.AddOrUpdate(this, new(name, isDiscrete));

    private static ArgumentException NotKnownYet(string[] names)
    {
        const string Advice = "Write Expr.Where(Expr.Equal(z, 1), a, b) in place of 'if z = 1 then a else b'.";
        string subject = names.Length == 0 ? "an input" : string.Join(" and ", names);
        return new($"A test for equality needs the value of {subject}, which is not known while the function is recorded. {Advice}");
    }

    private InputLabel[] LabelsRead() =>
        [.. Graph.Order([this]).Select(node => InputLabels.TryGetValue(node, out InputLabel? label) ? label : null).OfType<InputLabel>()];

    private sealed record InputLabel(string Name, bool IsDiscrete);
}
