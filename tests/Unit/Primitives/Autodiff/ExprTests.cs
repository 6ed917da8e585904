using static Mcmc.Expr;

namespace Mcmc.Tests.Primitives;

public class ExprTests
{
    [Fact]
    public void Many_short_gathers_from_one_array_are_put_back_together()
    {
        const int Size = 60;
        Expr x = Expr.Input(Shape.Matrix(Size, Size));
        Expr gradient = Adjoints.Gradient(Enumerable.Range(0, Size).Aggregate((Expr)0, (sum, j) => sum + j * Expr.Sum(Expr.Square(x.Column(j)))), x, 1);
        Assert.InRange(Graph.Order([gradient]).Sum(node => node.Size), 0, 10 * x.Size);
        Assert.Equal(Mat.Init(Size, Size, (i, j) => 2.0 * j * (i - j)).Span, Graph.Substitute([gradient], [(x, Mat.Init(Size, Size, (i, j) => i - j))])[0].Values);
    }

    [Fact]
    public void A_matrix_of_one_element_goes_with_every_row() =>
        Assert.Equal([2.0, 4, 6], ExprFunction.Of(3, x => x[..1].Reshape(1, 1) * ((Expr)new double[] { 1, 2, 3 }).Reshape(3, 1)).Evaluate([2, 5, 7]));

    [Fact]
    public void Matrices_and_scans_that_are_NaN_in_a_branch_not_taken_leave_the_gradient_alone()
    {
        double[,] holed = { { 1, 2 }, { double.NaN, 1 } };
        double[] first = [1, 0], slopes = [2, double.NaN];
        Func<Expr, Expr>[] functions =
        [
            x => Expr.Where(first, Expr.Dot(holed, x), 0),
            x => Expr.Where(Vec.Init(50, i => i == 0 ? 1.0 : 0), Expr.Dot(Mat.Init(50, 2, (i, j) => holed[i % 2, j]), x), 0),
            x => Expr.Where(first, Expr.Dot(holed, x.Reshape(2, 1)).Column(0), 0),
            x => Expr.Where(first, Expr.Dot(x, Expr.Transpose(holed)), 0),
            x => Expr.Where(first, Expr.Scan(x[1], slopes, (h, a) => a * h + x[0])[1..], 0),
            x => Expr.Where(x[0] > 0, x[0] + 2 * x[1], Expr.Sum(Expr.SolveLower(Expr.Cholesky(Expr.Diagonal(-x)), x))),
            x => Expr.Where(x[0] > 0, x[0] + 2 * x[1], Expr.Custom(x, 1, (_, y) => y.Fill(double.NaN), (_, _, _, dx) => dx.Fill(double.NaN))),
        ];
        Assert.All(functions, function => Assert.Equal([1.0, 2], ExprFunction.Of(2, x => Expr.Sum(function(x))).Jacobian([3, 4]).Span));
    }

    [Fact]
    public void Roots_of_data_that_are_zero_have_a_gradient()
    {
        double[] doses = [0, 4];
        Slopes.AssertNear([-1.0], ExprFunction.Of(1, x => Expr.Sum(Expr.Sqrt(doses / x[0]))).Jacobian([1]).Span.ToArray());
        Slopes.AssertNear([-1.0, 2 * Math.Log(4)], ExprFunction.Of(2, x => Expr.Sum(Expr.Pow(doses / x[0], x[1]))).Jacobian([1, 0.5]).Span.ToArray());
    }

    [Fact]
    public void A_plain_loop_of_100_000_scalar_steps_works()
    {
        const int Steps = 100_000;
        var function = ExprFunction.Of(2, x => Enumerable.Range(0, Steps).Aggregate(x[0], (h, _) => h * x[1] + 1));
        double[] gradient = new double[2];
        Assert.Equal(Steps + 3, function.Gradient([3, 1], gradient));
        Assert.Equal([1, 3.0 * Steps + Steps * (Steps - 1.0) / 2], gradient);
    }

    [Fact]
    public void A_gradient_allocates_nothing()
    {
        int[] groups = [.. Enumerable.Range(0, 2000).Select(i => i % 4)];
        var function = ExprFunction.Of(4, x => Sum(Log1pExp(x[groups])) + Sum(Expr.Cholesky(Diagonal(Exp(x)))) + Sum(Scan(0, x, (h, v) => v * h + 1)) + LogSumExp(Sin(x)));
        double[] x = [1, 2, 3, 4], gradient = new double[4];
        function.Gradient(x, gradient);
        long before = GC.GetAllocatedBytesForCurrentThread();
        function.Gradient(x, gradient);
        Assert.Equal(before, GC.GetAllocatedBytesForCurrentThread());
    }

