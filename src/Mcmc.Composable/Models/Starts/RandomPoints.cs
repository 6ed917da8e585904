namespace Mcmc;

/// <summary>Where a random point comes from.</summary>
internal enum PointSource
{
    /// <summary>Unconstrained coordinates from -2 to 2.</summary>
    NearOrigin,
    Prior,

    /// <summary>Coordinates of a random size, from 1e-8, which suits the slope of a predictor in the millions, up to 50.</summary>
    AnySize,
}

/// <summary>Points to begin a search from, whatever the data say of them. The parameters that the user gave a start have that value.</summary>
internal sealed class RandomPoints(Layout layout, Dictionary<Quantity, Expr> given)
{
    private const double Radius = 2, WideRadius = 12;

    private readonly Lazy<Routine>[] _routines = [.. Enum.GetValues<PointSource>().Select(source => new Lazy<Routine>(() => Compile(layout, given, source)))];

    /// <summary>Why a draw last failed.</summary>
    public string? Refusal { get; private set; }

    /// <summary>Null if one value is outside the range of another's prior.</summary>
    public ModelPoint? TryDraw(PointSource source, Rng rng)
    {
        try
        {
            return Simulator.RunDraw(layout, _routines[(int)source].Value, rng);
        }
        catch (Exception error) when (error is ArgumentException or OverflowException)
        {
            Refusal = error.Message;
            return null;
        }
    }

    private static Routine Compile(Layout layout, Dictionary<Quantity, Expr> given, PointSource source)
    {
        Expr radius = source switch
        {
            PointSource.NearOrigin => Radius,
            PointSource.Prior => WideRadius,
            _ => RandomDraw.Of(Shape.Scalar, (_, rng) => rng.Bernoulli(0.7) ? Math.Pow(10, rng.Uniform(-8, 0)) : rng.Uniform(Radius, 50)),
        };
        Expr Draw(Quantity variable) =>
            variable.Prior!.IsProper && (variable.IsDiscrete || source == PointSource.Prior) ? variable.Prior.Draw(variable.Shape) : Within(radius, variable);
        return Simulator.CompileDraw(layout, variable => given.GetValueOrDefault(variable) ?? Draw(variable));
    }

    private static Expr Within(Expr radius, Quantity variable)
    {
        Expr coordinates = radius * RandomDraw.Of(Shape.Vector(variable.Support!.Dimension(variable.Shape)), (_, rng) => rng.Uniform(-1, 1));
        Expr value = variable.Support.Constrain(coordinates, variable.Shape).Value;
        return variable.IsDiscrete ? Expr.Floor(value) : value;
    }
}
