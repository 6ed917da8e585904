namespace Mcmc;

/// <summary>A vector taken apart as data, plus columns of data times coefficients, plus group effects, plus whatever else.</summary>
internal sealed class LinearForm
{
    // Shared subexpressions are visited once for each use, so the search needs a limit.
    private const int MostVisits = 4096;

    private readonly Shape _shape;
    private readonly List<Expr> _predictors = [], _coefficients = [];
    private Expr _intercept = Expr.Zero;

    public LinearForm(Expr vector)
    {
        _shape = vector.Shape;
        List<Summand> pending = [new(vector, Expr.One, Expr.One)];
        for (int i = 0; i < pending.Count; i++)
        {
            Take(pending[i], pending.Count < MostVisits ? pending : null);
        }

        if (!_intercept.Is(0))
        {
            _predictors.Insert(0, Expr.One.Fill(_shape));
            _coefficients.Insert(0, _intercept);
        }
    }

    /// <summary>The part that is constant: a number or a vector.</summary>
    public Expr Offset { get; private set; } = Expr.Zero;

    public List<GroupEffect> Effects { get; } = [];

    /// <summary>The part that is not linear in data, or zero.</summary>
    public Expr Rest { get; private set; } = Expr.Zero;

    public int Columns => _predictors.Sum(predictor => predictor.Columns);

    public Expr Coefficients => Expr.Concat([.. _coefficients]);

    /// <summary>The same vector, with all its columns of data in one product where that saves passes.</summary>
    public static Expr Fuse(Expr vector)
    {
        bool isLong = vector.Rank == 1 && vector.Length > Numbers.Line * 4;
        if (!isLong || vector.IsConstant || new LinearForm(vector) is not { _predictors.Count: > 1, Columns: > 2 } form)
        {
            return vector;
        }

        int columns = form.Columns;
        var design = Numbers.For(Shape.Matrix(vector.Length, columns));
        for (int row = 0; row < vector.Length; row++)
        {
            form.ReadRow(row, design.Span[(row * columns)..]);
        }

        Expr fused = Expr.Dot(Expr.Constant(design, Shape.Matrix(vector.Length, columns)), form.Coefficients) + form.Offset + form.Rest;
        return form.Effects.Aggregate(fused, (sum, effect) => sum + effect.Weights * effect.Values[effect.Groups]);
    }

    public void ReadRow(int row, Span<double> destination)
    {
        int column = 0;
        foreach (Expr predictor in _predictors)
        {
            predictor.Values.Slice(row * predictor.Columns, predictor.Columns).CopyTo(destination[column..]);
            column += predictor.Columns;
        }
    }

    private void Take(Summand summand, List<Summand>? pending)
    {
        (Expr node, Expr scale, Expr weights) = summand;
        if (node.IsConstant && scale.IsConstant)
        {
            Offset += scale * weights * node;
        }
        else if (node.IsScalar && weights.IsScalar)
        {
            _intercept += weights * scale * node;
        }
        else if (node.IsScalar || node.IsConstant)
        {
            _predictors.Add(node.IsScalar ? weights : weights * node);
            _coefficients.Add(node.IsScalar ? scale * node : scale);
        }
        else if (node.Operation is DataProduct product)
        {
            _predictors.Add(product.Matrix * (weights.IsScalar ? weights : weights.Reshape(weights.Length, 1)));
            _coefficients.Add(scale * node.Args[0]);
        }
        else if (node.Operation is Gather gather)
        {
            Effects.Add(new(scale * node.Args[0].View(0, Shape.Vector(node.Args[0].Size)), gather.Indices, weights));
        }
        else if (pending is not null && Parts(summand) is { } parts)
        {
            pending.AddRange(parts);
        }
        else
        {
            Rest += scale * (weights * node);
        }
    }

    private static Summand[]? Parts(Summand summand)
    {
        (Expr node, Expr scale, Expr weights) = summand;
        Expr[] args = node.Args;
        return node.Code switch
        {
            Code.Fill => [new(args[0], scale, weights)],
            Code.Add => [new(args[0], scale, weights), new(args[1], scale, weights)],
            Code.Subtract => [new(args[0], scale, weights), new(args[1], -scale, weights)],
            Code.Multiply when args[0].IsScalar => [new(args[1], scale * args[0], weights)],
            Code.Multiply when args[0].IsConstant => [new(args[1], scale, weights * args[0])],
            Code.Multiply when args[1].IsConstant => [new(args[0], scale, weights * args[1])],
            Code.Divide when args[1].IsConstant => [new(args[0], scale, weights / args[1])],
            _ => null,
        };
    }

    /// <summary>A node times a number that may depend on parameters, and times constant weights.</summary>
    private sealed record Summand(Expr Node, Expr Scale, Expr Weights);
}

/// <summary>Weights[i] Values[Groups[i]], where the weights are a constant number or vector.</summary>
internal sealed record GroupEffect(Expr Values, int[] Groups, Expr Weights);
