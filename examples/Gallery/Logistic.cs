using MathNet.Numerics.LinearAlgebra;
using Mcmc;

namespace Gallery;

/// <summary>Logistic regression of one column of a CSV file on all the others, with an intercept and flat priors.</summary>
internal static class Logistic
{
    public static void Run(string[] args, TextWriter output)
    {
        (string path, string response) = args switch
        {
            [var file, "--response", var column] => (file, column),
            ["--response", var column, var file] => (file, column),
            _ => throw new ArgumentException("Usage: logistic FILE.csv --response COLUMN"),
        };

        (KernelReport report, Summary summary) = Fit(Table.Read(path), response);
        output.WriteLine($"{report}\n\n{summary}");
    }

    public static (KernelReport Report, Summary Summary) Fit(Table table, string response)
    {
        double[] y = table[response];
        string[] predictors = [.. table.ColumnNames.Where((_, i) => i != table.IndexOf(response))];
        Mat x = table.Matrix(predictors);
        RequireBothOutcomes(y, response);
        RequireFinite(x, predictors);
        RequireIndependent(x, predictors);

        var design = new DesignMatrix(x, intercept: true);
        Target<Vec<double>> posterior = Target.Of((beta, gradient) =>
            IsFinite(beta) ? LogDensities.LogisticRegression(y, design, beta, gradient) : double.NegativeInfinity);
        Transition<Vec<double>> kernel = Kernel.Nuts().Then(Kernel.VectorRandomWalk());
        Trace<Vec<double>> trace = Sampler.Run(posterior, kernel, Vec.Init(design.Columns, _ => 0.0), new RunOptions { Seed = 1 });

        // No likelihood is above 1/2 unless every row is on its own side of the boundary.
        if (trace.Last.Any(beta => posterior.LogDensity(beta) > Math.Log(0.5)))
        {
            throw new ArgumentException($"The other columns predict {response} perfectly, so with flat priors there is no posterior. Leave out the column that gives it away.");
        }

        string[] names = ["(intercept)", .. predictors];
        Summary named = Summary.Of(names.Zip(trace.ColumnNames, (name, column) => KeyValuePair.Create(name, trace.Column(column))));
        return (trace.Report, named);
    }

    private static bool IsFinite(ReadOnlySpan<double> beta) => System.Numerics.Tensors.TensorPrimitives.IsFiniteAll(beta);

    private static void RequireBothOutcomes(double[] y, string response)
    {
        int row = Array.FindIndex(y, value => value is not (0 or 1));
        if (row >= 0 || y.Distinct().Count() < 2)
        {
            throw new ArgumentException($"The response {response} must hold both 0 and 1 and nothing else" + (row >= 0 ? $", but data row {row + 1} has {y[row]}." : "."));
        }
    }

    private static void RequireFinite(Mat x, string[] names)
    {
        if (Array.FindIndex(x.Span.ToArray(), value => !double.IsFinite(value)) is >= 0 and int at)
        {
            throw new ArgumentException($"The column {names[at % x.Columns]} has {x.Span[at]} in data row {at / x.Columns + 1}. Fill in a number, or delete the row.");
        }
    }

    /// <summary>With flat priors, a predictor that the others determine has no posterior.</summary>
    private static void RequireIndependent(Mat x, string[] names)
    {
        var design = Matrix<double>.Build.Dense(Math.Max(x.Rows, x.Columns + 1), x.Columns + 1, (i, j) => i >= x.Rows ? 0 : j == 0 ? 1 : x[i, j - 1]);
        Matrix<double> r = design.QR().R;
        for (int j = 1; j < design.ColumnCount; j++)
        {
            if (!(Math.Abs(r[j, j]) > 1e-10 * design.Column(j).L2Norm()))
            {
                throw new ArgumentException($"The column {names[j - 1]} is constant, or follows from the columns before it. Leave it out.");
            }
        }
    }
}
