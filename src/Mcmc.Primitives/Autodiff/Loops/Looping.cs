namespace Mcmc;

/// <summary>An operation that runs a graph of its own again and again, and whose reverse pass serves all its arguments at once.</summary>
/// <param name="inputs">For each argument, the node that stands for it, or for one row of it, in the inner graph. A constant stands for itself.</param>
/// <param name="roots">What the inner graph gives.</param>
internal abstract class Looping(Expr[] inputs, Expr[] roots) : Operation
{
    public Expr[] Inputs => inputs;

    public sealed override IReadOnlyList<Expr> InnerGraph => roots;

    public sealed override bool HasBranches { get; } = Graph.Order(roots).Exists(node => node.Operation is { HasBranches: true });

    /// <summary>The inner graph at its first step, as a graph of the node's arguments. Whatever holds of every step can be checked on it.</summary>
    public Expr[] FirstStep(Expr node) => StepFrom(node, node.Args[0]);

    /// <summary>What the node's result is made from, with any step in place of the loop: for walks that ask how it depends on an argument.</summary>
    public abstract Expr[] Inside(Expr node);

    /// <summary>The inner graph with the node's arguments in it, and with these numbers as the state, which is the first input.</summary>
    protected Expr[] StepFrom(Expr node, Expr state)
    {
        int[] replaced = [.. Enumerable.Range(0, inputs.Length).Where(i => !inputs[i].IsConstant && node.Args[i].Size >= inputs[i].Size)];
        return Graph.Substitute(roots, Array.ConvertAll(replaced, i => (inputs[i], (i == 0 ? state : node.Args[i]).View(0, inputs[i].Shape))));
    }

    /// <summary>
    /// Cuts a recorded step loose from the graph around it. Each value that it reads from there is computed once outside,
    /// and comes in through a new input.
    /// </summary>
    /// <param name="body">The nodes that change from step to step, each after its arguments.</param>
    /// <param name="root">The result of the step.</param>
    /// <param name="images">What to put in place of the step's own inputs. The images of all nodes are added to it.</param>
    protected static (Expr Root, Expr[] Outer, Expr[] Inputs) Detach(List<Expr> body, Expr root, Dictionary<Expr, Expr> images)
    {
        HashSet<Expr> inside = [.. body, .. images.Keys];
        Expr[] outer = [.. body.SelectMany(node => node.Args).Append(root).Where(node => !inside.Contains(node)).Distinct()];
        Expr[] inputs = Array.ConvertAll(outer, node => images[node] = node.IsConstant ? node : Expr.Input(node.Shape));
        foreach (Expr node in body)
        {
            images[node] = Graph.Rebuild(node, images);
        }

        return (Graph.Share([images[root]])[0], outer, inputs);
    }

    /// <summary>Compiles a body whose inputs from <paramref name="firstOuter"/> on are the same at every step, and come first in the routine.</summary>
    protected Routine CompileBody(int firstOuter, Expr[] varying, Expr[] outputs) =>
        Compiler.Compile(Array.FindAll(inputs[firstOuter..], input => !input.IsConstant), varying, outputs, Unpacking.SmallInBody);

    /// <summary>Hands those inputs to a machine of such a body, and computes what depends on them alone.</summary>
    public void Prepare(Machine body, int firstOuter, in Call call)
    {
        for (int i = firstOuter, given = 0; i < inputs.Length; i++)
        {
            if (!inputs[i].IsConstant)
            {
                call.Argument(i).CopyTo(body.Input(given++));
            }
        }

        body.Prepare();
    }
}
