using System.Runtime.CompilerServices;

namespace Mcmc;

/// <summary>Lists a part's numbers. It takes a reference, so that a single number needs no array.</summary>
internal delegate ReadOnlySpan<double> NumbersOf<TPart>(in TPart part);

/// <summary>The lens on a block, whose conditional evaluates only the block's Markov blanket.</summary>
internal sealed class BlockLens<TPart>(Block block, Func<ModelPoint, TPart> get, NumbersOf<TPart> toNumbers)
    : Lens<ModelPoint, TPart>(block.Name, get, (point, part) => block.Set(point, toNumbers(in part)))
{
    private readonly Block _block = block;
    private readonly NumbersOf<TPart> _toNumbers = toNumbers;

    public override bool ChangesScale => _block.IsTransformed;

    protected override Conditional<ModelPoint, TPart> Condition(Target<ModelPoint> joint) =>
        ModelDensity.Of(joint, _block.Layout) is { } density ? new OfBlanket(joint, this, density.BlanketOf(_block))
        : ChangesScale ? new OfAnyTarget(joint, this)
        : base.Condition(joint);

    private sealed class OfBlanket(Target<ModelPoint> joint, BlockLens<TPart> lens, Blanket blanket) : Conditional<ModelPoint, TPart>(joint), IOnBlock
    {
        private readonly Machine?[] _machines = new Machine?[Blanket.Routines];
        private readonly bool _isTempered = joint.Power is not null;
        private ModelPoint _rest = null!;

        // Bit i is set while machine i has computed what depends on the rest alone.
        private int _prepared;

        public Block Block => lens._block;

        public override bool HasGradient => typeof(TPart) == typeof(Vec<double>);

        public override void Given(ModelPoint state)
        {
            // A block of all variables has no rest.
            _prepared = lens._block.Variables.Length == lens._block.Layout.Variables.Length ? _prepared : 0;
            _rest = state;
        }

        public override double LogDensity(TPart state) => Blanket.Result(Run(lens._toNumbers(in state), withGradient: false));

        public override double LogDensity(ReadOnlySpan<double> x, Span<double> gradient)
        {
            Require.Length(gradient.Length, x.Length, nameof(gradient));
            Machine machine = Run(x, withGradient: true);
            machine.Output(2).CopyTo(gradient);
            return Blanket.Result(machine);
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private Machine Run(ReadOnlySpan<double> x, bool withGradient)
        {
            TermSet termSet = _isTempered ? Blanket.At(Power) : TermSet.Posterior;
            int index = Blanket.IndexOf(termSet, withGradient);
            Machine machine = (_prepared >> index & 1) != 0 ? _machines[index]! : Prepare(termSet, withGradient);
            Span<double> input = machine.Input(1);
            Require.Length(x.Length, input.Length, nameof(x));
            x.CopyTo(input);
            if (_isTempered)
            {
                machine.Input(2)[0] = Power!.Value;
            }

            machine.Resume();
            return machine;
        }

        private Machine Prepare(TermSet termSet, bool withGradient)
        {
            int index = Blanket.IndexOf(termSet, withGradient);
            Machine machine = _machines[index] ??= new(blanket.RoutineFor(termSet, withGradient));
            lens._block.Layout.Load(_rest, machine.Input(0));
            machine.Prepare();
            _prepared |= 1 << index;
            return machine;
        }
    }

    /// <summary>For a target that only wraps the model: its density at the new point, and the Jacobian.</summary>
    private sealed class OfAnyTarget(Target<ModelPoint> joint, BlockLens<TPart> lens) : Conditional<ModelPoint, TPart>(joint)
    {
        private readonly Blanket _jacobian = new(lens._block, []);
        private ModelPoint _rest = null!;

        public override void Given(ModelPoint state) => _rest = state;

        public override double LogDensity(TPart state) => Joint.LogDensity(lens.Set(_rest, state)) + LogJacobian(state);

        private double LogJacobian(TPart state) => _jacobian.Evaluate(TermSet.Prior, _rest, lens._toNumbers(in state));
    }
}
