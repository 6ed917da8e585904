namespace Mcmc;

/// <summary>
/// The tanh-sinh rule of Takahasi and Mori (1974). Its nodes crowd at both ends, so it resolves a pole or a cliff there.
/// MathNet's version stops at an absolute error, and these integrals range over hundreds of orders of magnitude.
/// </summary>
internal static class Quadrature
{
    private const int FinestSteps = 256, CoarsestStride = 64;
    private const double Reach = 3.25, Tolerance = 1e-10, NegligibleLog = -42;

    // A node's distance from the nearer end, and its weight, for an interval of length 1.
    private static readonly (double Distance, double Weight)[] Nodes = [.. Enumerable.Range(0, (int)(Reach * FinestSteps) + 1).Select(NodeAt)];

    /// <summary>The integral from 0 to a finite length, and whether halving the step has ceased to change it.</summary>
    public static (double Value, bool IsSettled) Integrate(Func<double, double> function, double length)
    {
        double sum = Nodes[0].Weight * function(length / 2) + SumOfNodes(CoarsestStride, CoarsestStride), mean = sum * CoarsestStride / FinestSteps;
        for (int stride = CoarsestStride / 2; stride >= 1; stride /= 2)
        {
            sum += SumOfNodes(stride, 2 * stride);
            double before = mean;
            mean = sum * stride / FinestSteps;
            if (Math.Abs(mean - before) <= Tolerance * Math.Abs(mean))
            {
                return (mean * length, true);
            }
        }

        return (mean * length, false);

        double SumOfNodes(int first, int step)
        {
            double total = 0;
            for (int i = first; i < Nodes.Length; i += step)
            {
                double distance = Nodes[i].Distance * length;
                total += Nodes[i].Weight * (function(distance) + function(length - distance));
            }

            return total;
        }
    }

    /// <summary>The integral of exp(f) from 0 to a finite length, where f(0) = 0 and f falls, on any scale.</summary>
    public static double OfFalling(Func<double, double> logFunction, double length)
    {
        double end = logFunction(length) >= NegligibleLog ? length : Bisection.First(s => !(logFunction(s) >= NegligibleLog), 0, length);
        return Integrate(s => Math.Exp(logFunction(s)), end).Value;
    }

    private static (double Distance, double Weight) NodeAt(int index)
    {
        double t = (double)index / FinestSteps, distance = Special.Sigmoid(-Math.PI * Math.Sinh(t));
        return (distance, Math.PI * Math.Cosh(t) * distance * (1 - distance));
    }
}
