namespace Mcmc;

/// <summary>A pure function of a matrix, computed again only when the matrix changes. Chains may share it.</summary>
internal sealed class MatrixMemo(Func<Mat, double[]> function)
{
    private volatile Tuple<Mat, double[]>? _last;

    public ReadOnlySpan<double> Of(Mat matrix)
    {
        Tuple<Mat, double[]>? last = _last;
        if (last is null || last.Item1 != matrix)
        {
            _last = last = new(matrix, function(matrix));
        }

        return last.Item2;
    }
}
