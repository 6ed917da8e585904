namespace Mcmc;

public abstract partial record Transition<TState>
{
    /// <summary>This kernel, then <paramref name="next"/>. The target stays stationary, but detailed balance is in general lost.</summary>
    public Transition<TState> Then(Transition<TState> next)
    {
        ArgumentNullException.ThrowIfNull(next);
        return new Cycle<TState>([this, next]);
    }

    /// <summary>This kernel, then its reversal. The result satisfies detailed balance.</summary>
    public Transition<TState> Palindrome() => Then(Reversed);
}

/// <summary>Makes kernels, and composes them.</summary>
public static partial class Kernel
{
    /// <summary>A fixed scan: every part in turn. The target stays stationary, but detailed balance is in general lost.</summary>
    public static Transition<TState> Cycle<TState>(params Transition<TState>[] parts) =>
        new Cycle<TState>(PartList<TState>.Of(parts, nameof(Cycle)).Items);
}

/// <summary>Nested cycles are flattened on first use, so a chain of n calls of <c>Then</c> costs O(n) and runs as one loop.</summary>
internal sealed record Cycle<TState> : Transition<TState>
{
    private readonly Vec<Transition<TState>> _nested;
    private PartList<TState>? _flat;

    public Cycle(Vec<Transition<TState>> parts) => _nested = parts;

    public override IReadOnlyList<Transition> Parts => [.. Flat.Items];

    /// <summary>True when the cycle reads the same as its reversal.</summary>
    public override bool IsReversible
    {
        get
        {
            Transition<TState>[] moving = [.. Flat.Items.Where(part => part is not Identity<TState>)];
            return Enumerable.Range(0, (moving.Length + 1) / 2).All(i => i == moving.Length - 1 - i
                ? DeepStack.Guard(() => moving[i].IsReversible)
                : moving[^(i + 1)].Equals(moving[i].TryReverse()));
        }
    }

    private PartList<TState> Flat => _flat ??= new(Vec.From(Tree.Walk<Transition<TState>>(this, Nested).Where(node => Nested(node).Count == 0)));

    public bool Equals(Cycle<TState>? other) => other is not null && Flat.Equals(other.Flat);

    public override int GetHashCode() => Flat.GetHashCode();

    protected override KernelSignature KernelSignature => new("cycle");

    protected override Transition<TState>? Reverse() => Flat.ReverseEach() is { } reversed ? new Cycle<TState>(Vec.From(reversed.Items.Reverse())) : null;

    protected override Stepper<TState> Start(Position<TState> position) => new InTurn(this, position);

    /// <summary>A cycle that replaces another kernel stays whole, so that it can be exchanged for that one.</summary>
    private IReadOnlyList<Transition<TState>> Nested(Transition<TState> node) =>
        node is Cycle<TState> cycle && (cycle.ReplacedKernel is null || ReferenceEquals(cycle, this)) ? cycle._nested : [];

    private sealed class InTurn : Stepper<TState>
    {
        private readonly Stepper<TState>[] _parts;

        public InTurn(Cycle<TState> kernel, Position<TState> position)
            : base(position) => _parts = [.. kernel.Flat.Items.Select(StartPart)];

        protected override void Move(Rng rng)
        {
            foreach (Stepper<TState> part in _parts)
            {
                part.Step(rng);
            }
        }

        protected override Transition<TState> TunedKernel() => new Cycle<TState>(PartList<TState>.Tuned(_parts).Items);
    }
}
