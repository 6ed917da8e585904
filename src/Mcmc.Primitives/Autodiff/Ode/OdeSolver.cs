using System.Runtime.CompilerServices;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace Mcmc;

/// <summary>Solves an ODE in adaptive steps that land on each of the times, and keeps their stages for the reverse pass.</summary>
internal sealed unsafe partial class OdeSolver : ITape
{
    // An explicit step is held back by stability, not accuracy, where h times the largest rate nears 3.3. So many of those show stiffness.
    private const double StiffRate = 2, StiffSteps = 15;

    // The implicit method pays only if the explicit one has more steps than this to go.
    private const double StepsWorthSwitching = 200;

    // A state at rest shows no error however long the step, yet its derivatives move. It gets at least this many stable steps.
    private const double StepsAtRest = 100, TolerancesAtRest = 1000;

    private readonly OdeSystem _system;
    private readonly OdeOptions _options;
    private readonly int _size;
    private readonly List<Taken> _taken = [];
    private readonly Numbers _vectors;
    private Numbers _stages;
    private bool _hasFailed;

    public OdeSolver(OdeOperation operation)
    {
        (_system, _options, _size) = (new(operation), operation.Options, operation.Inputs[0].Size);
        _vectors = Numbers.Pinned((Tableau.MostStages + 3) * _size);
        _stages = Numbers.Pinned(Tableau.MostStages * _size);
    }

    private double* State => _vectors.Address;

    private double* Work => _vectors.Address + _size;

    private double* Known => _vectors.Address + 2 * _size;

    /// <summary>The slope at each stage. Between steps, the first is that at the state.</summary>
    private double* Slopes => _vectors.Address + 3 * _size;

    public bool TrySolve(ref Call call)
    {
        _taken.Clear();
        ReadOnlySpan<double> times = call.Argument(2);
        _hasFailed = !AreAscending(*call.In[1], times) || !(times.IsEmpty || TryReach(ref call, times));
        return !_hasFailed;
    }

    private static bool AreAscending(double before, ReadOnlySpan<double> times)
    {
        bool ascend = double.IsFinite(before);
        foreach (double time in times)
        {
            ascend &= time >= before && double.IsFinite(time);
            before = time;
        }

        return ascend;
    }

    [MethodImpl(AggressiveOptimization)]
    private bool TryReach(ref Call call, ReadOnlySpan<double> times)
    {
        double t = *call.In[1], span = times[^1] - t;
        _system.PrepareSlope(call);
        OdeSystem.Copy(call.In[0], State, _size);
        OdeSystem.Copy(_system.Slope(t, State), Slopes, _size);
        double h = FirstStep(t, span);
        bool isStiff = _options.IsStiff, isAtRest = true, hasDerivatives = false, wasRejected = false;
        for (int reached = 0, spare = _options.MaxSteps, stiffness = 0; ;)
        {
            for (; reached < times.Length && times[reached] <= t; reached++)
            {
                OdeSystem.Copy(State, call.Out[0] + (nint)reached * _size, _size);
            }

            isAtRest = isAtRest && span * Norm(Slopes, State) < TolerancesAtRest;
            if (reached == times.Length || spare <= 0 || !(t + h > t))
            {
                return reached == times.Length;
            }

            Tableau method = isStiff || isAtRest ? Tableau.Implicit : Tableau.Explicit;
            if (method.IsImplicit && !hasDerivatives)
            {
                _system.PrepareDerivatives(call);
                hasDerivatives = true;
            }

            // Two even steps are better than a whole one and a sliver.
            double room = times[reached] - t, longest = isAtRest ? Math.Min(h, span / StepsAtRest) : h;
            bool lands = room <= 1.05 * longest || t + longest == t;
            double step = lands ? room : Math.Min(longest, room / 2);
            double* stages = RoomForStages();
            double error = method.IsImplicit ? TryImplicit(t, step, stages) : TryExplicit(t, step, stages);
            double growth = error < double.PositiveInfinity ? 0.9 * Math.Pow(error, -1.0 / method.Order) : 0;
            growth = Math.Clamp(growth, 0.2, wasRejected ? 1 : 10);
            wasRejected = !(error <= 1);
            h = growth >= 1 ? Math.Max(h, growth * step) : growth * step;
            spare -= lands && !wasRejected ? 0 : 1;
            if (wasRejected)
            {
                continue;
            }

            _taken.Add(new(t, step, reached, method.IsImplicit));
            t = lands ? times[reached] : t + step;
            stiffness = method.IsImplicit ? 0 : Math.Max(0, stiffness + (IsHeldBack(step, stages) ? 1 : -1));
            isStiff |= stiffness >= StiffSteps && times[^1] - t > StepsWorthSwitching * h;
            OdeSystem.Copy(stages + (method.Stages - 1) * _size, State, _size);
            OdeSystem.Copy(method.IsImplicit ? _system.Slope(t, State) : Slopes + (method.Stages - 1) * _size, Slopes, _size);
        }
    }

    /// <summary>A small part of the time in which the state would change by its own size. It soon grows if it is too short.</summary>
    private double FirstStep(double start, double span)
    {
        double step = 0.05 * Norm(State, State) / Norm(Slopes, State), shortest = Math.Max(1e-6 * span, 1e-14 * Math.Abs(start));
        return step > shortest ? Math.Min(step, span) : shortest;
    }

    private double* RoomForStages()
    {
        int stride = Tableau.MostStages * _size, used = checked(_taken.Count * stride);
        if (_stages.Span.Length - used < stride)
        {
            Numbers full = _stages;
            _stages = Numbers.Pinned(checked(2 * used));
            full.Span.CopyTo(_stages.Span);
        }

        return _stages.Address + used;
    }

    /// <summary>The root mean square of x in units of the tolerance, for a state that moves to <paramref name="next"/>.</summary>
    [MethodImpl(AggressiveOptimization)]
    private double Norm(double* x, double* next)
    {
        double sum = 0;
        double* y = State;
        for (nint i = 0; i < _size; i++)
        {
            double size = double.MaxNative(Math.Abs(y[i]), Math.Abs(next[i]));
            double share = x[i] / (_options.AbsoluteTolerance + _options.RelativeTolerance * size);
            sum += double.IsFinite(next[i]) ? share * share : double.NaN;
        }

        return Math.Sqrt(sum / Math.Max(1, _size));
    }

    /// <summary>The last two stages are at one time, so their slopes give the largest rate (Hairer and Wanner 1996, IV.2).</summary>
    [MethodImpl(AggressiveOptimization)]
    private bool IsHeldBack(double h, double* stages)
    {
        double slopeGap = 0, stateGap = 0;
        double* slopes = Slopes;
        for (nint i = (Tableau.MostStages - 2) * _size, end = i + _size; i < end; i++)
        {
            double rise = slopes[i + _size] - slopes[i], run = stages[i + _size] - stages[i];
            (slopeGap, stateGap) = (slopeGap + rise * rise, stateGap + run * run);
        }

        return h * h * slopeGap > StiffRate * StiffRate * stateGap;
    }

    /// <summary>An accepted step, and how many of the times were reached before it.</summary>
    private readonly record struct Taken(double Start, double Length, int Reached, bool IsImplicit);
}
