using System.Collections.Concurrent;

namespace Mcmc.Testing;

/// <summary>Makes references: targets with exact draws.</summary>
public static partial class Reference
{
    /// <summary>A reference of the user's own.</summary>
    /// <param name="target">The target.</param>
    /// <param name="draw">rng => an exact draw from the target. It is called from several threads at once.</param>
    /// <param name="name">What to call it in verdicts.</param>
    public static Reference<TState> Of<TState>(Target<TState> target, Func<Rng, TState> draw, string name = "the reference")
    {
        ArgumentNullException.ThrowIfNull(target);
        ArgumentNullException.ThrowIfNull(draw);
        ArgumentException.ThrowIfNullOrWhiteSpace(name);
        return new(target, draw, name);
    }

    /// <summary>A target on finitely many states, drawn from by listing them.</summary>
    public static Reference<TState> Finite<TState>(Target<TState> target, IEnumerable<TState> states, string name = "the finite reference")
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(name);
        return Finite(new FiniteSpace<TState>(target, states), name, () => []);
    }

    /// <summary>A ready-made target on a number, with a spread near 1.</summary>
    public static Reference<double> Scalar(TargetShape shape) => new Recipe(shape, 1).Scalar();

    /// <summary>A ready-made target on a vector, with a gradient and spreads near 1.</summary>
    public static Reference<Vec<double>> Vector(TargetShape shape, int dimension = 2) => new Recipe(shape, dimension).Vector();

    internal static Reference<TState> Finite<TState>(FiniteSpace<TState> space, string name, Func<IEnumerable<Reference<TState>>> simpler)
    {
        // Running sums, so that a draw is a bisection however many states there are.
        int[] possible = [.. Enumerable.Range(0, space.Size).Where(i => space.Probabilities[i] > 0)];
        double total = 0;
        double[] sums = [.. possible.Select(i => total += space.Probabilities[i])];
        TState Draw(Rng rng)
        {
            int found = Array.BinarySearch(sums, rng.Uniform() * total);
            return space.States[possible[found < 0 ? ~found : found]];
        }

        var tempered = new ConcurrentDictionary<double, Reference<TState>>();
        Reference<TState> At(double power)
        {
            ITempered<TState> hot = space.Target.Temper();
            hot.SetPower(power);
            return Finite(hot.Target, space.States);
        }

        return new(
            space.Target, Draw, name)
        { States = space.States, Simpler = simpler, TemperedDraw = (power, rng) => tempered.GetOrAdd(power, At).Draw(rng) };
    }
}