    [Fact]
    public void The_jacobian_of_polar_coordinates() => Slopes.AssertNear(
        [Math.Cos(0.5), -2 * Math.Sin(0.5), Math.Sin(0.5), 2 * Math.Cos(0.5)],
        ExprFunction.Of(2, x => x[0] * Concat(Cos(x[1]), Sin(x[1]))).Jacobian([2, 0.5]).Span.ToArray());

    [Fact]
    public void Data_and_repeated_subexpressions_are_computed_once()
    {
        int calls = 0;
        Expr counted = Map(new double[] { 1, 2, 3 }, x => ++calls * x, _ => 0);
        var function = ExprFunction.Of(1, x => Sum(counted * x[0]));
        Assert.Equal([14, 28], new[] { function.Evaluate([1])[0], function.Evaluate([2])[0] });
        Assert.Equal(3, calls);

        Expr input = Input(Shape.Scalar);
        Assert.Single(Compiler.Compile([], [input], [Exp(input + 1) / Exp(input + 1)]).Instructions, instruction => instruction.Code == Code.Exp);
    }

    [Fact]
    public void A_long_chain_of_passes_keeps_only_strips_of_its_temporaries()
    {
        double[] data = [.. Vec.Init(200_000, i => Math.Sin(i))];
        Expr x = Input(Shape.Vector(2)), total = Sum(Log1pExp(x[0] + Exp(x[1] * data)));
        Assert.InRange(Compiler.Compile([], [x], [total, Adjoints.Gradient(total, x, 1)]).WorkspaceLength, 1, 8 * Call.StripLength);
    }

    [Theory]
    [InlineData(1e-300, 1e-300, -1381.5510557964276)]
    [InlineData(1e300, 1e300, 1381.5510557964276)]
    [InlineData(5e-324, 1, -744.4400719213812)]
    [InlineData(0, 2, double.NegativeInfinity)]
    [InlineData(-1, -1, double.NaN)]
    public void A_sum_of_logs_is_right_where_the_product_is_not(double a, double b, double expected) =>
        Assert.Equal(expected, ExprFunction.Of(9, x => Sum(Log(x))).Evaluate([a, 1, 1, 1, b, 1, 1, 1, 1])[0], 1e-10);

    [Theory]
    [InlineData(double.NegativeInfinity, -2000, -2000)]
    [InlineData(3000, -3000, 3000)]
    [InlineData(double.NegativeInfinity, double.NegativeInfinity, double.NegativeInfinity)]
    [InlineData(double.NaN, 1, double.NaN)]
    [InlineData(1, double.NaN, double.NaN)]
    public void Adding_logs_at_the_extremes(double a, double b, double expected)
    {
        var function = ExprFunction.Of(4, x => Concat(Sum(LogAddExp(x[..2], x[2..])), Sum(LogAddExp(x[..2], x[2..], double.NegativeInfinity)), 2 * LogAddExp(x[..2], x[2..])[0]));
        Assert.All(function.Evaluate([a, a, b, b]), actual => Assert.Equal(2 * expected, actual));
    }

    [Fact]
    public void A_matrix_that_is_not_positive_definite_gives_NaN() => Assert.All(
        ExprFunction.Of(4, x => Concat(Expr.Cholesky(x.Reshape(2, 2)), GaussianForm.Of(x[..2], x.Reshape(2, 2)))).Evaluate([-1, 0, 0, -1]), y => Assert.True(double.IsNaN(y)));

    [Fact]
    public void Threads_share_a_function()
    {
        var function = ExprFunction.Of(1, x => Sum(x[0] * Vec.Init(3000, _ => 1.0) * x[0]));
        Parallel.For(0, 2000, i => Assert.Equal(3000.0 * i * i, function.Evaluate([i])[0]));
    }

    [Fact]
    public void Bad_input_is_refused_with_its_shape_or_index()
    {
        static void Refused(string words, Func<Expr, Expr> function) =>
            Assert.Contains(words, Assert.ThrowsAny<ArgumentException>(() => ExprFunction.Of(3, function).Evaluate([1, 2, 3])).Message, StringComparison.Ordinal);

        Refused("a vector of 3 and a vector of 2", x => x + new double[2]);
        Refused("index is 3", x => x[3]);
        Refused("indices[1] is 3", x => x[[0, 3]]);
        Refused("a 3 x 2 matrix by a vector of 3", x => Dot(new double[3, 2], x));
        Refused("square matrix", Expr.Cholesky);
        Refused("A slice of 2 from index 2", x => x.Slice(2, 2));
        Refused("must give a number", x => Scan(0, x, (h, _) => h * x));
        Refused("outside the model, function or scan step", x => x + Input(Shape.Scalar));
    }
}
