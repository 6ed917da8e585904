namespace Mcmc;

/// <summary>Finds what is wrong with a model while it is defined. It looks at each node once, however many terms share it.</summary>
internal sealed class Inspector
{
    private static int _inspectors;

    // A node that another thread's inspector marks in between is only looked at again.
    private readonly int _mark = Interlocked.Increment(ref _inspectors);
    private readonly Stack<Expr> _pending = [];
    private readonly Dictionary<Expr, Quantity> _variables = [];

    public SymmetryCheck Symmetry { get; } = new();

    /// <summary>The start of a message about the term that is being inspected.</summary>
    public string Context { get; set; } = "";

    /// <summary>Refuses data that are not finite or lie outside the support, whatever the parameters.</summary>
    public static void InspectData(string name, Dist distribution, Expr data, GapMask? gaps = null)
    {
        Support support = distribution.Support.Widest;
        int index = data.FirstNonFinite();
        bool isFinite = index < 0;
        index = isFinite ? (gaps?.Masked(support.Outside(data)) ?? support.Outside(data)).Values.IndexOfAnyExcept(0) : index;
        if (index >= 0)
        {
            string requirement = isFinite ? $"{support.Describe(index)} for {distribution}" : "finite";
            throw new ArgumentException(Text.Invariant($"{name}{data.Shape.Subscript(index)} must be {requirement}, but is {data.Values[index]}."));
        }
    }

    public void Admit(Quantity variable)
    {
        if ((variable.Shape.Size == 0 ? "it has no elements." : variable.Prior!.WhyNoPrior) is { } reason)
        {
            throw new ArgumentException(reason);
        }

        if (variable.Support!.Bounds.Any(bound => bound.IsConstant && bound.FirstNonFinite() >= 0))
        {
            throw new ArgumentException("a bound of a parameter must be finite for all its elements or for none.");
        }

        _variables.Add(variable.Node, variable);
    }

    public void Inspect(Dist distribution, Shape shape)
    {
        distribution.Check(shape);
        InspectParameters(distribution);
    }

    /// <summary>Refuses NaN among the data of an expression, and the parameters of another model.</summary>
    public void Inspect(Expr root, string subject)
    {
        _pending.Clear();
        _pending.Push(root);
        while (_pending.TryPop(out Expr? node))
        {
            if (node.Visitor == _mark)
            {
                continue;
            }

            node.Visitor = _mark;
            if (node.Code == Code.Input && !_variables.ContainsKey(node))
            {
                throw new ArgumentException($"{subject} uses an expression from another model, or from inside the step of a scan.");
            }

            if ((node.Operation is MatrixProduct ? node.Args[0] : node) is { IsConstant: true } data
                && (node.IsConstant ? data.Values.IndexOf(double.NaN) : data.FirstNonFinite()) is var index and >= 0)
            {
                string place = data.IsScalar ? "" : " at " + data.Shape.Subscript(index);
                string advice = double.IsNaN(data.Values[index]) && !data.IsScalar ? " If that is a missing predictor, drop its row or use Impute." : "";
                throw new ArgumentException(Text.Invariant($"{subject} uses data with {data.Values[index]}{place}.{advice}"));
            }

            if (node.Operation is Pick && _variables.GetValueOrDefault(node.Args[1]) is { Support: Interval { Upper.IsConstant: true } range } label
                && (range.Upper < node.Args[0].Size).Values.Contains(0))
            {
                throw new ArgumentException($"{subject} uses {label.Name} as an index into {node.Args[0].Shape}, which is too short for its values.");
            }

            foreach (Expr matrix in FactorisedBy(node))
            {
                Symmetry.Add(matrix, $"{Context}a matrix that is factorised for {subject}");
            }

            foreach (Expr used in SurelyUsedBy(node))
            {
                _pending.Push(used);
            }
        }
    }

    /// <summary>A branch that is not taken may be NaN, and so may what a loop reads only in a branch.</summary>
    private static Expr[] SurelyUsedBy(Expr node)
    {
        if (node.Operation is not Looping { HasBranches: true } loop)
        {
            return node.Code == Code.Where ? node.Args[..1] : node.Args;
        }

        HashSet<Expr> used = Graph.Reach([loop.Inputs[0], .. loop.InnerGraph], SurelyUsedBy);
        return [.. node.Args.Where((_, i) => used.Contains(loop.Inputs[i]))];
    }

    /// <summary>The first step of a loop stands for them all.</summary>
    private static Expr[] FactorisedBy(Expr node) => node.Operation switch
    {
        CholeskyOperation or GaussianForm => [node.Args[^1]],
        Looping loop when Graph.Order(loop.InnerGraph).Exists(inner => inner.Operation is CholeskyOperation or GaussianForm or Looping) =>
            [.. Graph.Order(loop.FirstStep(node)).Except(Graph.Order(node.Args)).SelectMany(FactorisedBy)],
        _ => [],
    };

    private void InspectParameters(Dist distribution)
    {
        for (int i = 0; i < distribution.Arguments.Length; i++)
        {
            if (distribution.Arguments[i].Visitor != _mark)
            {
                Inspect(distribution.Arguments[i], $"{distribution.Parameters[i].Name} of {distribution}");
            }
        }

        if (distribution is MultivariateNormalDist or PrecisionNormalDist or MultivariateStudentTDist or WishartDist)
        {
            Symmetry.Add(distribution.Arguments[^1], $"{Context}{distribution.Parameters[^1].Name} of {distribution}");
        }

        foreach (Expr bound in distribution.Support.Bounds)
        {
            Inspect(bound, $"a bound of {distribution}");
        }

        foreach (Dist part in distribution.Parts)
        {
            InspectParameters(part);
        }
    }
}
