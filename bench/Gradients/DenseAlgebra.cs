using System.Runtime.InteropServices;

namespace Mcmc.Benchmarks;

/// <summary>Our products, factors and solves beside those of OpenBLAS on one thread. Both sides copy their input first.</summary>
internal sealed unsafe class DenseAlgebra(string path)
{
    // The constants of CBLAS.
    private const int RowMajor = 101, Plain = 111, Lower = 122, NonUnit = 131, Left = 141;

    private readonly nint _library = NativeLibrary.Load(path);

    public void Compare()
    {
        ((delegate* unmanaged<int, void>)Export("openblas_set_num_threads"))(1);
        Console.WriteLine("| Work | n | Ours, ms | OpenBLAS, ms | Our speed, as a share | Ours, ps for each n^3 |");
        foreach (int n in new[] { 120, 300, 500, 700 })
        {
            double[] a = Mat.Init(n, n, (i, j) => 1.0 / (1 + Math.Abs(i - j)) + (i == j ? 1 : 0)).Span.ToArray(), work = new double[n * n];
            foreach ((string name, Func<Expr, Expr> ours, Action<nint, nint, int> theirs) in Cases())
            {
                var function = ExprFunction.Of(n * n, x => ours(x.Reshape(n, n))[n - 1, n - 1]);
                double mine = Timing.Least(() => function.Evaluate(a)), peer = Timing.Least(() =>
                {
                    a.CopyTo(work, 0);
                    fixed (double* source = a, result = work)
                    {
                        theirs((nint)source, (nint)result, n);
                    }
                });
                Console.WriteLine($"| {name} | {n} | {mine:G3} | {peer:G3} | {peer / mine:F2} | {1e9 * mine / n / n / n:G3} |");
            }
        }
    }

    private (string, Func<Expr, Expr>, Action<nint, nint, int>)[] Cases() =>
        [("product", x => Expr.Dot(x, x), Multiply), ("Cholesky", Expr.Cholesky, Factor), ("solve", x => Expr.SolveLower(x, x), Solve)];

    private void Multiply(nint a, nint result, int n) =>
        ((delegate* unmanaged<int, int, int, int, int, int, double, nint, int, nint, int, double, nint, int, void>)Export("cblas_dgemm"))(
            RowMajor, Plain, Plain, n, n, n, 1, a, n, a, n, 0, result, n);

    private void Factor(nint a, nint result, int n)
    {
        (byte triangle, int info) = ((byte)'L', 0);
        ((delegate* unmanaged<byte*, int*, nint, int*, int*, void>)Export("dpotrf_"))(&triangle, &n, result, &n, &info);
    }

    private void Solve(nint a, nint result, int n) =>
        ((delegate* unmanaged<int, int, int, int, int, int, int, double, nint, int, nint, int, void>)Export("cblas_dtrsm"))(
            RowMajor, Left, Lower, Plain, NonUnit, n, n, 1, a, n, result, n);

    private nint Export(string name) => NativeLibrary.GetExport(_library, name);
}
