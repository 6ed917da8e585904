using static Mcmc.Expr;

namespace Mcmc.Tests.Primitives;

/// <summary>Emitted code and shared loops must give the very bits of the interpreter on one thread, or draws would depend on timing.</summary>
public class StraightCodeTests
{
    [Fact]
    public void Random_expressions_have_the_same_bits_compiled_and_interpreted()
    {
        for (int seed = 0; seed < 60; seed++)
        {
            int n = RandomExpressions.Lengths[seed % RandomExpressions.Lengths.Length], shape = seed;
            Dual[] at = [.. Enumerable.Repeat(new Dual(0.5, 1), n + 3)];
            AssertSameBits(at.Length, x => RandomSum(new(new Rng(shape), new Twin(x, at, "x")), n), new Rng(seed, 1));
        }
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_large_likelihood_has_the_same_bits_on_any_number_of_threads(bool isSorted)
    {
        const int Rows = 100_003, Groups = 50;
        var rng = new Rng(1);
        int[] group = [.. Vec.Init(Rows, i => isSorted ? i * Groups / Rows : rng.Integer(Groups))];
        Mat design = Mat.Init(Rows, 3, (_, _) => rng.Normal());
        double[] y = [.. Vec.Init(Rows, _ => (double)rng.Integer(2))], x = [.. Vec.Init(Groups + 3, _ => rng.Uniform(-1, 1))];
        Expr Likelihood(Expr at)
        {
            Expr eta = Dot(design, at[Groups..]) + at[group];
            return LogisticLikelihood.Of(y, eta) + Sum(Log(1 + Square(eta - y))) + Sum(LogAddExp(eta, -eta));
        }

        var function = ExprFunction.Of(x.Length, Likelihood);
        double[] Run(int spareCores)
        {
            SharedLoop.SpareCores = spareCores;
            double[] result = new double[x.Length + 1];
            result[^1] = function.Gradient(x, result.AsSpan(..^1));
            SharedLoop.SpareCores = 0;
            return result;
        }

        double[] alone = Run(0);
        Assert.All([1, 2, 5], spareCores => Assert.Equal(alone, Run(spareCores)));
        Slopes.AssertNear(Likelihood(x).Values[0], alone[^1]);
        Slopes.AssertGradient(at => function.Evaluate(at)[0], x, alone[..^1], rng);
        Expr input = Input(Shape.Vector(x.Length));
        Assert.Contains(Compiler.Compile([], [input], [Likelihood(input)]).Loops, loop => loop.Segments > 1);
    }

    internal static void AssertSameBits(int length, Func<Expr, Expr> function, Rng rng)
    {
        double[] x = [.. Vec.Init(length, _ => rng.Uniform(0.1, 0.9))];
        double[] Run(bool isCompiled)
        {
            StraightCode.Force(isCompiled);
            try
            {
                double[] result = new double[length + 1];
                result[^1] = ExprFunction.Of(length, function).Gradient(x, result.AsSpan(..^1));
                return result;
            }
            finally
            {
                StraightCode.Force(null);
            }
        }

        Assert.Equal(Run(isCompiled: false), Run(isCompiled: true));
    }

    private static Expr RandomSum(RandomExpressions random, int n) =>
        (random.Vector(n, 4).Sum() + random.Matrix(n, 2, 2).Sum() * random.Scalar(3) + (random.Vector(n, 3) * random.Data(n)).Sum()).Expr;
}
