using System.Runtime.CompilerServices;

namespace Mcmc;

/// <summary>Takes a given number of steps from an integrator's origin, and keeps only the end.</summary>
internal sealed class StraightPath(int dimension)
{
    // A split that cannot be retraced loses the whole trajectory, so only a step that would lose it anyway is split.
    private const double SplitAbove = 30;

    private readonly PhasePoint _even = new(dimension), _odd = new(dimension);

    /// <summary>The Metropolis probability of accepting the end of a path.</summary>
    [MethodImpl(Padded.Inline)]
    public static double Acceptance(PhasePoint origin, PhasePoint? end) =>
        end is null ? 0 : end.Energy <= origin.Energy ? 1 : Math.Exp(origin.Energy - end.Energy);

    /// <summary>The end, which the next path overwrites. Null if a step could not be retraced.</summary>
    [MethodImpl(Padded.Hot)]
    public PhasePoint? Follow(Leapfrog leapfrog, int steps, bool forward)
    {
        PhasePoint end = leapfrog.Origin;

        // Only an infinite energy ends it early, since the way back would meet that too.
        for (int i = 0; i < steps && end.Energy < double.PositiveInfinity; i++)
        {
            PhasePoint next = i % 2 == 0 ? _even : _odd;
            if (!leapfrog.TryStep(end, forward, SplitAbove, next))
            {
                return null;
            }

            end = next;
        }

        return end;
    }
}
