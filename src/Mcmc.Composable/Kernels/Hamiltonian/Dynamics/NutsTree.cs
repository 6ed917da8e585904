using System.Numerics;
using System.Runtime.CompilerServices;

namespace Mcmc;

/// <summary>
/// The trajectory of multinomial NUTS (Hoffman and Gelman 2014; Betancourt 2017, appendix A), built without recursion.
/// Points stay where the integrator wrote them: the tree holds their indices in a pool, which grows with the depth.
/// </summary>
/// <remarks>
/// The chain is invariant because each reason to stop depends on a subtree alone, never on where in it the chain began.
/// So a divergence is a wide range of energies in a subtree, and not a distance from the first energy.
/// </remarks>
internal sealed class NutsTree : ITrajectory
{
    /// <summary>Two points for each level, and a few more, must fit in a mask of 64 bits.</summary>
    public const int DepthLimit = 25;

    private const double LargestLogWeight = 300;

    // Ordinary steps change the energy far less, so splitting costs nothing where it is not needed.
    private const double SplitAbove = 3;

    // Keeps a ratio of weights that have both underflowed from being NaN.
    private const double LeastWeight = 1e-300;

    private readonly Leapfrog _leapfrog;
    private readonly int _maxDepth;
    private readonly PhasePoint[] _pool = new PhasePoint[64];

    // The ends of the complete subtree at each level that waits for its sibling.
    private readonly (int First, int Last)[] _waiting = new (int, int)[DepthLimit + 1];

    // Weights are exp(_zeroEnergy - energy): one exp for a point, and no log.
    private double _zeroEnergy, _weight, _lowestEnergy, _highestEnergy, _acceptanceSum;
    private int _steps;

    public NutsTree(Leapfrog leapfrog, int maxDepth) => (_leapfrog, _maxDepth, _pool[0]) = (leapfrog, maxDepth, leapfrog.Origin);

    [MethodImpl(Padded.Hot)]
    public Outcome Follow(double stepSize, int mostSteps, Rng rng)
    {
        _zeroEnergy = _lowestEnergy = _highestEnergy = _pool[0].Energy;
        (_weight, _acceptanceSum, _steps) = (1, 0, 0);
        int earliest = 0, latest = 0, chosen = 0, depth = 0;
        bool stopped = false;
        while (!stopped && depth < _maxDepth && _steps < mostSteps)
        {
            bool forward = rng.Bernoulli(0.5);
            (int far, int near) = forward ? (earliest, latest) : (latest, earliest);
            if (!TryGrow(near, forward, depth, Bit(far) | Bit(near) | Bit(chosen), rng, out int candidate, out double weight))
            {
                stopped = true;
                break;
            }

            // Biased progressive sampling: the new half is taken with the ratio of its weight to that of the old half.
            chosen = Pick(rng.Bernoulli(weight / (_weight + LeastWeight)), candidate, chosen);

            (int first, int last) = _waiting[depth];
            stopped = EnergyRange > Leapfrog.DivergentError || Turns(far, near, first, last, forward ? 1 : -1);
            (earliest, latest) = forward ? (far, last) : (last, far);
            _weight += weight;
            depth++;
        }

        return new(_pool[chosen], _acceptanceSum / _steps, EnergyRange, depth, !stopped);
    }

    private double EnergyRange => _highestEnergy - _lowestEnergy;

    [MethodImpl(Padded.Inline)]
    private static ulong Bit(int index) => 1UL << index;

    /// <summary>A choice without a branch, which the processor could not predict.</summary>
    [MethodImpl(Padded.Inline)]
    private static int Pick(bool condition, int ifTrue, int ifFalse) => ifFalse ^ ((ifTrue ^ ifFalse) & -Unsafe.BitCast<bool, byte>(condition));

    /// <summary>Adds 2^depth points beyond an end, and draws one of them by weight. False if they diverge or turn among themselves.</summary>
    [MethodImpl(Padded.Inline)]
    private bool TryGrow(int end, bool forward, int depth, ulong reserved, Rng rng, out int candidate, out double total)
    {
        double lowest = double.MaxValue, highest = double.MinValue, firstEnergy = _pool[0].Energy;
        (candidate, total) = (end, 0);
        for (int leaf = 0, earlierCandidate = end; leaf < 1 << depth; leaf++)
        {
            // The candidate is the earlier one or the end, so the next step need not wait to learn which.
            int last = BitOperations.TrailingZeroCount(~(reserved | Bit(earlierCandidate) | Bit(0)));
            PhasePoint point = _pool[last] ?? Allocate(last);
            _steps++;
            if (!_leapfrog.TryStep(_pool[end], forward, SplitAbove, point))
            {
                return false;
            }

            double energy = point.Energy;
            (lowest, highest) = (double.MinNative(lowest, energy), double.MaxNative(highest, energy));
            (_lowestEnergy, _highestEnergy) = (double.MinNative(_lowestEnergy, energy), double.MaxNative(_highestEnergy, energy));
            if (highest - lowest > Leapfrog.DivergentError)
            {
                return false;
            }

            if (_zeroEnergy - energy > LargestLogWeight)
            {
                double shrink = Math.Exp(energy - _zeroEnergy);
                (_weight, total, _zeroEnergy) = (_weight * shrink, total * shrink, energy);
            }

            double weight = Math.Exp(_zeroEnergy - energy);
            _acceptanceSum += _zeroEnergy == firstEnergy ? double.MinNative(1, weight) : energy <= firstEnergy ? 1 : 0;
            total += weight;
            earlierCandidate = candidate;
            candidate = leaf == 0 ? last : Pick(rng.Bernoulli(weight / (total + LeastWeight)), last, candidate);

            // Each trailing one of the leaf's number completes a subtree.
            int first = last, level = 0;
            for (; (leaf >> level & 1) == 1; level++)
            {
                (int olderFirst, int olderLast) = _waiting[level];
                if (Turns(olderFirst, olderLast, first, last, forward ? 1 : -1))
                {
                    return false;
                }

                reserved &= ~(Bit(olderFirst) | Bit(olderLast));
                first = olderFirst;
            }

            _waiting[level] = (first, last);
            reserved |= Bit(first) | Bit(last);
            end = last;
        }

        return true;
    }

    private PhasePoint Allocate(int index) => _pool[index] = new(_leapfrog.Dimension);

    /// <summary>
    /// Whether two adjacent subtrees make a U-turn. Each is also tried with the nearest point of the other,
    /// for a trajectory of about one whole period looks straight from its ends.
    /// </summary>
    [MethodImpl(Padded.Inline)]
    private bool Turns(int olderFirst, int olderLast, int first, int last, double direction) => first == last
        ? UTurn.Between(_pool[olderFirst], _pool[last], direction)
        : UTurn.Across(_pool[olderFirst], _pool[olderLast], _pool[first], _pool[last], direction);
}
