namespace Mcmc;

/// <summary>Finds in a sweep why a parameter stands still or hardly moves.</summary>
internal sealed class StillParameters
{
    private readonly ModelDensity _density;
    private readonly (Stepper Leaf, string Path, Block? Block)[] _leaves;

    public StillParameters(ModelDensity density, Stepper root)
    {
        static (Stepper Node, string Path, Block? Block) Below((Stepper, string Path, Block? Block) at, Stepper part) =>
            (part, KernelPath.Extend(at.Path, part.Source.Name), (part.UntypedTarget as IOnBlock)?.Block ?? at.Block);
        (Stepper Node, string Path, Block? Block) top = (root, KernelPath.Of([root.Source.Name]), null);
        _density = density;
        _leaves = [.. Tree.Walk(top, at => [.. at.Node.Parts.Select(part => Below(at, part))]).Where(at => at.Node.Parts.Count == 0)];
    }

    /// <inheritdoc cref="CauseOfColumn"/>
    public string? CauseOf(Quantity variable, bool isStill)
    {
        foreach ((Stepper leaf, string path, Block? block) in _leaves.Where(each => each.Block?.Holds(variable) == true))
        {
            if (!block!.IsTransformed && !variable.IsDiscrete && variable.Support!.Dimension(variable.Shape) < variable.Shape.Size)
            {
                return $"{path} cannot move {{0}}: {variable.Name} must be {variable.Support.Widest.Describe(0)}, which steps on its natural scale " +
                    $"do not keep. Use the kernel within model.Block(\"{variable.Name}\").";
            }

            if (leaf.Source is GradientKernel && !_density.IsSmooth(variable))
            {
                return $"{path} cannot move {{0}} well: the density jumps along {variable.Name}, and a gradient does not show that. " +
                    $"Use model.KernelFor(\"{variable.Name}\"), or a slice step.";
            }

            if (isStill && AcceptsNothing(leaf))
            {
                return $"{path} cannot move {{0}}: it accepts nothing. Give it shorter steps, or let warm-up tune them.";
            }
        }

        // A kernel whose parameters are not known might be this one's, and one that is given its whole block does move it.
        bool isInDoubt = Array.Exists(_leaves, each =>
            each.Block is null ? AcceptsNothing(each.Leaf) : each.Block.Holds(variable) && each.Leaf.UntypedTarget is IOnBlock);
        return isStill && !isInDoubt ? "No kernel moves {0}, so the other draws are given its start. Add one to the sweep, as model.KernelFor gives." : null;
    }

    private static bool AcceptsNothing(Stepper leaf) => leaf.Statistics[0] is { Count: > 0, Total: 0 };
}
