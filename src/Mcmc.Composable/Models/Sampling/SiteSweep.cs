namespace Mcmc;

/// <summary>
/// The kernel of a discrete vector whose sites fall into a few groups, each independent given the rest. The updates within a
/// group commute, and the groups are taken forwards or backwards by the toss of a coin, so it is reversible.
/// </summary>
internal sealed record SiteSweep(Layout Layout, Quantity Variable, bool IsTied) : Transition<ModelPoint>
{
    public override string Name => $"{(SiteSampler.ValuesOf(Variable) is null ? "Metropolis" : "Gibbs")}({Variable.Name}, {(IsTied ? "untied" : "all")} sites at once)";

    public override bool IsReversible => true;

    protected override KernelSignature KernelSignature => new("site sweep");

    protected override bool Tunes => false;

    /// <summary>The kernel for a discrete variable. Where its sites are all tied together, each costs evaluations of the whole blanket.</summary>
    public static Transition<ModelPoint> For(Model model, Quantity variable)
    {
        Transition<int> site = SiteSampler.ValuesOf(variable) is { } values ? Kernel.Enumerate(values) : Kernel.Metropolis<int>((k, rng) => k + SiteSampler.Jump(rng));
        return variable.Shape.Rank == 0 ? site.Within(model.Integer(variable.Name))
            : ((IModelTarget)model).Density.SitesOf(variable) is { } groups ? new SiteSweep(model.Layout, variable, groups.Length > 1)
            : site.EachSite().Within(model.Integers(variable.Name));
    }

    protected override Stepper<ModelPoint> Start(Position<ModelPoint> position) => new Sweeper(position, Array.ConvertAll(
        ModelDensity.Of(position.Target, Layout)?.SitesOf(Variable) ?? throw new ArgumentException(
            $"{Name} reads the terms of the model that made it, so it runs only on that model or a tempered form of it."),
        group => new SiteSampler(group)));

    private sealed class Sweeper(Position<ModelPoint> position, SiteSampler[] groups) : Stepper<ModelPoint>(position)
    {
        protected override void Move(Rng rng)
        {
            bool backwards = groups.Length > 1 && rng.Bernoulli(0.5);
            ModelPoint point = Position.State;
            for (int g = 0; g < groups.Length; g++)
            {
                SiteSampler sampler = groups[backwards ? ^(g + 1) : g];
                point = sampler.Sweep(point, Position.Target.Power, rng);
                Acceptance.Add(sampler.Accepted);
                for (int i = 0; i < sampler.Invalid; i++)
                {
                    Checked(double.NaN);
                }
            }

            Position.MoveTo(point);
        }
    }
}
