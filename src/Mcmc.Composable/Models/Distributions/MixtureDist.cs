namespace Mcmc;

public abstract partial class Dist
{
    /// <summary>A mixture, with its labels summed out.</summary>
    /// <param name="weights">
    /// A vector in proportion to the components' shares, or a matrix with such a row for each element.
    /// For two components it may be one number, the share of the first.
    /// </param>
    /// <param name="components">Distributions that are all continuous or all discrete.</param>
    public static Dist Mixture(Expr weights, params Dist[] components)
    {
        ArgumentNullException.ThrowIfNull(components);
        return components.Length == 0 || Array.IndexOf(components, null) >= 0
            ? throw new ArgumentException("A mixture needs at least one component, and no null.", nameof(components))
            : new MixtureDist(Expr.NotNull(weights), [.. components]);
    }
}

internal sealed class MixtureDist(Expr weights, Dist[] components)
    : Dist("Mixture", [new("weights", weights.IsScalar ? Domain.Probability : Domain.Any)], [weights])
{
    private readonly CategoricalDist _labels = new("Mixture", weights.IsScalar ? Expr.Concat(weights, 1 - weights) : weights, inLogs: false);

    internal override Shape Shape => components.Select(component => component.Shape).Aggregate(EventRank == 0 ? _labels.Shape : Shape.Scalar, Shape.Broadcast);

    internal override int EventRank => components[0].EventRank;

    internal override Support Support => SupportOf(components);

    internal override string? WhyNoPrior => components.Select(component => component.WhyNoPrior).FirstOrDefault(reason => reason is not null);

    internal override IEnumerable<Dist> Parts => components;

    public static Support SupportOf(Dist[] components) => components.Select(component => component.Support).Aggregate(Hull);

    /// <summary>A draw of each element from the component that its label names.</summary>
    public static Expr DrawChosen(Dist[] components, Expr labels, Shape shape)
    {
        Expr value = components[0].Draw(shape);
        for (int k = 1; k < components.Length; k++)
        {
            value = Expr.Where(Expr.Equal(labels, k), components[k].Draw(shape), value);
        }

        return value;
    }

    public static void CheckAlike(Dist[] components, Shape shape, string subject)
    {
        Array.ForEach(components, component => component.Check(shape));
        Support first = components[0].Support;
        if (Array.Find(components, other => other is CensoredDist or OrderedDist or ZeroOrContinuousDist || !other.IsProper
            || other.EventRank != components[0].EventRank
            || other.Support.IsDiscrete != first.IsDiscrete || other.Support.GetType() != first.GetType()) is { } odd)
        {
            throw new ArgumentException($"{subject} must be proper and of one kind, neither censored nor ordered, and {odd} is not.");
        }
    }

    internal override Expr Density(Expr x)
    {
        Expr[] logs = Arguments[0].IsScalar ? [Expr.Log(Arguments[0]), Expr.Log1p(-Arguments[0])] : _labels.LogProbabilities();
        return Expr.LogAddExp([.. components.Select((component, k) => Algebra.Shift(component.CheckedDensity(x), logs[k]))]);
    }

    internal override Expr Draw(Shape shape)
    {
        Expr labels = _labels.Draw(LabelShape(shape));
        return DrawChosen(components, EventRank > 0 && !labels.IsScalar ? labels.Reshape(shape.Rows, 1) : labels, shape);
    }

    internal override void Check(Shape shape)
    {
        CheckAlike(components, shape, "the components of a mixture");
        base.Check(shape);
        _labels.Check(LabelShape(shape));
        if (_labels.Count != components.Length)
        {
            throw new ArgumentException(Text.Invariant($"Mixture has {_labels.Count} weights for {components.Length} components."));
        }
    }

    private static Support Hull(Support a, Support b) => a is Interval first && b is Interval second ? first.Span(second) : a;

    /// <summary>There is a label for each number, vector or matrix that a component gives.</summary>
    private Shape LabelShape(Shape shape) => EventRank == 0 ? shape : EventRank == shape.Rank ? Shape.Scalar : Shape.Vector(shape.Rows);
}
