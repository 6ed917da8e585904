namespace Mcmc;

public sealed partial class Rng
{
    /// <summary>A multivariate normal draw. The covariance is factorised on each call.</summary>
    /// <exception cref="ArgumentException">The covariance is not symmetric and positive definite, or the sizes differ.</exception>
    public Vec<double> MultivariateNormal(ReadOnlySpan<double> mean, Mat covariance)
    {
        double[] lower = Cholesky.Factor(covariance, nameof(covariance));
        Require.Length(mean.Length, covariance.Rows, nameof(mean));
        for (int i = 0; i < mean.Length; i++)
        {
            if (!double.IsFinite(mean[i]))
            {
                FailElement(nameof(mean), i, "finite", mean[i]);
            }
        }

        double[] x = new double[mean.Length];
        FillNormal(x);
        Cholesky.Multiply(lower, x);
        for (int i = 0; i < x.Length; i++)
        {
            x[i] += mean[i];
        }

        return Vec.Own(x);
    }

    /// <summary>A Wishart draw, with mean degrees * scale. For a p x p scale, the degrees must be above p - 1.</summary>
    public Mat Wishart(double degrees, Mat scale)
    {
        double[] lower = Cholesky.Factor(scale, nameof(scale));
        int n = scale.Rows;
        double[] bartlett = BartlettFactor(degrees, n), root = new double[n * n];
        for (int i = 0; i < n; i++)
        {
            for (int k = 0; k <= i; k++)
            {
                for (int j = 0; j <= k; j++)
                {
                    root[i * n + j] += lower[i * n + k] * bartlett[k * n + j];
                }
            }
        }

        return TimesOwnTranspose(root, n);
    }

    /// <summary>An inverse Wishart draw, with mean scale / (degrees - p - 1). For a p x p scale, the degrees must be above p - 1.</summary>
    public Mat InverseWishart(double degrees, Mat scale)
    {
        // With scale = L L', the draw is L inv(A A') L', whose root L inv(A') needs triangular solves only.
        double[] root = Cholesky.Factor(scale, nameof(scale));
        int n = scale.Rows;
        double[] bartlett = BartlettFactor(degrees, n);
        for (int i = 0; i < n; i++)
        {
            Cholesky.Solve(bartlett, root.AsSpan(i * n, n));
        }

        return TimesOwnTranspose(root, n);
    }

    private static Mat TimesOwnTranspose(double[] root, int n) => Mat.Init(n, n, (i, j) =>
    {
        double sum = 0;
        for (int k = 0; k < n; k++)
        {
            sum += root[i * n + k] * root[j * n + k];
        }

        return sum;
    });

    /// <summary>The lower triangular A for which A A' is Wishart with the identity as its scale (Bartlett 1933).</summary>
    private double[] BartlettFactor(double degrees, int n)
    {
        if (!(degrees > n - 1 && degrees < double.PositiveInfinity))
        {
            Require.Fail(nameof(degrees), Text.Invariant($"finite and above {n - 1} for a {n} x {n} scale"), degrees);
        }

        double[] factor = new double[n * n];
        for (int i = 0; i < n; i++)
        {
            FillNormal(factor.AsSpan(i * n, i));
            factor[i * n + i] = Math.Sqrt(Gamma((degrees - i) / 2, 0.5));
        }

        return factor;
    }
}
