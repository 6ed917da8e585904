namespace Mcmc;

/// <summary>
/// A variable of a hierarchy, whose effects have a spread that is itself unknown. Its coordinate is u = Location + Scale r, where r is
/// about standard under the prior, and the data see the effects Centre + Spread r. Written centred, the two pairs are the same.
/// Written as mu + tau z, the first pair is that of z, and the second is (mu, tau).
/// </summary>
internal sealed record Level(Quantity Variable, Expr Location, Expr Scale, Expr Centre, Expr Spread)
{
    /// <summary>Where in the block the one number is on which the spread depends, if there is such a number outside the levels.</summary>
    public int? PlaceOfSpread { get; init; }

    /// <summary>Inputs for the mirrors and the images of a <see cref="Mcmc.Rotation"/>, or none.</summary>
    public Expr[] Rotation { get; private init; } = [];

    public int Rank => Rotation.Length == 0 ? 0 : Rotation[0].Length;

    public bool IsWrittenCentred => Scale == Spread;

    /// <summary>Effects with one spread have it along any axes.</summary>
    public bool CanRotate => Spread.IsScalar && Variable.Shape.Size > 1;

    public Level WithRank(int rank)
    {
        Shape shape = Shape.Matrix(rank, Variable.Shape.Size);
        return this with { Rotation = rank == 0 ? [] : [Expr.Input(shape), Expr.Input(shape)] };
    }

    /// <summary>From the level's axes to its elements.</summary>
    public Expr Rotate(Expr x) => Rank == 0 ? x : Reflect(x, Rotation[0], Rotation[1]);

    public Expr RotateBack(Expr x) => Rank == 0 || x.Is(0) ? x : Reflect(x, Rotation[1], Rotation[0]);

    /// <summary>(I - left' right) x.</summary>
    private Expr Reflect(Expr x, Expr right, Expr left)
    {
        Expr vector = x.Fill(Variable.Shape).View(0, Shape.Vector(Variable.Shape.Size));
        return x - Expr.Dot(Expr.Dot(right, vector), left).View(0, Variable.Shape);
    }
}
