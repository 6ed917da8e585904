namespace Mcmc;

/// <summary>Reads and replaces one part of an immutable state. Make one with <see cref="Lens"/>.</summary>
/// <remarks>
/// A lens must be lawful: what is set can be got back, setting what was got changes nothing, and the last set wins.
/// A change of coordinates is no lens, as it needs a Jacobian: use a <see cref="Bijection"/>.
/// </remarks>
public class Lens<TState, TPart>
{
    private readonly Func<TState, TPart> _get;
    private readonly Func<TState, TPart, TState> _set;

    /// <summary>Derive a lens to give it a <see cref="Condition"/> of its own. Otherwise use <see cref="Lens.Of"/>.</summary>
    protected internal Lens(string name, Func<TState, TPart> get, Func<TState, TPart, TState> set)
    {
        ArgumentNullException.ThrowIfNull(name);
        ArgumentNullException.ThrowIfNull(get);
        ArgumentNullException.ThrowIfNull(set);
        (Name, _get, _set) = (name, get, set);
    }

    /// <summary>What the part is called in trees and errors.</summary>
    public string Name { get; }

    /// <summary>Whether the part is in other coordinates than the target's, so that only its conditional knows its density.</summary>
    public virtual bool ChangesScale => false;

    /// <summary>The part.</summary>
    public TPart Get(TState state) => _get(state);

    /// <summary>The state with the part replaced.</summary>
    public TState Set(TState state, TPart part) => _set(state, part);

    /// <summary>The lens on a part of this part.</summary>
    public Lens<TState, TInner> Then<TInner>(Lens<TPart, TInner> inner)
    {
        ArgumentNullException.ThrowIfNull(inner);
        return new ComposedLens<TState, TPart, TInner>(this, inner);
    }

    /// <summary>The lens on this part and another as one pair. The two must not overlap.</summary>
    public Lens<TState, (TPart, TOther)> Zip<TOther>(Lens<TState, TOther> other)
    {
        ArgumentNullException.ThrowIfNull(other);
        RequireNaturalScale("Zip");
        other.RequireNaturalScale("Zip");
        return new($"{Name}, {other.Name}", s => (Get(s), other.Get(s)), (s, pair) => other.Set(Set(s, pair.Item1), pair.Item2));
    }

    /// <summary>The lens on all the numbers of this part as one vector, so that a gradient kernel can move a number, a matrix or a <see cref="Zip"/>.</summary>
    /// <exception cref="InvalidOperationException">The part is not a <c>double</c>, a vector or array of them, a matrix, or a tuple of such parts.</exception>
    public Lens<TState, Vec<double>> AsVector()
    {
        if (!PartNumbers.AreListed(typeof(TPart), withIntegers: false))
        {
            throw new InvalidOperationException($"({Name}) cannot be seen as a vector. Zip the lenses on its numbers, vectors and matrices.");
        }

        TState SetNumbers(TState state, Vec<double> numbers)
        {
            int next = 0;
            var part = (TPart)PartNumbers.Map(Get(state)!, old => next++ < numbers.Length ? numbers[next - 1] : old);
            Require.Length(numbers.Length, next, nameof(numbers));
            return Set(state, part);
        }

        return this as Lens<TState, Vec<double>> ?? new(Name, state => PartNumbers.Of(Get(state)!), SetNumbers);
    }

    /// <summary>The lens's name.</summary>
    public override string ToString() => Name;

    /// <summary>A draw or a density that a user wrote would lack the Jacobian, and silently bias the chain.</summary>
    internal Lens<TState, TPart> RequireNaturalScale(string user) => !ChangesScale ? this : throw new ArgumentException(
        $"{user} works on the natural scale, but the block ({Name}) is in unconstrained coordinates. Use the model's Scalar, Vector or Matrix lens.");

    internal virtual Lens<TState, T[]>? ArrayBehind<T>() => null;

    internal Conditional<TState, TPart> ConditionOn(Target<TState> joint) => Condition(joint);

    /// <summary>A new conditional of the part. A lens that knows more of the target gives a cheaper one, or a gradient.</summary>
    protected virtual Conditional<TState, TPart> Condition(Target<TState> joint) => new JointConditional<TState, TPart>(joint, _set);
}
