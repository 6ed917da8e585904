namespace Mcmc.Testing;

/// <summary>The numbers from which a continuous reference is made. Severity runs from 0, the mildest of the shape, to 1.</summary>
internal sealed record Recipe(TargetShape Shape, int Dimension, double Severity = 0.5, double Scale = 1)
{
    private const int StackLimit = 128;

    public bool KeepsDimension { get; init; }

    public Reference<double> Scalar()
    {
        (Family family, double inverse) = (Family.Of(Shape, Severity, 1), 1 / Scale);
        double LogDensity(double x)
        {
            double standard = x * inverse, slope = 0;
            return family.LogDensity(new(in standard), new(ref slope));
        }

        double Draw(Rng rng)
        {
            double standard = 0;
            family.Draw(rng, new(ref standard));
            return Scale * standard;
        }

        return new(Target.Of<double>(LogDensity), Draw, Name(family, ""))
        {
            Simpler = () => Simpler().Select(recipe => recipe.Scalar()),
            TemperedDraw = family.ToThePower(1) is null ? null : (power, rng) => Scale * family.DrawTempered(power, 1, rng)[0],
        };
    }

    public Reference<Vec<double>> Vector()
    {
        Family family = Family.Of(Shape, Severity, Dimension);

        // Unequal scales show a kernel that mixes up its coordinates.
        double[] scales = [.. Enumerable.Range(0, Dimension).Select(i => Shape == TargetShape.Bounded ? Scale : Scale * (1 + 0.25 * (i % 3)))];
        double LogDensity(ReadOnlySpan<double> x, Span<double> gradient)
        {
            Require.Length(x.Length, Dimension, nameof(x));
            Span<double> standard = Dimension <= StackLimit ? stackalloc double[Dimension] : new double[Dimension];
            for (int i = 0; i < x.Length; i++)
            {
                standard[i] = x[i] / scales[i];
            }

            double logDensity = family.LogDensity(standard, gradient);
            for (int i = 0; i < x.Length; i++)
            {
                gradient[i] /= scales[i];
            }

            return logDensity;
        }

        Vec<double> Draw(Rng rng)
        {
            double[] x = new double[Dimension];
            family.Draw(rng, x);
            for (int i = 0; i < x.Length; i++)
            {
                x[i] *= scales[i];
            }

            return Vec.Own(x);
        }

        return new(Target.Of(LogDensity), Draw, Name(family, Text.Invariant($", dimension {Dimension}")))
        {
            Simpler = () => Simpler().Select(recipe => recipe.Vector()),
            TemperedDraw = family.ToThePower(1) is null ? null : (power, rng) => [.. family.DrawTempered(power, Dimension, rng).Zip(scales, (x, s) => x * s)],
        };
    }

    private string Name(Family family, string size) => Text.Invariant($"{Shape}({family}{size}{(Scale == 1 ? "" : Text.Invariant($", scale {Scale:G3}"))})");

    private IEnumerable<Recipe> Simpler() => new[]
    {
        this with { Dimension = KeepsDimension ? Dimension : Math.Max(Shape == TargetShape.Funnel ? 2 : 1, Dimension - 1) },
        this with { Scale = 1 },
        this with { Severity = 0 },
    }.Where(recipe => recipe != this);
}
