using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace Mcmc;

public static partial class LogDensities
{
    /// <summary>
    /// Outcomes 0, 1, ..., each as likely as its weight, with the gradient if it is asked for.
    /// All outcomes share the weights, which need not sum to 1.
    /// </summary>
    public static double Categorical(Operand x, ReadOnlySpan<double> weights, Span<double> dWeights = default)
    {
        RequireCategories(x, weights, new(nameof(weights), Domain.Positive), dWeights, nameof(dWeights));

        // Relative to the largest, so that the total cannot overflow.
        double largest = TensorPrimitives.Max(weights), total = 0;
        foreach (double weight in weights)
        {
            total += weight / largest;
        }

        dWeights.Fill(-x.Count / total / largest);
        double sum = 0, logTotal = Math.Log(largest) + Math.Log(total);
        for (int i = 0; i < x.Count; i++)
        {
            if (!IsCategory(x[i], weights.Length, out int category))
            {
                return Arguments.Settle(double.NegativeInfinity, Arguments.HasNaN(x));
            }

            sum += Math.Log(weights[category]) - logTotal;
            if (!dWeights.IsEmpty)
            {
                dWeights[category] += 1 / weights[category];
            }
        }

        return Arguments.Settle(sum, inputIsNaN: false);
    }

    /// <summary>Outcomes 0, 1, ..., by the logs of their weights (a softmax), with the gradient if it is asked for.</summary>
    public static double CategoricalLog(Operand x, ReadOnlySpan<double> logWeights, Span<double> dLogWeights = default)
    {
        RequireCategories(x, logWeights, new(nameof(logWeights), Domain.Real), dLogWeights, nameof(dLogWeights));
        (double largest, double logRest) = LogSumExpLoop.Parts(logWeights, dLogWeights);
        TensorPrimitives.Multiply(dLogWeights, -x.Count, dLogWeights);
        double sum = 0;
        for (int i = 0; i < x.Count; i++)
        {
            if (!IsCategory(x[i], logWeights.Length, out int category))
            {
                return Arguments.Settle(double.NegativeInfinity, Arguments.HasNaN(x));
            }

            sum += logWeights[category] - largest - logRest;
            if (!dLogWeights.IsEmpty)
            {
                dLogWeights[category]++;
            }
        }

        return Arguments.Settle(sum, inputIsNaN: false);
    }

    private static void RequireCategories(Operand x, ReadOnlySpan<double> weights, Parameter parameter, Span<double> gradient, string gradientName)
    {
        if (weights.IsEmpty)
        {
            throw new ArgumentException($"{parameter.Name} must not be empty.", parameter.Name);
        }

        parameter.Check(weights);
        Arguments.RequireGradient(gradient, weights.Length, gradientName);
        Arguments.RequireApart(gradient, gradientName, x.Span, weights);
    }

    private static bool IsCategory(double x, int count, out int category)
    {
        category = (int)x;
        return category == x && (uint)category < (uint)count;
    }
}

public sealed partial class Rng
{
    /// <summary>An index, with probability in proportion to its weight. The weights need not sum to 1.</summary>
    /// <exception cref="ArgumentException">A weight is negative, infinite or NaN, or none is positive.</exception>
    public int Categorical(ReadOnlySpan<double> weights)
    {
        double total = 0;
        for (int i = 0; i < weights.Length; i++)
        {
            if (!(weights[i] >= 0 && weights[i] < double.PositiveInfinity))
            {
                FailElement(nameof(weights), i, "zero or more, and finite", weights[i]);
            }

            total += weights[i];
        }

        return total is > 1e-280 and < double.PositiveInfinity ? Pick(weights, total) : PickRescaled(weights, total);
    }

    /// <summary>An index, with probability in proportion to the exponential of its log weight. Minus infinity rules an index out.</summary>
    /// <exception cref="ArgumentException">A log weight is NaN or plus infinity, or none is finite.</exception>
    [SkipLocalsInit]
    public int CategoricalLog(ReadOnlySpan<double> logWeights)
    {
        double largest = double.NegativeInfinity;
        for (int i = 0; i < logWeights.Length; i++)
        {
            if (!(logWeights[i] < double.PositiveInfinity))
            {
                FailElement(nameof(logWeights), i, "finite or minus infinity", logWeights[i]);
            }

            largest = double.MaxNative(largest, logWeights[i]);
        }

        if (double.IsNegativeInfinity(largest))
        {
            throw new ArgumentException("logWeights must hold a finite value, or there is nothing to choose.", nameof(logWeights));
        }

        if (logWeights.Length == 2 && _source is null)
        {
            // One exponential is enough. If it overflows, the answer is still right.
            return Uniform() * (1 + Math.Exp(logWeights[1] - logWeights[0])) < 1 ? 0 : 1;
        }

        using var weights = new Scratch(logWeights.Length, stackalloc double[MostWeightsOnStack]);
        double total = 0;
        for (int i = 0; i < logWeights.Length; i++)
        {
            total += weights.Span[i] = Math.Exp(logWeights[i] - largest);
        }

        return Pick(weights.Span, total);
    }

    [MethodImpl(AggressiveInlining)]
    private int Pick(ReadOnlySpan<double> weights, double total)
    {
        if (_source is { MakesChoices: true })
        {
            return _source.Choose(weights);
        }

        // The point is above 0 and below the last running sum, so a zero weight is never picked.
        // Counting, instead of leaving the loop, avoids a branch that cannot be predicted.
        double point = Uniform() * total, sum = 0;
        int index = 0;
        foreach (double weight in weights)
        {
            sum += weight;
            index += point >= sum ? 1 : 0;
        }

        return index;
    }

    /// <summary>For weights whose sum overflows, or is so small that it has few digits. A power of two rescales them exactly.</summary>
    private int PickRescaled(ReadOnlySpan<double> weights, double total)
    {
        if (total == 0)
        {
            throw new ArgumentException("weights must hold a positive value, or there is nothing to choose.", nameof(weights));
        }

        using var scaled = new Scratch(weights.Length, stackalloc double[MostWeightsOnStack]);
        for (int i = 0; i < weights.Length; i++)
        {
            scaled.Span[i] = Math.ScaleB(weights[i], total > 1 ? -64 : 512);
        }

        return Categorical(scaled.Span);
    }
}
