namespace Mcmc;

public sealed partial class FiniteChain
{
    /// <summary>The kernel that moves by this matrix. It ignores the target, which should be <see cref="Stationary"/>, so tempering refuses it.</summary>
    public Transition<int> ToKernel() => new MatrixKernel(this, IsBackward: false);

    internal sealed record MatrixKernel(FiniteChain Chain, bool IsBackward) : Transition<int>
    {
        public override string Name => Text.Invariant($"FiniteChain({Chain.Size} states{(IsBackward ? ", reversed" : "")})");

        public override bool IsReversible => Chain.IsReversible;

        protected override KernelSignature KernelSignature => new("matrix", ("matrix", Chain), ("backward", IsBackward));

        protected override bool Tunes => false;

        protected override Transition<int> Reverse() => IsReversible ? this : this with { IsBackward = !IsBackward };

        protected override Stepper<int> Start(Position<int> position)
        {
            Kernel.RefuseTempering(this, position.Target);
            return new ByRow(this, position);
        }

        private sealed class ByRow(MatrixKernel kernel, Position<int> position) : Stepper<int>(position)
        {
            protected override void Move(Rng rng)
            {
                (FiniteChain chain, int from) = (kernel.Chain, Position.State);
                chain.RequireState(from, "state");

                // Backwards, j is chosen in proportion to p(j) P(j, from). A transient state has no past, and goes forwards.
                int to = kernel.IsBackward && chain.RecurrentMass(from) > 0
                    ? rng.Categorical(Vec.Init(chain.Size, j => chain.RecurrentMass(j) * chain[j, from]))
                    : rng.Categorical(chain.Matrix.Row(from));
                Acceptance.Add(to == from ? 0 : 1);
                Position.MoveTo(to);
            }
        }
    }
}
