using MathNet.Numerics.LinearAlgebra;
using Mcmc.Tests.Primitives;
using static Mcmc.Expr;

namespace Mcmc.Tests;

/// <summary>Against the joint normal of all states and data, written out as one matrix.</summary>
public class StateSpaceTests
{
    private const int Times = 6;

    public static TheoryData<int, int, bool> Sizes =>
        new() { { 1, 1, false }, { 1, 1, true }, { 2, 1, true }, { 1, 3, false }, { 3, 2, true }, { 6, 5, false } };

    [Theory]
    [MemberData(nameof(Sizes))]
    public void The_likelihood_and_its_gradient_are_those_of_the_joint_normal(int size, int width, bool varies) => OperationTests.ForEach([5], (n, rng) =>
    {
        double[] y = DataWithGaps(width, rng);
        double Plain(double[] x)
        {
            (Vector<double> mean, Matrix<double> covariance) = new Parts(x, size, width, varies).Joint();
            Matrix<double> pick = Seen(y, size);
            Vector<double> residual = Vector<double>.Build.DenseOfEnumerable(y.Where(double.IsFinite)) - pick * mean;
            var factor = (pick * covariance * pick.Transpose()).Cholesky();
            return -0.5 * (residual * factor.Solve(residual) + factor.DeterminantLn) - residual.Count * Lanes.LogRootTwoPi;
        }

        OperationTests.Check(n, x => new Parts(x, size, width, varies).Dist.LogDensity(Shaped(y, width)), x => [Plain(x)], rng);
    });

    [Theory]
    [InlineData(1, 1, false)]
    [InlineData(3, 2, true)]
    public void States_given_the_data_and_new_data_have_their_means_and_covariances(int size, int width, bool varies)
    {
        var parts = new Parts(new[] { 0.7, 0.4, 0.5, 0.8, 0.3 }, size, width, varies);
        double[] y = DataWithGaps(width, new Rng(1));
        Model model = Model.Define(m =>
        {
            m.Sample("unused", Dist.Normal(0, 1));
            m.ObserveWithGaps("y", parts.Dist, Shaped(y, width));
        });
        Trace<ModelPoint> fit = model.Sample(new RunOptions { Chains = 1, Warmup = 20, Draws = 4000 });
        (Vector<double> mean, Matrix<double> covariance) = parts.Joint();
        AssertMoments(model.Predict(fit), mean, covariance, first: Times * size);

        Matrix<double> pick = Seen(y, size), gain = covariance * pick.Transpose() * (pick * covariance * pick.Transpose()).Inverse();
        Vector<double> residual = Vector<double>.Build.DenseOfEnumerable(y.Where(double.IsFinite)) - pick * mean;
        AssertMoments(model.DrawStates(fit), mean + gain * residual, covariance - gain * pick * covariance, first: 0);
    }

    [Fact]
    public void Wrong_models_are_refused_by_name()
    {
        Dist unit = Dist.Normal(0, 1);
        static void Refused(Dist series, params string[] words) => Blocks.Refused(m => m.Observe("flow", series, new double[5]), ["'flow'", .. words]);
        Refused(Dist.StateSpace(unit, Mat.Identity(2), unit, new double[3], unit), "observation", "1 x 2", "a vector of 3");
        Refused(Dist.StateSpace(unit, 1, Dist.Normal(0, new double[5]), 1, unit), "the sd of stateNoise", "4 x 1");
        Refused(Dist.StateSpace(unit, 1, unit, 1, Dist.Cauchy(0, 1)), "noise", "Cauchy");
        Refused(Dist.StateSpace(Dist.HalfNormal(1), 1, unit, 1, unit), "initial", "HalfNormal");
        Refused(Dist.StateSpace(unit, 1, unit, 1, Dist.Normal(0, -1)), "sd of noise", "-1");
        Dist indefinite = Dist.MultivariateNormal(0, new double[,] { { 1, 2 }, { 2, 1 } });
        Refused(Dist.StateSpace(unit, Mat.Identity(2), indefinite, new double[2], unit), "positive definite");
        Model plain = Model.Define(m => m.Sample("a", unit));
        Blocks.Refused<InvalidOperationException>(() => plain.DrawStates(plain.Sample(new RunOptions { Warmup = 0, Draws = 1 })), "no hidden states");
    }

