namespace Mcmc;

/// <summary>A normal distribution proportional to exp(h'x - x'Px / 2), in which form evidence adds up.</summary>
internal readonly struct Information(int dimension)
{
    /// <summary>P, row by row, until <see cref="Mean"/> replaces it by its Cholesky factor.</summary>
    public double[] Matrix { get; } = new double[dimension * dimension];

    /// <summary>h.</summary>
    public double[] Shift { get; } = new double[dimension];

    /// <summary>The inverse of a user's covariance, which is refused by name unless it is positive definite and of this size.</summary>
    public static double[] Precision(Mat covariance, int dimension, string name)
    {
        double[] lower = Factor(covariance, dimension, name), inverse = new double[lower.Length];
        PositiveDefinite.ScaledInverse(lower, dimension, 1, inverse);
        return inverse;
    }

    /// <summary>The Cholesky factor of a user's covariance, with the same checks.</summary>
    public static double[] Factor(Mat covariance, int dimension, string name) => covariance.Rows == dimension
        ? Cholesky.Factor(covariance, name)
        : throw new ArgumentException(Text.Invariant($"{name} is {covariance.Rows} x {covariance.Columns}, but {dimension} x {dimension} is needed."), name);

    public static ReadOnlySpan<double> Finite(ReadOnlySpan<double> values, string name)
    {
        for (int i = 0; i < values.Length; i++)
        {
            if (!double.IsFinite(values[i]))
            {
                Require.Fail(Text.Invariant($"Element {i} of {name}"), "finite", values[i]);
            }
        }

        return values;
    }

    /// <summary>Multiplies by a normal density with this precision and centre, raised to a power.</summary>
    public void Add(ReadOnlySpan<double> precision, ReadOnlySpan<double> centre, double power)
    {
        Dense.AddScaled(power, precision[..Matrix.Length], Matrix);
        for (int i = 0; i < dimension; i++)
        {
            Shift[i] += power * Dense.Dot(precision.Slice(i * dimension, dimension), centre);
        }
    }

    /// <summary>inv(P) h. Call it once, when all has been added.</summary>
    public double[] Mean()
    {
        if (!Cholesky.TryFactor(Matrix, dimension, Matrix))
        {
            const string Advice = "Rescale the data, or use a narrower prior.";
            throw new ArgumentException($"The precision of the conditional is not positive definite in double precision. {Advice}");
        }

        PositiveDefinite.Solve(Matrix, Shift);
        return Shift;
    }

    public double[] Draw(Rng rng) => DrawAround(Mean(), 1, rng);

    /// <summary>A draw with the covariance scale^2 inv(P), after <see cref="Mean"/> has been called.</summary>
    public double[] DrawAround(double[] mean, double scale, Rng rng)
    {
        double[] x = new double[dimension];
        rng.FillNormal(x);
        Cholesky.SolveTransposed(Matrix, x);
        for (int i = 0; i < x.Length; i++)
        {
            x[i] = mean[i] + scale * x[i];
        }

        return x;
    }
}
