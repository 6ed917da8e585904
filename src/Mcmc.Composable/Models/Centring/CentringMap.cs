using System.Collections.Concurrent;

namespace Mcmc;

/// <summary>
/// Coordinates z for a block, in which its levels have no funnel. If the data say that an effect is normal about c with the precision p,
/// then given the centre m and the spread s it is normal with the sd s t and the mean m + (c - m) p s^2 t^2, where t = 1 / sqrt(1 + p s^2).
/// Its z is its distance from that mean, in that sd (Kleppe 2019). So each element is non-centred where p s^2 is small and centred where it
/// is large, as in Gorinova, Moore and Hoffman (2020), and it changes over as s moves. The map is exact for any p and c.
/// </summary>
/// <remarks>
/// The effects of a level may be taken along rotated axes. Every routine has the given inputs values, a vector of the block,
/// precisions, anchors c, and the two matrices of each rotation.
/// </remarks>
internal sealed class CentringMap
{
    public const double LargestLogarithm = 1e9;

    private readonly Lazy<Routine> _toBlock, _fromBlock, _effects;
    private readonly Expr _precisions, _anchors;
    private readonly Dictionary<Quantity, Level> _levels = [];
    private readonly Dictionary<Quantity, int[]> _effectsOf = [];

    // The maps of this block for other ranks of rotation, which all of them share.
    private ConcurrentDictionary<string, CentringMap>? _byRanks;

    public CentringMap(Block block, Level[] levels)
    {
        (Block, Levels) = (block, levels);
        List<int> places = [];
        foreach (Level level in levels)
        {
            int[] effects = _effectsOf[level.Variable] = new int[level.Variable.Shape.Size];
            for (int i = 0; i < effects.Length; i++)
            {
                effects[i] = places.Count;
                places.Add(block.StartOf(level.Variable) + i);
            }

            _levels[level.Variable] = level;
        }

        Places = places.ToArray();
        (_precisions, _anchors) = (Expr.Input(Shape.Vector(Places.Length)), Expr.Input(Shape.Vector(Places.Length)));
        (_toBlock, _fromBlock, _effects) = (new(CompileToBlock), new(CompileFromBlock), new(CompileEffects));
    }

    public Block Block { get; }

    public Level[] Levels { get; }

    /// <summary>Where in the block each effect is.</summary>
    public int[] Places { get; }

    /// <summary>From z to the block's vector and the log Jacobian. Then, from the gradient by that vector, to the gradient by z.</summary>
    public Routine ToBlock => _toBlock.Value;

    /// <summary>From the block's vector to z.</summary>
    public Routine FromBlock => _fromBlock.Value;

    /// <summary>From z to each effect, its derivative by its z, that of its own log prior, and its spread.</summary>
    public Routine Effects => _effects.Value;

    private Expr[] Given => [Block.Layout.Values, Block.Input, _precisions, _anchors, .. Levels.SelectMany(level => level.Rotation)];

    /// <summary>The indices of a level's effects among all.</summary>
    public int[] EffectsOf(int level) => _effectsOf[Levels[level].Variable];

    /// <summary>The map whose routines have room for the rotations of a centring.</summary>
    public CentringMap For(Centring centring)
    {
        for (int i = 0; i < Levels.Length; i++)
        {
            if (Levels[i].Rank != centring.Rotations[i].Rank)
            {
                return WithRanks([.. centring.Rotations.Select(rotation => rotation.Rank)]);
            }
        }

        return this;
    }

    private CentringMap WithRanks(int[] ranks) => LazyInitializer.EnsureInitialized(ref _byRanks, () => []).GetOrAdd(
        string.Join(' ', ranks), _ => new(Block, [.. Levels.Zip(ranks, (level, rank) => level.WithRank(rank))]) { _byRanks = _byRanks });

    /// <summary>The effects along the level's axes, in the level's spread from its centre.</summary>
    private Expr Standardised(Level level, Expr z)
    {
        (int first, Shape shape) = (_effectsOf[level.Variable][0], level.Variable.Shape);
        return Shrinkage.Of(_precisions.View(first, shape), _anchors.View(first, shape), level.RotateBack(level.Centre), level.Spread, z);
    }

    private Expr Standardised(Level level) => Standardised(level, Block.PartOf(level.Variable).View(0, level.Variable.Shape));

    private Expr T(Level level) => Shrinkage.Factor(Standardised(level));

