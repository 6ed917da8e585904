namespace Mcmc;

/// <summary>Chooses the kernels for some of a model's parameters.</summary>
internal static class DefaultKernel
{
    // One step of a walk moves a count less far than one draw of the continuous parameters moves those, and costs less too.
    private const int WalkSteps = 4;

    // In logits, about the whole of an interval: a slice this wide can cross to another mode.
    private const double WideSlice = 10;

    public static Transition<ModelPoint> For(Model model, Quantity[] variables)
    {
        Quantity[] continuous = Array.FindAll(variables, variable => !variable.IsDiscrete);
        Quantity[] discrete = Array.FindAll(variables, variable => variable.IsDiscrete);
        Transition<ModelPoint>[] parts = [.. Continuous(model, continuous), .. discrete.Select(variable => Discrete(model, variable))];
        return parts.Length == 1 ? parts[0] : Kernel.Cycle(parts);
    }

    /// <summary>Each choice that version 0.1.0 did not make replaces the one that it did, so that its saved runs go on.</summary>
    private static Transition<ModelPoint>[] Continuous(Model model, Quantity[] variables)
    {
        if (variables.Length == 0)
        {
            return [];
        }

        Block BlockOf(IEnumerable<Quantity> some) => model.Layout.BlockOf([.. some], isUnconstrained: true);
        Transition<Vec<double>> nuts = Kernel.Nuts(model.Density.Options.Nuts);
        Transition<ModelPoint> plain = nuts.Within(Model.AsVector(BlockOf(variables)));
        Quantity[] smooth = Array.FindAll(variables, model.Density.IsSmooth), jumping = [.. variables.Except(smooth)];
        CentringMap map = model.Density.CentringOf(BlockOf(smooth));
        if (jumping.Length == 0 && map.Levels.Length == 0)
        {
            return [plain];
        }

        List<Transition<ModelPoint>> parts = [];
        if (smooth.Length > 0)
        {
            parts.Add(map.Levels.Length > 0 ? new Recentred(nuts, map) : nuts.Within(Model.AsVector(map.Block)));
        }

        if (jumping.Length > 0)
        {
            parts.Add(WithoutGradient(BlockOf(jumping)));
        }

        return [(parts.Count == 1 ? parts[0] : Kernel.Cycle([.. parts])).Replacing(plain)];
    }

    /// <summary>Slices along each coordinate, and for several a random walk, which learns how they are correlated.</summary>
    private static Transition<ModelPoint> WithoutGradient(Block block)
    {
        Transition<Vec<double>> slices = Kernel.Slice(expansion: SliceExpansion.Doubling).Then(Kernel.Slice(WideSlice, SliceExpansion.Doubling)).EachSite();
        return (block.Input.Size == 1 ? slices : slices.Then(Kernel.VectorRandomWalk().Repeat(WalkSteps * block.Input.Size))).Within(Model.AsVector(block));
    }

    private static Transition<ModelPoint> Discrete(Model model, Quantity variable)
    {
        if (DiscreteValues.WorthListing(model.Density, variable) is { } values)
        {
            return OnSites(model, variable, Kernel.Enumerate(values), isTied => new SiteSweep(model.Layout, variable, isTied, Vec.Own(values)));
        }

        int[]? all = DiscreteValues.All(variable);
        Transition<int> formerStep = all is null ? Kernel.Metropolis<int>((k, rng) => k + (int)new IntegerSteps(1).Draw(rng)) : Kernel.Enumerate(all);
        Transition<ModelPoint> former = OnSites(model, variable, formerStep, isTied => new SiteSweep(model.Layout, variable, isTied, Vec.Own(all ?? []))
        {
            Scales = Vec.Init(variable.Shape.Size, _ => 1),
        });
        return OnSites(model, variable, Kernel.IntegerWalk().Repeat(WalkSteps), isTied => new SiteSweep(model.Layout, variable, isTied, []).Repeat(WalkSteps))
            .Replacing(former);
    }

    /// <summary>Where the sites of a vector are all tied together, each costs evaluations of the whole blanket.</summary>
    private static Transition<ModelPoint> OnSites(Model model, Quantity variable, Transition<int> step, Func<bool, Transition<ModelPoint>> sweep) =>
        variable.Shape.Rank == 0 ? step.Within(model.Integer(variable.Name))
        : model.Density.SitesOf(variable) is { } groups ? sweep(groups.Length > 1)
        : step.EachSite().Within(model.Integers(variable.Name));
}
