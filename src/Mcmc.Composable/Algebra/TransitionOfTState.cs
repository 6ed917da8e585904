namespace Mcmc;

/// <summary>
/// A Markov kernel: an immutable description of how to move, with no target, generator or tuning state.
/// Make one with <see cref="Kernel"/>, or derive a record and return a <see cref="Stepper{TState}"/> from <see cref="Start"/>.
/// </summary>
public abstract partial record Transition<TState> : Transition
{
    /// <summary>The kernel that runs this one backwards in time. A reversible kernel is its own reversal.</summary>
    /// <exception cref="NotSupportedException">A part is neither reversible nor says what its reversal is.</exception>
    public Transition<TState> Reversed => TryReverse() ?? throw NoReversal();

    /// <summary>The parts as kernels on this same state and target. A law that fails tests each alone, to find the one at fault.</summary>
    public virtual IEnumerable<Transition<TState>> TestableParts => Parts.OfType<Transition<TState>>();

    internal sealed override bool HasReversal => TryReverse() is not null;

    /// <summary><see cref="Reversed"/>, or null if it is not known.</summary>
    public Transition<TState>? TryReverse() => DeepStack.Guard(Reverse);

    internal Stepper<TState> StartAt(Position<TState> position)
    {
        Transition<TState> kernel = Formerly(position.Clock.ReplacementsUndone);
        StaticInitialiser.RequireStack();
        Stepper<TState> stepper = DeepStack.Guard(() => kernel.Start(position));
        if (stepper?.Position != position)
        {
            throw new InvalidOperationException($"Start of the kernel {Name} must return a new stepper on the position that it is given.");
        }

        stepper.Source = kernel;
        return stepper;
    }

    /// <summary>Makes the private stepper that runs this kernel for one chain.</summary>
    protected abstract Stepper<TState> Start(Position<TState> position);

    /// <summary>The time reversal, or null if it is not known. Only a kernel that is not reversible overrides this.</summary>
    protected virtual Transition<TState>? Reverse() => IsReversible ? this : null;

    private NotSupportedException NoReversal()
    {
        Transition culprit = Tree.Walk<Transition>(this, node => node.Parts).FirstOrDefault(node => node.Parts.Count == 0 && !node.HasReversal, this);
        return new NotSupportedException(
            $"The time reversal of the kernel {culprit.Name} is not known. If it satisfies detailed balance, say so: " +
            "pass isReversible: true to Kernel.Of, or override IsReversible. Otherwise override Reverse.");
    }
}
