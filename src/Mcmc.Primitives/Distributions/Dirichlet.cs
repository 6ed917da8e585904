using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace Mcmc;

public static partial class LogDensities
{
    private const double SimplexTolerance = 1e-8;

    /// <summary>
    /// The Dirichlet at one point, which is off the simplex unless it sums to 1 within 1e-8, with any gradients that
    /// are asked for. The gradient by x treats its elements as free.
    /// </summary>
    public static double Dirichlet(ReadOnlySpan<double> x, Operand concentrations, Span<double> dx = default, Span<double> dConcentrations = default)
    {
        double sum = dx.IsEmpty && dConcentrations.IsEmpty
            ? CheckedDensity.Value(default(DirichletTerm), x, concentrations)
            : CheckedDensity.Gradient(default(DirichletTerm), new(x, concentrations), new(dx, dConcentrations));
        if (!(Math.Abs(TensorPrimitives.Sum(x) - 1) <= SimplexTolerance))
        {
            return Arguments.Settle(double.NegativeInfinity, double.IsNaN(sum));
        }

        int repeats = concentrations.IsSpan ? 1 : x.Length;
        double total = concentrations.IsSpan ? TensorPrimitives.Sum(concentrations.Span) : repeats * concentrations.Value;
        if (!dConcentrations.IsEmpty)
        {
            TensorPrimitives.Add(dConcentrations, repeats * Special.Digamma(total), dConcentrations);
        }

        // Independent gammas of that total rate, given their sum, have no terms that cancel.
        return total > SaddlePoint.PlainLimit && double.IsFinite(sum)
            ? Gamma(x, concentrations, total) - Gamma(1, total, total)
            : Arguments.Settle(sum + Special.LogGamma(total), inputIsNaN: false);
    }
}

public sealed partial class Rng
{
    /// <summary>A Dirichlet draw: positive numbers that sum to 1, however small the concentrations.</summary>
    public Vec<double> Dirichlet(ReadOnlySpan<double> concentrations)
    {
        RequireSome(concentrations, nameof(concentrations));
        double scale = 0;
        for (int i = 0; i < concentrations.Length; i++)
        {
            if (!(concentrations[i] > 0 && concentrations[i] < double.PositiveInfinity))
            {
                FailElement(nameof(concentrations), i, "positive and finite", concentrations[i]);
            }

            scale = Math.Max(scale, Math.Min(1, concentrations[i]));
        }

        double[] x = new double[concentrations.Length];
        double largest = double.NegativeInfinity, total = 0;
        for (int i = 0; i < x.Length; i++)
        {
            largest = Math.Max(largest, x[i] = ScaledLogGamma(concentrations[i], scale));
        }

        foreach (ref double element in x.AsSpan())
        {
            total += element = Math.Exp((element - largest) / scale);
        }

        foreach (ref double element in x.AsSpan())
        {
            element = Math.Max(element / total, SmallestNormal);
        }

        return Vec.Own(x);
    }

    private static void RequireSome(ReadOnlySpan<double> values, string name)
    {
        if (values.IsEmpty)
        {
            throw new ArgumentException($"{name} must not be empty.", name);
        }
    }
}

/// <summary>The Dirichlet's factor for one component: x^(a - 1) / Gamma(a), where a is its concentration.</summary>
internal readonly struct DirichletTerm : IDensity
{
    public static (Parameter A, Parameter B, Parameter C) Parameters =>
        (new("concentrations", Domain.Positive), Parameter.Unused, Parameter.Unused);

    public static int Arity => 1;

    public static Slots ShapeReads => Slots.A;

    [MethodImpl(AggressiveInlining)]
    static Sums<T> IDensity.ShapeTerm<T>(T a, T b, bool gradient) => Terms.InverseGammaFunction(a, gradient);

    [MethodImpl(AggressiveInlining)]
    Sums<T> IDensity.Kernel<T>(T x, T a, T b, T c, T prepared, bool gradient)
    {
        T log = Lanes.Log(x);
        return new() { Value = Terms.Within(x >= 0.0, Terms.Times(a - 1.0, log)), X = Terms.Times(a - 1.0, 1.0 / x), A = log };
    }
}
