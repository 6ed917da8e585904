using System.Runtime.CompilerServices;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace Mcmc;

// One step from the state. It writes the stages, and gives its error in units of the tolerance.
internal sealed unsafe partial class OdeSolver
{
    private const int MostIterations = 10;

    // The later stages magnify what Newton's method leaves in the earlier ones about thirtyfold.
    private const double NewtonTolerance = 2e-3;

    [MethodImpl(AggressiveOptimization)]
    private double TryExplicit(double t, double h, double* stages)
    {
        (Tableau method, int n) = (Tableau.Explicit, _size);
        double* y = State, slopes = Slopes;
        OdeSystem.Copy(y, stages, n);
        for (int i = 1; i < Tableau.MostStages; i++)
        {
            Combine(y, h, method.Weights[i], slopes, stages + i * n);
            OdeSystem.Copy(_system.Slope(t + method.Times[i] * h, stages + i * n), slopes + i * n, n);
        }

        Combine(null, h, method.Errors, slopes, Work);
        return Norm(Work, stages + (Tableau.MostStages - 1) * n);
    }

    /// <summary>The slopes of the stages come after the one at the state, which is needed again after a rejection.</summary>
    [MethodImpl(AggressiveOptimization)]
    private double TryImplicit(double t, double h, double* stages)
    {
        (Tableau method, int n) = (Tableau.Implicit, _size);
        double scale = h * method.Diagonal;
        double* slopes = Slopes + n, known = Known;
        _system.Factor(t, State, scale, isTransposed: false);
        for (int i = 0; i < method.Stages; i++)
        {
            double* stage = stages + i * n, slope = slopes + i * n;
            Combine(State, h, method.Weights[i], slopes, known);
            for (int k = 0; k < n; k++)
            {
                stage[k] = i == 0 ? known[k] : known[k] + scale * slope[k - n];
            }

            if (!TryConverge(t + method.Times[i] * h, scale, stage))
            {
                return double.PositiveInfinity;
            }

            for (int k = 0; k < n; k++)
            {
                slope[k] = (stage[k] - known[k]) / scale;
            }
        }

        // The plain estimate overstates the error of the fast components, which the solve damps.
        Combine(null, h, method.Errors, Slopes, Work);
        _system.Solve(Work);
        return Norm(Work, stages + (method.Stages - 1) * n);
    }

    /// <summary>Newton's method for Y = Known + scale slope(Y), with the Jacobian from the start of the step.</summary>
    [MethodImpl(AggressiveOptimization)]
    private bool TryConverge(double t, double scale, double* stage)
    {
        double before = double.PositiveInfinity;
        double* change = Work, known = Known;
        for (int iteration = 0; iteration < MostIterations; iteration++)
        {
            double* slope = _system.Slope(t, stage);
            for (int k = 0; k < _size; k++)
            {
                change[k] = known[k] + scale * slope[k] - stage[k];
            }

            _system.Solve(change);
            for (int k = 0; k < _size; k++)
            {
                stage[k] += change[k];
            }

            // Changes that shrink by a ratio r have r / (1 - r) of the last one still to come.
            double size = Norm(change, stage), left = iteration == 0 ? size : size * size / (before - size);
            if (!(size < before) || left <= NewtonTolerance)
            {
                return size < before;
            }

            before = size;
        }

        return false;
    }

    /// <summary>result = origin + h times the weighted sum of consecutive vectors. No origin counts as zeros.</summary>
    [MethodImpl(AggressiveInlining)]
    private void Combine(double* origin, double h, double[] weights, double* vectors, double* result)
    {
        for (nint n = _size, k = 0; k < n; k++)
        {
            double sum = origin is null ? 0 : origin[k];
            double* element = vectors + k;
            foreach (double weight in weights)
            {
                sum = double.MultiplyAddEstimate(h * weight, *element, sum);
                element += n;
            }

            result[k] = sum;
        }
    }
}
