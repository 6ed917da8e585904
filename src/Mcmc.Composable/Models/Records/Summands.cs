namespace Mcmc;

/// <summary>Takes one sum apart into the terms that a model would have had, so that it gets a model's blankets and shortcuts.</summary>
internal static class Summands
{
    // A sum that is added to itself again and again has exponentially many summands.
    private const int MostSplits = 1_000_000;

    public static (Term[] Terms, double Constant) Of(Func<Expr> record)
    {
        (Expr root, List<(Dist Distribution, Expr X, Expr Density)> densities) = Dist.NotingDensities(record);
        if (root is not { IsScalar: true })
        {
            throw new ArgumentException($"The log density must be one number, but is {root?.Shape.ToString() ?? "null"}. Add up each vector with Expr.Sum.");
        }

        // Sharing makes the user's sum of a density and ours one node.
        Expr[] shared = Graph.Share([root, .. densities.Select(each => Expr.Sum(each.Density))]);
        var known = shared.Skip(1).Zip(densities).DistinctBy(each => each.First).ToDictionary();
        List<Term> terms = [];
        double constant = 0;
        var pending = new Stack<(Expr Node, double Weight)>([(shared[0], 1)]);
        for (int splits = 0; pending.TryPop(out (Expr Node, double Weight) at); splits++)
        {
            (Expr node, double weight) = at;
            string name = Text.Invariant($"term {terms.Count}");
            if (node.IsConstant)
            {
                constant += weight * node.Values[0];
            }
            else if (weight == 1 && known.TryGetValue(node, out (Dist Distribution, Expr X, Expr Density) density))
            {
                terms.Add(Term.OfDensity(name, density.Distribution, density.X, density.Density.Shape));
            }
            else if (splits < MostSplits && node.Code is Code.Add or Code.Subtract)
            {
                pending.Push((node.Args[1], node.Code == Code.Add ? weight : -weight));
                pending.Push((node.Args[0], weight));
            }
            else if (node.Code == Code.Multiply && node.Args[0].IsConstant && double.IsFinite(node.Args[0].Values[0]))
            {
                pending.Push((node.Args[1], weight * node.Args[0].Values[0]));
            }
            else
            {
                terms.Add(Term.Factor(name, weight * node));
            }
        }

        return ([.. terms], constant);
    }
}
