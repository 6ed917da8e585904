using FsCheck;
using FsCheck.Fluent;

namespace Mcmc.Testing;

/// <summary>FsCheck generators of references and of compositions. Each shrinks a failing case to a simpler one.</summary>
public static class Generators
{
    private const int Grid = 100;

    // FsCheck registers only members that take no arguments: these serve [Property(Arbitrary = [typeof(Generators)])].

    /// <summary>Every target of <see cref="Scalars"/>.</summary>
    public static Arbitrary<Reference<double>> AnyScalar => Scalars();

    /// <summary>Every target of <see cref="Vectors(TargetShape[])"/>.</summary>
    public static Arbitrary<Reference<Vec<double>>> AnyVector => Vectors();

    /// <summary>Targets on the states 0 to 4.</summary>
    public static Arbitrary<Reference<int>> AnyFinite => Finite(5);

    /// <summary>Potts models on three sites, each with the colour 0 or 1.</summary>
    public static Arbitrary<Reference<Vec<int>>> AnySites => Finite(3, 2);

    /// <summary>Targets on a number, of the given shapes or of all. They shrink towards unit scale and the mildest of their shape.</summary>
    public static Arbitrary<Reference<double>> Scalars(params TargetShape[] shapes) =>
        Shrinking(Recipes(shapes, 1, 1).Select(recipe => recipe.Scalar()));

    /// <summary>Targets on vectors of 2 to 5 elements, with gradients, of the given shapes or of all. They shrink to fewer dimensions too.</summary>
    public static Arbitrary<Reference<Vec<double>>> Vectors(params TargetShape[] shapes) =>
        Shrinking(Recipes(shapes, 2, 5).Select(recipe => recipe.Vector()));

    /// <summary>Targets on vectors of one length, with gradients, of the given shapes or of all. They keep that length as they shrink.</summary>
    public static Arbitrary<Reference<Vec<double>>> Vectors(int dimension, params TargetShape[] shapes)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(dimension);
        return Shrinking(Recipes(shapes, dimension, dimension).Select(recipe => (recipe with { KeepsDimension = true }).Vector()));
    }

    /// <summary>Targets on the states 0 to <paramref name="size"/> - 1. They shrink towards equal weights.</summary>
    public static Arbitrary<Reference<int>> Finite(int size)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(size);
        return Shrinking(Gen.OneOf(Gen.Choose(1, 5), Gen.Choose(1, Grid)).ArrayOf(size).Select(weights => FiniteTargets.Weighted(Vec.From(weights))));
    }

    /// <summary>Potts models on a row of sites, each with a colour from 0 to <paramref name="colours"/> - 1. They shrink to no coupling.</summary>
    public static Arbitrary<Reference<Vec<int>>> Finite(int sites, int colours)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(sites);
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(colours);
        return Shrinking(Gen.Choose(-Grid, Grid).Select(k => FiniteTargets.Potts(sites, colours, 1.5 * k / Grid)));
    }

    /// <summary>
    /// Trees of <c>Then</c>, <c>Cycle</c>, <c>Mix</c>, <c>MixByState</c>, <c>Repeat</c>, <c>Palindrome</c>, <c>Reversed</c> and <c>Named</c>
    /// over the given kernels. None takes more than four of their steps in one of its own, so that its branches can be walked.
    /// They shrink to their parts.
    /// </summary>
    public static Arbitrary<Transition<TState>> Compositions<TState>(params Transition<TState>[] parts)
    {
        const int MostSteps = 4, Depth = 3, MostBranches = 1500;
        Gen<Transition<TState>> leaves = Gen.Elements(PartList<TState>.Of(parts, nameof(Compositions)).Items.ToArray());
        Gen<Transition<TState>> trees = Composition<TState>.Grow(leaves, MostSteps, Depth);
        return Arb.From(trees.Where(tree => Composition<TState>.Branches(tree) <= MostBranches || parts.Contains(tree)), Composition<TState>.Shrink);
    }

    private static Arbitrary<Reference<TState>> Shrinking<TState>(Gen<Reference<TState>> references) => Arb.From(references, reference => reference.Simpler());

    private static Gen<Recipe> Recipes(TargetShape[] shapes, int fewest, int most)
    {
        ArgumentNullException.ThrowIfNull(shapes);
        Array.ForEach(shapes, shape => Family.Of(shape, 0, fewest));
        TargetShape[] allowed = shapes.Length > 0 ? [.. shapes] : [.. Enum.GetValues<TargetShape>().Where(shape => fewest > 1 || shape != TargetShape.Funnel)];
        return
            from shape in Gen.Elements(allowed)
            from dimension in Gen.Choose(fewest, most)
            from severity in Gen.Choose(0, Grid)
            from scale in Gen.Elements(0.3, 0.6, 1, 1, 2, 4)
            select new Recipe(shape, dimension, (double)severity / Grid, shape == TargetShape.Bounded ? 1 : scale);
    }
}