    private static void AssertMoments(Draws draws, Vector<double> mean, Matrix<double> covariance, int first)
    {
        double[][] centred = [.. draws.ColumnNames.Select((name, i) => draws.Column(name)[0].Select(x => x - mean[first + i]).ToArray())];
        int comparisons = centred.Length * (centred.Length + 3) / 2;
        for (int i = 0; i < centred.Length; i++)
        {
            MonteCarlo.AssertMean(0, centred[i], draws.ColumnNames[i], comparisons);
            for (int j = 0; j <= i; j++)
            {
                MonteCarlo.AssertMean(covariance[first + i, first + j], centred[i].Zip(centred[j], (a, b) => a * b), "covariance", comparisons);
            }
        }
    }

    /// <summary>One time is all gap, and so are some other elements.</summary>
    private static double[] DataWithGaps(int width, Rng rng) => [.. Vec.Init(Times * width, k => k / width == 2 || k % 7 == 0 ? double.NaN : rng.Normal())];

    private static Expr Shaped(double[] y, int width) => width == 1 ? y : new Mat(Times, width, y);

    private static Matrix<double> Seen(double[] y, int size)
    {
        int[] places = [.. Enumerable.Range(0, y.Length).Where(k => double.IsFinite(y[k]))];
        return Matrix<double>.Build.Dense(places.Length, Times * size + y.Length, (i, j) => j == Times * size + places[i] ? 1 : 0);
    }

    /// <summary>A model made of five numbers. Where the state has several elements, one has no noise of its own.</summary>
    private sealed record Parts(Expr X, int Size, int Width, bool Varies)
    {
        public Dist Dist => Dist.StateSpace(
            Dist.Normal(X[4], 2 * X[3]),
            Varies ? Transitions : Transitions.Reshape(Size, Size),
            Dist.Normal(Varies ? Drifts : Drifts[0], Varies ? Sds : Sds[0]),
            Varies ? Observations : Observations.Reshape(Width, Size),
            Dist.MultivariateNormal(Offsets, NoiseCovariance));

        private Expr Transitions => X[0] * Cells(Times - 1, Size * Size, 1) / Math.Sqrt(Size);

        private Expr Drifts => X[4] * Cells(Times - 1, Size, 2);

        private Expr Sds => X[1] * Square(Cells(Times - 1, Size, 3)) * Vec.Init(Size, i => i == 1 ? 0.0 : 1);

        private Expr Observations => X[2] + Cells(Times, Width * Size, 4);

        private Expr Offsets => X[0] * Mat.Init(Times, Width, (t, j) => t - j);

        private Expr NoiseCovariance => X[3] * Mat.Identity(Width) + X[1];

        /// <summary>The states and then the data, as a linear map of standard normals.</summary>
        public (Vector<double> Mean, Matrix<double> Covariance) Joint()
        {
            int all = Times * (Size + Width);
            Matrix<double> map = Matrix<double>.Build.Dense(all, all + 1), x = Matrix<double>.Build.Dense(Size, all + 1);
            Matrix<double> At(Expr rows, int t, int height) =>
                Matrix<double>.Build.DenseOfRowMajor(height, rows.Columns / height, rows[Math.Min(t, rows.Length - 1)].Values.ToArray());
            for (int t = 0; t < Times; t++)
            {
                x = t == 0 ? x : At(Transitions, t - 1, Size) * x;
                for (int i = 0; i < Size; i++)
                {
                    x[i, t * Size + i] = t == 0 ? 2 * X.Values[3] : At(Sds, t - 1, Size)[i, 0];
                    x[i, all] += t == 0 ? X.Values[4] : At(Drifts, t - 1, Size)[i, 0];
                }

                Matrix<double> y = At(Observations, t, Width) * x;
                y.SetSubMatrix(0, Times * Size + t * Width, At(NoiseCovariance.Reshape(1, Width * Width), 0, Width).Cholesky().Factor);
                y.SetColumn(all, y.Column(all) + At(Offsets, t, Width).Column(0));
                map.SetSubMatrix(t * Size, 0, x);
                map.SetSubMatrix(Times * Size + t * Width, 0, y);
            }

            return (map.Column(all), map.RemoveColumn(all).TransposeAndMultiply(map.RemoveColumn(all)));
        }

        private Expr Cells(int rows, int columns, int seed) => Mat.Init(Varies ? rows : 1, columns, (t, k) => Math.Sin(seed + 3 * t + 7 * k * k));
    }
}
