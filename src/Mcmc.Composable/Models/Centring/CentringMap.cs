namespace Mcmc;

/// <summary>
/// Coordinates z for a block, in which its levels have no funnel. If the data say that an effect is normal about c with the precision p,
/// then given the centre m and the spread s it is normal with the sd s t and the mean m + (c - m) p s^2 t^2, where t = 1 / sqrt(1 + p s^2).
/// Its z is its distance from that mean, in that sd (Kleppe 2019). So each element is non-centred where p s^2 is small and centred where it
/// is large, as in Gorinova, Moore and Hoffman (2020), and it changes over as s moves. The map is exact for any p and c.
/// </summary>
/// <remarks>Every routine has the given inputs values, precisions, anchors c and a vector of the block.</remarks>
internal sealed class CentringMap
{
    public const double LargestLogarithm = 1e9;

    private readonly Lazy<Routine> _toBlock, _fromBlock, _effects;
    private readonly Expr _precisions, _anchors;
    private readonly Dictionary<Quantity, Level> _levels;
    private readonly Dictionary<Quantity, int> _firstEffect = [];

    public CentringMap(Block block, Level[] levels)
    {
        (Block, Levels, _levels) = (block, levels, levels.ToDictionary(level => level.Variable));
        List<int> places = [];
        foreach (Level level in levels)
        {
            _firstEffect[level.Variable] = places.Count;
            places.AddRange(Enumerable.Range(block.StartOf(level.Variable), level.Variable.Shape.Size));
        }

        Places = [.. places];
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

    private Expr[] Given => [Block.Layout.Values, _precisions, _anchors, Block.Input];

    /// <summary>r = shift + t z.</summary>
    private (Expr Shift, Expr T) Line(Level level)
    {
        (int first, Shape shape) = (_firstEffect[level.Variable], level.Variable.Shape);
        Expr weight = _precisions.View(first, shape) * level.Spread;
        Expr squareOfT = 1 / (1 + weight * level.Spread);
        return ((_anchors.View(first, shape) - level.Centre) * weight * squareOfT, Expr.Sqrt(squareOfT));
    }

    private Expr Standardised(Level level)
    {
        (Expr shift, Expr t) = Line(level);
        return shift + t * Block.PartOf(level.Variable).View(0, level.Variable.Shape);
    }

    private Expr Coordinate(Quantity variable) => _levels.TryGetValue(variable, out Level? level)
        ? (level.Location + level.Scale * Standardised(level)).View(0, Shape.Vector(variable.Shape.Size))
        : Block.PartOf(variable);

    /// <summary>The roots in terms of z.</summary>
    private Expr[] Bind(params Expr[] roots)
    {
        Expr ValueOf(Quantity variable) => Block.Holds(variable)
            ? variable.Support!.Constrain(Coordinate(variable), variable.Shape).Value
            : Block.Layout.Values.View(variable.Offset, variable.Shape);
        IEnumerable<Quantity> inOrder = Block.Layout.Variables.OrderBy(variable => _levels.GetValueOrDefault(variable) is { IsWrittenCentred: false });
        return Graph.Share(Graph.Substitute(roots, [.. inOrder.Select(variable => (variable.Node, ValueOf(variable)))]));
    }

    /// <summary>
    /// Two kinds of point would seem to have no prior, and are ruled out: effects that are lost in the rounding of their location,
    /// and logarithms so large that their Jacobian swallows the other terms.
    /// </summary>
    private static Expr LogScale(Level level)
    {
        Expr log = Expr.Log(level.Scale);
        log = level.Variable.Support!.IsReal ? log : Expr.Where(level.Scale < LargestLogarithm, log, double.NegativeInfinity);
        return level.Location.Is(0) ? log : Expr.Where(level.Scale > 1e-13 * Expr.Abs(level.Location), log, double.NegativeInfinity);
    }

    private Routine CompileToBlock()
    {
        IEnumerable<Expr> logSlopes = Levels.Select(level => LogScale(level).Fill(level.Variable.Shape) + Expr.Log(Line(level).T));
        Expr[] bound = Bind(Expr.Concat([.. Block.Variables.Select(Coordinate)]), LogTotal.Of(logSlopes));
        Expr gradient = Expr.Input(Block.Input.Shape);
        Expr byZ = Adjoints.Gradient(Expr.Sum(bound[0] * gradient) + bound[1], Block.Input, Expr.One);
        return Compiler.Compile(Given, [gradient], [.. bound, byZ]);
    }

    private Routine CompileFromBlock()
    {
        Expr ZOf(Quantity variable) => _levels.TryGetValue(variable, out Level? level) && Line(level) is var (shift, t)
            ? ((Block.PartOf(variable).View(0, variable.Shape) - level.Location) / level.Scale - shift) / t
            : Block.PartOf(variable);
        return Compiler.Compile(Given, [], Block.Bind([Expr.Concat([.. Block.Variables.Select(ZOf)])]));
    }

    private Routine CompileEffects()
    {
        Expr Each(Func<Level, Expr> value) => Expr.Concat([.. Levels.Select(level => value(level).Fill(level.Variable.Shape))]);
        return Compiler.Compile(Given, [], Bind(
            Each(level => level.Centre + level.Spread * Standardised(level)),
            Each(level => level.Spread * Line(level).T),
            Each(level => SlopeOfPrior(level.Variable) * level.Scale * Line(level).T),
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
