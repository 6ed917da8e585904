using System.Reflection;
using Mcmc.Testing;

namespace Mcmc.Tests;

/// <summary>Every public distribution against the oracle's table, by every way that it can be computed. One that has no rows fails.</summary>
public class EdgeSweepTests
{
    private const double Tolerance = 1e-8, LeastSharedSd = 1e-150;
    private const int Lanes = 9;

    // Flat priors have no formula, and every other distribution is put in a mixture here. The two series have oracles in tests/Unit.
    private static readonly string[] WithoutRows =
        [nameof(Dist.Flat), nameof(Dist.HalfFlat), nameof(Dist.Mixture), nameof(Dist.HiddenMarkov), nameof(Dist.StateSpace)];

    private readonly List<string> _faults = [];

    private delegate double Of1(Operand x, Operand a);

    private delegate double Of2(Operand x, Operand a, Operand b);

    private delegate double Of3(Operand x, Operand a, Operand b, Operand c);

    public static TheoryData<string> Names => [.. OracleRow.Table.Select(rows => rows.Key)];

    public static TheoryData<string> Families => [.. OracleRow.Table.Where(rows => rows.First().Distribution is Univariate).Select(rows => rows.Key)];

    [Fact]
    public void Every_distribution_has_rows()
    {
        IEnumerable<string> all = typeof(Dist).GetMethods(BindingFlags.Public | BindingFlags.Static).Select(method => method.Name);
        string[] missing = [.. all.Except(OracleRow.Table.Select(rows => rows.Key.Split(' ')[0])).Except(WithoutRows)];
        Assert.True(missing.Length == 0, $"Add {string.Join(", ", missing)} to tests/Properties/Distributions/Oracle, and run table.py.");
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void Densities_and_slopes_match_the_oracle(string name)
    {
        foreach ((OracleRow row, ExprFunction compiled) in Compiled(name, (distribution, x) => distribution.LogDensity(x)))
        {
            double[] slopes = new double[compiled.InputLength];
            Near(row, "the density of constants", row.LogDensity, row.Distribution.LogDensity(row.X).Values[0]);
            Near(row, "the compiled density", row.LogDensity, compiled.Gradient(row.Numbers, slopes));
            Near(row, "a mixture with itself", row.LogDensity, Dist.Mixture(0.3, row.Distribution, row.Distribution).LogDensity(row.X).Values[0]);
            Near(row, "the sum on spans", row.LogDensity, OnSpans(row) ?? row.LogDensity);
            foreach ((int i, (double slope, double allowed)) in row.Slopes.Index())
            {
                Near(row, $"slope {i}", slope, slopes[i], allowed);
            }

            if (double.IsFinite(row.LogDensity) && !(name is nameof(Dist.Normal) or nameof(Dist.HalfNormal) && row.Numbers[^2] < LeastSharedSd))
            {
                double byRounding = row.Slopes is [.., (var byX, _)] && double.IsFinite(byX) ? Math.Abs(byX) * Rounding(row) : 0;
                Near(row, "the likelihood", row.LogDensity, Likelihood(row), Tolerance * Math.Max(1, Math.Abs(row.LogDensity)) + byRounding);
            }
        }

        AssertNoFault();
    }

    [Theory]
    [MemberData(nameof(Families))]
    public void Tails_truncations_and_censoring_match_the_oracle(string name)
    {
        Expr Tails(Dist whole, Expr x) => Expr.Concat(((Univariate)whole).LogProbability(x, tail: false), ((Univariate)whole).LogProbability(x, tail: true));
        OracleRow? before = null;
        foreach ((OracleRow row, ExprFunction compiled) in Compiled(name, Tails))
        {
            Vec<double> tails = compiled.Evaluate(row.Numbers);
            Near(row, "the log CDF", row.LogCdf, tails[0], Allowed(row, row.LogCdf));
            Near(row, "the log tail", row.LogTail, tails[1], Allowed(row, row.LogTail));
            if (double.IsFinite(row.LogDensity + row.LogCdf + row.LogTail))
            {
                CheckBounded(row, before?.Member == row.Member ? before : null);
                before = row;
            }
        }

        AssertNoFault();
    }

    [Theory]
    [MemberData(nameof(Families))]
    public void The_parts_of_each_family_agree(string name)
    {
        // The family of an ordinal distribution leaves the order of its cuts to the method that makes it.
        OracleRow plainest = OracleRow.Table[name].MinBy(row => row.Numbers.Length)!;
        Laws.Distribution(((Univariate)plainest.Distribution).Family).ThrowIfFailed();
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void Draws_are_in_the_support(string name)
    {
        var rng = new Rng(1);
        foreach (OracleRow row in OracleRow.Table[name].DistinctBy(row => row.Member))
        {
            Dist distribution = row.Distribution;
            Expr draw = distribution.Draw(distribution.Shape);
            var machine = new Machine(Compiler.Compile([], [], [draw]));
            for (int i = 0; i < 30; i++)
            {
                machine.Run(rng);
                var x = Expr.Constant(machine.Output(0), draw.Shape);
                bool overflows = x.Values.ToArray().Any(value => Math.Abs(value) > 1e300);
                bool isPossible = !x.Values.Contains(double.NaN) && (overflows || !distribution.Support.Outside(x).Values.ContainsAnyExcept(0));
                Assert.True(isPossible, $"{row.Member} drew {Vec.Of(x.Values)}.");
            }
        }
    }

    /// <summary>Each row with a function of all its numbers, which rows of one shape share.</summary>
    private static IEnumerable<(OracleRow Row, ExprFunction Function)> Compiled(string name, Func<Dist, Expr, Expr> formula) =>
        from row in OracleRow.Table[name]
        group row by row.Numbers.Length into rows
        let function = ExprFunction.Of(rows.Key, numbers => rows.First().Split(numbers) is var (arguments, x) ? formula(rows.First().Make(arguments), x) : 0)
        from row in rows
        select (row, function);

    /// <summary>The method of <see cref="LogDensities"/> that has the same name, on enough copies of x to fill the lanes.</summary>
    private static double? OnSpans(OracleRow row)
    {
        double[] p = row.Numbers, x = [.. Enumerable.Repeat(p[^1], Lanes)];
        MethodInfo? method = typeof(LogDensities).GetMethod(row.Name, [.. p.Select(_ => typeof(Operand))]);
        Mat Matrix(Expr square) => new(square.Length, square.Length, square.Values);
        return (row.Name, row.Arguments) switch
        {
            (nameof(Dist.Dirichlet), [var a]) => LogDensities.Dirichlet(row.X.Values, a.Values),
            (nameof(Dist.Categorical), [var weights]) => LogDensities.Categorical(p[^1], weights.Values),
            (nameof(Dist.CategoricalLog), [var logs]) => LogDensities.CategoricalLog(p[^1], logs.Values),
            (nameof(Dist.MultivariateNormal), [var mean, var scale]) => LogDensities.MultivariateNormal(row.X.Values, mean.Values, Matrix(scale)),
            (nameof(Dist.Wishart), [_, var scale]) => LogDensities.Wishart(Matrix(row.X), p[0], Matrix(scale)),
            (nameof(Dist.InverseWishart), [_, var scale]) => LogDensities.InverseWishart(Matrix(row.X), p[0], Matrix(scale)),
            (_, [_]) => method?.CreateDelegate<Of1>()(x, p[0]) / Lanes,
            (_, [_, _]) => method?.CreateDelegate<Of2>()(x, p[0], p[1]) / Lanes,
            _ => method?.CreateDelegate<Of3>()(x, p[0], p[1], p[2]) / Lanes,
        };
    }

    /// <summary>With the arguments unknown and x as data, which is where a family takes its short cuts.</summary>
    private static double Likelihood(OracleRow row)
    {
        Expr data = row.X.IsScalar ? row.X.Fill(Mcmc.Shape.Vector(Lanes)) : row.X;
        var likelihood = ExprFunction.Of(row.Numbers.Length, numbers =>
        {
            Dist distribution = row.Make(row.Split(numbers).Arguments);
            return Expr.Sum(distribution.Shortcut(data, new()) ?? distribution.Density(data));
        });
        return likelihood.Evaluate(row.Numbers)[0] / (row.X.IsScalar ? Lanes : 1);
    }

    /// <summary>Two units in the last place of x. No formula that divides or takes a log of it can promise more.</summary>
    private static double Rounding(OracleRow row) => row.Distribution.Support.IsDiscrete ? 0 : 4.4e-16 * Math.Abs(row.Numbers[^1]);

    /// <summary>The relative error that is promised, and what the rounding of x moves a log tail, up to a millionth of it.</summary>
    private static double Allowed(OracleRow row, double logTail) =>
        Tolerance * Math.Abs(logTail) + 1e-300 + double.MinNumber(Rounding(row) * Math.Exp(row.LogDensity - logTail), 1e-6 * Math.Abs(logTail));

    private static double LogFrom(OracleRow row) => row.Distribution.Support.IsDiscrete ? Special.LogAddExp(row.LogTail, row.LogDensity) : row.LogTail;

    private void CheckBounded(OracleRow row, OracleRow? lower)
    {
        Dist whole = row.Distribution;
        void Check(string what, Dist bounded, double density, double logMass) =>
            Near(row, what, density - logMass, bounded.LogDensity(row.X).Values[0], Tolerance * (1 + Math.Abs(density) + Math.Abs(logMass)));
        Check("censoring below", whole.Censored(lower: row.X), row.LogCdf, 0);
        Check("censoring above", whole.Censored(upper: row.X), LogFrom(row), 0);
        Check("truncation below", whole.Truncated(lower: row.X), row.LogDensity, LogFrom(row));
        Check("truncation above", whole.Truncated(upper: row.X), row.LogDensity, row.LogCdf);

        // The table's eleven digits give the mass between two rows if they are not too close. A count's lower row is left out of it.
        (double larger, double smaller) = lower is null ? (0, 0) : row.LogCdf < lower.LogTail ? (row.LogCdf, lower.LogCdf) : (lower.LogTail, row.LogTail);
        if (larger - smaller > 0.05 * (1 - larger))
        {
            Expr least = lower!.X + (whole.Support.IsDiscrete ? 1 : 0);
            Check("truncation on both sides", whole.Truncated(least, row.X), row.LogDensity, larger + Tail.LogComplement(smaller - larger));
        }
    }

    private void Near(OracleRow row, string what, double expected, double actual, double? allowed = null)
    {
        allowed ??= Tolerance * Math.Max(1, Math.Abs(expected));
        if (!(double.IsNaN(expected) || expected == actual || (double.IsFinite(expected) && Math.Abs(expected - actual) <= allowed)))
        {
            _faults.Add(FormattableString.Invariant($"{row}: {what} is {actual}, not {expected}."));
        }
    }

    private void AssertNoFault() => Assert.True(_faults.Count == 0, string.Join('\n', _faults));
}
