namespace Mcmc;

/// <summary>
/// The orthogonal matrix I - Images' Mirrors, a product of Householder reflections. Its first columns are some given axes,
/// and the others span the rest of the space at no further cost.
/// </summary>
internal sealed record Rotation(Mat Mirrors, Mat Images)
{
    public static readonly Rotation None = new(default, default);

    /// <summary>The number of axes that were given.</summary>
    public int Rank => Mirrors.Rows;

    /// <summary>The rotation whose first columns are these orthonormal padded rows, but for their signs.</summary>
    public static Rotation Onto(double[][] axes, int dimension)
    {
        double[][] mirrors = Padded.Zeros(axes.Length, dimension), images = Padded.Zeros(axes.Length, dimension);
        for (int k = 0; k < axes.Length; k++)
        {
            // The mirror exchanges the axis, as the rotation so far sees it, with coordinate k.
            double[] mirror = mirrors[k] = Multiply(images[..k], mirrors[..k], axes[k]);
            mirror[k] += Math.CopySign(1, mirror[k]);
            Padded.Scale(Math.Sqrt(2 / Padded.Dot(mirror, mirror)), mirror);
            images[k] = Multiply(mirrors[..k], images[..k], mirror);
        }

        return new(Mat.Init(axes.Length, dimension, (k, i) => mirrors[k][i]), Mat.Init(axes.Length, dimension, (k, i) => images[k][i]));
    }

    /// <summary>Rotates a padded vector.</summary>
    public double[] Apply(double[] vector) => Multiply(RowsOf(Mirrors), RowsOf(Images), vector);

    private static double[][] RowsOf(Mat matrix) => [.. Enumerable.Range(0, matrix.Rows).Select(k => Padded.Copy(matrix.Row(k)))];

    /// <summary>(I - left' right) vector.</summary>
    private static double[] Multiply(double[][] right, double[][] left, double[] vector)
    {
        double[] product = Padded.Copy(vector);
        for (int k = 0; k < right.Length; k++)
        {
            Padded.AddScaled(-Padded.Dot(right[k], vector), left[k], product);
        }

        return product;
    }
}
