namespace Mcmc.Testing;

public static partial class Reference
{
    /// <summary>
    /// The ready-made references that suit a kernel, by its state: <c>double</c>, <c>Vec&lt;double&gt;</c>, <c>int</c>, <c>Vec&lt;int&gt;</c> or an ensemble.
    /// Targets with no gradient are left out if the kernel needs one.
    /// </summary>
    /// <param name="kernel">The kernel.</param>
    /// <param name="dimension">The length of the vectors, if the state is one.</param>
    /// <exception cref="ArgumentException">There are no ready-made references for this state.</exception>
    public static IReadOnlyList<Reference<TState>> Suiting<TState>(Transition<TState> kernel, int dimension = 3)
    {
        ArgumentNullException.ThrowIfNull(kernel);
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(dimension);
        IEnumerable<TargetShape> shapes = Enum.GetValues<TargetShape>();
        IEnumerable<object> references = kernel switch
        {
            Transition<double> => shapes.Where(shape => shape != TargetShape.Funnel).Select(Scalar).Append(Terraces()),
            Transition<Vec<double>> onVectors => shapes.Where(shape => shape != TargetShape.Funnel || dimension > 1)
                .Select(shape => Vector(shape, dimension)).Concat(NeedsGradient(onVectors, dimension) ? [] : [Terraces(dimension)]),
            Transition<Ensemble<Vec<double>>> => shapes.Where(shape => shape != TargetShape.Funnel || dimension > 1)
                .Select(shape => Vector(shape, dimension).ForWalkers(dimension + 3)),
            Transition<int> => [FiniteTargets.Weighted([1, 3]), FiniteTargets.Weighted([4, 1, 9, 2, 2]), FiniteTargets.Weighted([1, 20, 3, 50, 7, 7, 2, 11])],
            Transition<Vec<int>> => [FiniteTargets.Potts(dimension, 2, 0.9), FiniteTargets.Potts(dimension, 3, -0.6)],
            _ => throw new ArgumentException(
                $"There are no ready-made references for a state of type {typeof(TState).Name}. Make one with Reference.Of, and pass it too.", nameof(kernel)),
        };
        bool isTempered = Laws.TemperedPartOf(kernel) is not null;
        return [.. references.Cast<Reference<TState>>().Where(reference => !isTempered || reference.TemperedDraw is not null)];
    }

    // Flat on (-1, 0) and three times as high on (0, 1): jumps and ties in the density, and no gradient.
    private static double Terrace(double x) => Math.Abs(x) < 1 ? (x > 0 ? Math.Log(3) : 0) : double.NegativeInfinity;

    private static double DrawTerrace(Rng rng) => rng.Uniform() * (rng.Bernoulli(0.75) ? 1 : -1);

    private static Reference<double> Terraces() => Of(Target.Of<double>(Terrace), DrawTerrace, "Terraces");

    private static Reference<Vec<double>> Terraces(int dimension) =>
        Of(Target.Of((Vec<double> x) => x.Sum(Terrace)), rng => Vec.Init(dimension, _ => DrawTerrace(rng)), "Terraces");

    /// <summary>Whether the kernel runs on a Gaussian with its gradient, and throws on the same one without.</summary>
    private static bool NeedsGradient(Transition<Vec<double>> kernel, int dimension)
    {
        Reference<Vec<double>> gaussian = Vector(TargetShape.Gaussian, dimension);
        bool Runs(Target<Vec<double>> target)
        {
            try
            {
                var rng = new Rng(0);
                Steppers.Frozen(kernel.Repeat(200), target, gaussian.Draw(rng)).Step(rng);
                return true;
            }
            catch (Exception)
            {
                return false;
            }
        }

        return !Runs(Target.Of((Vec<double> x) => gaussian.Target.LogDensity(x))) && Runs(gaussian.Target);
    }
}
