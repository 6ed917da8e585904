namespace Mcmc;

/// <summary>The kernel of a discrete vector whose sites are independent given the rest. Their updates commute, so it is reversible.</summary>
internal sealed record SiteSweep(Layout Layout, Quantity Variable) : Transition<ModelPoint>
{
    public override string Name => $"{(SiteSampler.ValuesOf(Variable) is null ? "Metropolis" : "Gibbs")}({Variable.Name}, all sites at once)";

    public override bool IsReversible => true;

    protected override bool Tunes => false;

    /// <summary>The kernel for a discrete variable. Where its sites are tied together, each costs evaluations of the whole blanket.</summary>
    public static Transition<ModelPoint> For(Model model, Quantity variable)
    {
        Transition<int> site = SiteSampler.ValuesOf(variable) is { } values ? Kernel.Enumerate(values) : Kernel.Metropolis<int>((k, rng) => k + SiteSampler.Jump(rng));
        return variable.Shape.Rank == 0 ? site.Within(model.Integer(variable.Name))
            : ((IModelTarget)model).Density.SitesOf(variable) is null ? site.EachSite().Within(model.Integers(variable.Name))
            : new SiteSweep(model.Layout, variable);
    }

    protected override Stepper<ModelPoint> Start(Position<ModelPoint> position) => new Sweeper(position, new(
        ModelDensity.Of(position.Target, Layout)?.SitesOf(Variable) ?? throw new ArgumentException(
            $"{Name} reads the terms of the model that made it, so it runs only on that model or a tempered form of it.")));

    private sealed class Sweeper(Position<ModelPoint> position, SiteSampler sampler) : Stepper<ModelPoint>(position)
    {
        protected override void Move(Rng rng)
        {
            Position.MoveTo(sampler.Sweep(Position.State, Position.Target.Power, rng));
            Acceptance.Add(sampler.Accepted);
            for (int i = 0; i < sampler.Invalid; i++)
            {
                Checked(double.NaN);
            }
        }
    }
}
