namespace Mcmc;

public readonly partial record struct Estimate
{
    /// <summary>
    /// The mean of a function of independent uniforms, from pairs u and 1 - u. If the function is monotone in each
    /// argument, the variance is no more than that of twice as many independent draws.
    /// </summary>
    /// <param name="function">A function of a point in the unit cube.</param>
    /// <param name="dimension">The number of uniforms in a point.</param>
    /// <param name="count">The number of pairs.</param>
    /// <param name="rng">The generator.</param>
    public static Estimate Antithetic(Func<Vec<double>, double> function, int dimension, int count, Rng rng)
    {
        ArgumentNullException.ThrowIfNull(function);
        ArgumentOutOfRangeException.ThrowIfLessThan(dimension, 1);
        double Pair()
        {
            Vec<double> u = Vec.Init(dimension, _ => rng.Uniform());
            return (function(u) + function(Vec.Init(dimension, i => 1 - u[i]))) / 2;
        }

        return MeanOfRepeats(Pair, count, rng, nameof(function));
    }

    /// <summary>
    /// The mean of <paramref name="first"/> minus that of <paramref name="second"/>, by common random numbers: each repeat
    /// gives both the same new stream. The variance falls if they use their draws alike, so that their results rise together.
    /// </summary>
    public static Estimate Difference(Func<Rng, double> first, Func<Rng, double> second, int count, Rng rng)
    {
        ArgumentNullException.ThrowIfNull(first);
        ArgumentNullException.ThrowIfNull(second);
        double Pair()
        {
            // A stream a repeat keeps the two in step, though one may take more draws than the other.
            long seed = (long)rng.NextBits();
            return first(new Rng(seed)) - second(new Rng(seed));
        }

        return MeanOfRepeats(Pair, count, rng, "first - second");
    }

    /// <summary>
    /// The mean of independent values, corrected by least squares on control variates. The variance falls by the share that
    /// the controls explain. A control that the earlier ones already account for is left out.
    /// </summary>
    /// <param name="values">The quantity at each draw.</param>
    /// <param name="controls">Other quantities at the same draws, each with its true mean.</param>
    public static Estimate WithControls(IEnumerable<double> values, params (double[] Values, double Mean)[] controls)
    {
        ArgumentNullException.ThrowIfNull(values);
        ArgumentNullException.ThrowIfNull(controls);
        var response = new Centred([.. values], 0, nameof(values));
        int count = response.Deviations.Length;
        int needed = controls.Length + 2;
        if (count < needed)
        {
            throw new ArgumentException(Text.Invariant($"{controls.Length} controls need at least {needed} values, but there are {count}."), nameof(values));
        }

        // Modified Gram-Schmidt. What is left of the response's offset is the intercept of the regression.
        List<Centred> basis = [];
        foreach ((int index, (double[] observed, double mean)) in controls.Index())
        {
            string name = Text.Invariant($"controls[{index}]");
            Require.Length(observed?.Length ?? 0, count, name);
            var control = new Centred([.. observed!], Require.Finite(mean, $"{name}.Mean"), name);
            double before = control.Squares;
            basis.ForEach(control.Remove);
            if (control.Squares > 1e-20 * before)
            {
                response.Remove(control);
                basis.Add(control);
            }
        }

        double leverage = 1.0 / count + basis.Sum(control => control.Offset * control.Offset / control.Squares);
        return new(response.Offset, Math.Sqrt(leverage * response.Squares / (count - basis.Count - 1)));
    }

    /// <summary>A column as its deviations from its own mean, and that mean's offset from a known one.</summary>
    private sealed class Centred
    {
        public Centred(double[] values, double knownMean, string name)
        {
            double mean = Mean(values, name).Value;
            (Deviations, Offset) = (Array.ConvertAll(values, value => value - mean), mean - knownMean);
        }

        public double[] Deviations { get; }

        public double Offset { get; private set; }

        public double Squares => Dense.Dot(Deviations, Deviations);

        public void Remove(Centred other)
        {
            double slope = Dense.Dot(Deviations, other.Deviations) / other.Squares;
            Offset -= slope * other.Offset;
            for (int i = 0; i < Deviations.Length; i++)
            {
                Deviations[i] -= slope * other.Deviations[i];
            }
        }
    }
}
