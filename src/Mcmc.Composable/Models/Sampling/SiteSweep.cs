namespace Mcmc;

/// <summary>
/// The kernel of a discrete vector whose sites fall into a few groups, each independent given the rest. The updates within a
/// group commute, and the groups are taken forwards or backwards by the toss of a coin, so it is reversible.
/// A site is drawn from the listed values, or if there are none takes a step of a walk.
/// </summary>
internal sealed record SiteSweep(Layout Layout, Quantity Variable, bool IsTied, Vec<int> Values) : Transition<ModelPoint>
{
    /// <summary>The scale of each site's walk. If there are none, warm-up tunes them.</summary>
    public Vec<int> Scales { get; init; }

    public override string Name => $"{(Values.Length == 0 ? "Metropolis" : "Gibbs")}({Variable.Name}, {(IsTied ? "untied" : "all")} sites at once)";

    public override bool IsReversible => true;

    protected override KernelSignature KernelSignature => new("site sweep", ("scales", Scales));

    protected override bool Tunes => Values.Length == 0 && Scales.Length == 0;

    protected override Stepper<ModelPoint> Start(Position<ModelPoint> position) => new Sweeper(this, position);

    private sealed class Sweeper : Stepper<ModelPoint>
    {
        private readonly SiteSweep _kernel;
        private readonly SiteSampler[] _groups;
        private readonly IntegerSteps[] _walks;

        public Sweeper(SiteSweep kernel, Position<ModelPoint> position)
            : base(position)
        {
            SiteDensities[] groups = ModelDensity.Of(position.Target, kernel.Layout)?.SitesOf(kernel.Variable) ?? throw new ArgumentException(
                $"{kernel.Name} reads the terms of the model that made it, so it runs only on that model or a tempered form of it.");
            int[]? values = kernel.Values.Length > 0 ? kernel.Values.ToArray() : null;
            int walkingSites = values is null ? kernel.Variable.Shape.Size : 0;
            _walks = [.. Enumerable.Range(0, walkingSites).Select(site => new IntegerSteps(kernel.Tunes ? 1 : kernel.Scales[site]))];
            (_kernel, _groups) = (kernel, Array.ConvertAll(groups, group => new SiteSampler(group, values) { Walks = _walks }));
        }

        protected override void Move(Rng rng)
        {
            bool backwards = _groups.Length > 1 && rng.Bernoulli(0.5);
            ModelPoint point = Position.State;
            for (int g = 0; g < _groups.Length; g++)
            {
                SiteSampler sampler = _groups[backwards ? ^(g + 1) : g];
                point = sampler.Sweep(point, Position.Target.Power, rng);
                Acceptance.Add(sampler.Accepted);
                if (IsTuning && _kernel.Tunes)
                {
                    sampler.Tune(WarmupProgress);
                }

                for (int i = 0; i < sampler.Invalid; i++)
                {
                    Checked(double.NaN);
                }
            }

            Position.MoveTo(point);
        }

        protected override void Freeze() => Array.ForEach(_walks, walk => walk.Settle());

        protected override Transition<ModelPoint> TunedKernel() => _kernel with { Scales = Vec.From(_walks.Select(walk => walk.Scale)) };

        protected override void Persist(Snapshot snapshot)
        {
            for (int site = 0; _kernel.Tunes && site < _walks.Length; site++)
            {
                _walks[site].Persist(snapshot.Section(Text.Of(site)));
            }
        }
    }
}
