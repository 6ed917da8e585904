using System.Runtime.CompilerServices;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace Mcmc;

// The discrete adjoint: the derivative of the very steps that were taken, at a cost that does not grow with the parameters.
internal sealed unsafe partial class OdeSolver
{
    private double[] _byParameters = [];

    [MethodImpl(AggressiveOptimization)]
    public void Reverse(ref Call call, double* y, double* dy)
    {
        int n = _size, left = call.Node.Args[2].Size;
        if (_hasFailed || left == 0)
        {
            call.Result().Fill(_hasFailed ? double.NaN : 0);
            return;
        }

        _system.PrepareDerivatives(call);
        _byParameters = _byParameters.Length == _system.PulledLength - n ? _byParameters : new double[_system.PulledLength - n];
        Array.Clear(_byParameters);
        double* byState = call.Out[0], byStart = byState + n, byTimes = byStart + 1;
        for (int step = _taken.Count - 1; step >= -1; step--)
        {
            for (int before = step < 0 ? 0 : _taken[step].Reached; left > before;)
            {
                nint row = (nint)(--left) * n;
                for (int k = 0; k < n; k++)
                {
                    byState[k] += dy[row + k];
                }

                byTimes[left] = call.Node.Args[2].IsConstant ? 0 : AlongSlope(call.In[2][left], y + row, dy + row);
            }

            if (step >= 0)
            {
                Undo(_taken[step], _stages.Address + (nint)step * Tableau.MostStages * n, byState);
            }
        }

        *byStart = call.Node.Args[1].IsConstant ? 0 : -AlongSlope(*call.In[1], call.In[0], byState);
        Expr[] inputs = ((OdeOperation)call.Node.Args[^2].Operation!).Inputs;
        WriteParameters(inputs.AsSpan(OdeOperation.FirstOuter), call.Result()[(n + 1 + call.Node.Args[2].Size)..]);
    }

    private double AlongSlope(double t, double* y, double* weights) => Dense.Dot(new(_system.Slope(t, y), _size), new(weights, _size));

    /// <summary>
    /// Takes the derivative by the state from the end of a step to its start. By the implicit function theorem, a stage's slope
    /// has the weight w with (I - h Diagonal J') w = what the later stages give it, and J' w then goes to all that the stage adds up.
    /// </summary>
    [MethodImpl(AggressiveOptimization)]
    private void Undo(Taken step, double* stages, double* byState)
    {
        Tableau method = step.IsImplicit ? Tableau.Implicit : Tableau.Explicit;
        (int n, int last, double h, double[] byParameters) = (_size, method.Stages - 1, step.Length, _byParameters);
        double* bySlopes = Slopes, share = Work;
        new Span<double>(bySlopes, method.Stages * n).Clear();
        for (int k = 0; k < n; k++)
        {
            (share[k], bySlopes[last * n + k], byState[k]) = (byState[k], h * method.Diagonal * byState[k], 0);
        }

        for (int i = last; i >= 0; i--)
        {
            double t = step.Start + method.Times[i] * h;
            if (step.IsImplicit)
            {
                _system.Factor(t, stages + i * n, h * method.Diagonal, isTransposed: true);
                _system.Solve(bySlopes + i * n);
            }

            if (step.IsImplicit || i < last)
            {
                double* pulled = _system.Pull(t, stages + i * n, bySlopes + i * n);
                for (int k = 0; k < n; k++)
                {
                    share[k] = i == last ? share[k] + pulled[k] : pulled[k];
                }

                for (int k = 0; k < byParameters.Length; k++)
                {
                    byParameters[k] += pulled[n + k];
                }
            }

            double[] weights = method.Weights[i];
            for (int k = 0; k < n; k++)
            {
                double scaled = h * share[k];
                byState[k] += share[k];
                for (int j = weights.Length - 1; j >= 0; j--)
                {
                    bySlopes[j * n + k] += weights[j] * scaled;
                }
            }
        }
    }

    /// <summary>The sums leave out the arguments that were constant when the slope was recorded.</summary>
    private void WriteParameters(ReadOnlySpan<Expr> inputs, Span<double> result)
    {
        ReadOnlySpan<double> sums = _byParameters;
        foreach (Expr input in inputs)
        {
            int length = input.IsConstant ? 0 : input.Size;
            sums[..length].CopyTo(result);
            sums = sums[length..];
            result = result[input.Size..];
        }
    }
}
