using System.Runtime.CompilerServices;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace Mcmc;

/// <summary>The slope of an ODE at the current parameters, its derivatives, and the linear systems of an implicit step. It serves one thread.</summary>
internal sealed unsafe class OdeSystem(OdeOperation operation)
{
    private readonly int _size = operation.Inputs[0].Size;
    private readonly Function _slope = new(operation.Slope, inputs: 2);
    private Function? _pullback;
    private double[] _factors = [];
    private int[] _exchanges = [];

    /// <summary>How many numbers <see cref="Pull"/> gives.</summary>
    public int PulledLength => _pullback!.Length;

    public void PrepareSlope(in Call call) => operation.Prepare(_slope.Machine, OdeOperation.FirstOuter, call);

    /// <summary>An explicit solve without a gradient never needs this, and so never compiles the derivatives.</summary>
    public void PrepareDerivatives(in Call call) =>
        operation.Prepare((_pullback ??= new(operation.Pullback, inputs: 3)).Machine, OdeOperation.FirstOuter, call);

    /// <summary>The slope, which is valid until the next call.</summary>
    [MethodImpl(AggressiveInlining)]
    public double* Slope(double t, double* y) => _slope.Run(t, y, _size);

    /// <summary>The derivatives of the weighted sum of the slopes: by the state, and then by the parameters.</summary>
    [MethodImpl(AggressiveInlining)]
    public double* Pull(double t, double* y, double* weights)
    {
        Copy(weights, _pullback!.Weights, _size);
        return _pullback.Run(t, y, _size);
    }

    /// <summary>Factors I - scale J, or its transpose, for the Jacobian J of the slope by the state.</summary>
    [MethodImpl(AggressiveOptimization)]
    public void Factor(double t, double* y, double scale, bool isTransposed)
    {
        int n = _size;
        if (_exchanges.Length < n)
        {
            (_factors, _exchanges) = (new double[checked(n * n)], new int[n]);
        }

        for (int i = 0; i < n; i++)
        {
            new Span<double>(_pullback!.Weights, n).Clear();
            _pullback.Weights[i] = 1;
            double* row = _pullback.Run(t, y, n);
            for (int j = 0; j < n; j++)
            {
                _factors[isTransposed ? j * n + i : i * n + j] = (i == j ? 1 : 0) - scale * row[j];
            }
        }

        Lu.Factor(_factors, _exchanges);
    }

    /// <summary>Replaces x by the solution of the system that was last factored.</summary>
    public void Solve(double* x) => Lu.Solve(_factors, _exchanges, new(x, _size));

    /// <summary>One by one, since most states are a few numbers that were just stored singly.</summary>
    [MethodImpl(AggressiveInlining)]
    public static void Copy(double* source, double* destination, int length)
    {
        for (nint i = 0; i < length; i++)
        {
            destination[i] = source[i];
        }
    }

    /// <summary>A machine, with the addresses of its last inputs and of its output.</summary>
    private sealed class Function
    {
        private readonly double* _state, _time, _result;

        public Function(Routine routine, int inputs)
        {
            (Machine, Length) = (new(routine), routine.Outputs[0].Length);
            _state = Machine.AddressOf(routine.Inputs[^inputs]);
            _time = Machine.AddressOf(routine.Inputs[^(inputs - 1)]);
            _result = Machine.AddressOf(routine.Outputs[0]);
            Weights = Machine.AddressOf(routine.Inputs[^1]);
        }

        public Machine Machine { get; }

        public int Length { get; }

        public double* Weights { get; }

        [MethodImpl(AggressiveInlining)]
        public double* Run(double t, double* y, int size)
        {
            *_time = t;
            Copy(y, _state, size);
            Machine.Resume();
            return _result;
        }
    }
}
