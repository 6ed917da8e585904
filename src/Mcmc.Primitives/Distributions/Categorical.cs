using System.Numerics.Tensors;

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
        if (!(Math.Abs(Total(x) - 1) <= SimplexTolerance))
        {
            return Arguments.Settle(double.NegativeInfinity, double.IsNaN(sum));
        }

        int repeats = concentrations.IsSpan ? 1 : x.Length;
        double total = concentrations.IsSpan ? Total(concentrations.Span) : repeats * concentrations.Value;
        if (!dConcentrations.IsEmpty)
        {
            TensorPrimitives.Add(dConcentrations, repeats * Special.Digamma(total), dConcentrations);
        }

        return Arguments.Settle(sum + Special.LogGamma(total), inputIsNaN: false);
    }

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

    // A plain loop, as the rounding of TensorPrimitives.Sum depends on alignment.
    private static double Total(ReadOnlySpan<double> values)
    {
        double total = 0;
        foreach (double value in values)
        {
            total += value;
        }

        return total;
    }
}