    private Expr Coordinate(Quantity variable) => _levels.TryGetValue(variable, out Level? level)
        ? (level.Location + level.Scale * level.Rotate(Standardised(level))).View(0, Shape.Vector(variable.Shape.Size))
        : Block.PartOf(variable);

    /// <summary>The roots in terms of z.</summary>
    private Expr[] Bind(params Expr[] roots)
    {
        Expr ValueOf(Quantity variable) => Block.Holds(variable)
            ? variable.Support!.Constrain(Coordinate(variable), variable.Shape).Value
            : Block.Layout.Values.View(variable.Offset, variable.Shape);
        bool ComesLast(Quantity variable) => _levels.GetValueOrDefault(variable) is { IsWrittenCentred: false };
        Quantity[] inOrder = [.. Block.Layout.Variables.Where(variable => !ComesLast(variable)), .. Block.Layout.Variables.Where(ComesLast)];
        return Graph.Share(Graph.Substitute(roots, Array.ConvertAll(inOrder, variable => (variable.Node, ValueOf(variable)))));
    }

    /// <summary>
    /// Two kinds of point would seem to have no prior, and are ruled out: effects that are lost in the rounding of their location,
    /// and logarithms so large that their Jacobian swallows the other terms.
    /// </summary>
    private static Expr LogScale(Level level)
    {
        Expr log = Expr.Log(level.Scale);
        log = level.Variable.Support!.IsReal ? log : Expr.Where(level.Scale < LargestLogarithm, log, double.NegativeInfinity);
        log = level.Location.Is(0) ? log : Expr.Where(level.Scale > 1e-13 * Expr.Abs(level.Location), log, double.NegativeInfinity);
        return log.Fill(level.Variable.Shape);
    }

    private Routine CompileToBlock()
    {
        Expr vector = Expr.Concat([.. Block.Variables.Select(Coordinate)]), gradient = Expr.Input(Block.Input.Shape);
        Expr logScales = LogTotal.Of(Levels.Select(LogScale)), logTs = LogTotal.Of(Levels.Select(level => Expr.Log(T(level))));

        // The log of t is differentiated as its tangent, whose slope is held fixed.
        Expr[] slopes = Array.ConvertAll(Levels, level => Shrinkage.SlopeOfLogFactor(Standardised(level)));
        Expr tangent = LogTotal.Of(Levels.Zip(slopes, (level, slope) => slope * level.Spread));
        Expr[] bound = Bind([vector, logScales + logTs, logScales + tangent, .. slopes]);
        Expr byZ = Adjoints.Gradients(Expr.Sum(bound[0] * gradient) + bound[2], [Block.Input, .. bound[3..]], new(Expr.One, IsGuarded: false))[0];
        return Compiler.Compile(Given, [gradient], [bound[0], bound[1], byZ]);
    }

    private Routine CompileFromBlock()
    {
        Expr ZOf(Quantity variable)
        {
            if (!_levels.TryGetValue(variable, out Level? level))
            {
                return Block.PartOf(variable);
            }

            Expr r = level.RotateBack((Block.PartOf(variable).View(0, variable.Shape) - level.Location) / level.Scale);
            Expr shift = Standardised(level, Expr.Zero);
            return (r - shift) / Shrinkage.Factor(shift);
        }

        return Compiler.Compile(Given, [], Block.Bind([Expr.Concat([.. Block.Variables.Select(ZOf)])]));
    }

    private Routine CompileEffects()
    {
        Expr Each(Func<Level, Expr> value) => Expr.Concat([.. Levels.Select(level => value(level).Fill(level.Variable.Shape))]);
        return Compiler.Compile(Given, [], Bind(
            Each(level => level.RotateBack(level.Centre) + level.Spread * Standardised(level)),
            Each(level => level.Spread * T(level)),
            Each(level => level.RotateBack(SlopeOfPrior(level.Variable) * level.Scale) * T(level)),
            Each(level => level.Spread)));
    }

    private Expr SlopeOfPrior(Quantity variable)
    {
        Expr u = Expr.Input(Shape.Vector(variable.Shape.Size));
        (Expr value, Expr logJacobian) = variable.Support!.Constrain(u, variable.Shape);
        Expr slope = Adjoints.Gradient(Expr.Sum(variable.Prior!.Density(value)) + Expr.Sum(logJacobian), u, Expr.One);
        return Graph.Substitute([slope], [(u, Coordinate(variable))])[0].View(0, variable.Shape);
    }
}
