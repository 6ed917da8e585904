using System.Text.Json;
using Gallery;

namespace Mcmc.Tests;

public sealed class GalleryTests : IDisposable
{
    private readonly string _file = Path.GetTempFileName();

    public void Dispose() => File.Delete(_file);

    [Fact]
    public void The_default_example_prints_the_tree_and_the_summary()
    {
        (int status, string output, _) = Run();
        Assert.Equal(0, status);
        Assert.All(["Gibbs(Lambda)", "RandomWalk", "acceptance", "Lambda[9]"], part => Assert.Contains(part, output));
    }

    [Fact]
    public void List_names_every_example()
    {
        Assert.Equal(Examples.All.Select(example => example.Name), Run("list").Output.Split('\n', StringSplitOptions.RemoveEmptyEntries).Select(line => line.Split(' ')[0]));
        Assert.Equal(2, Run("nothing").Status);
    }

    [SharedFact]
    public void Pumps_agrees_with_its_reference() => AssertAgrees("pumps", Pumps.Sample().Summary());

    [SharedFact]
    public void Logistic_agrees_with_the_wells_reference() =>
        AssertAgrees("wells", Logistic.Fit(Table.Read(Shared.PathOf("posteriors", "wells", "wells.csv")), "switched").Summary);

    [Fact]
    public void Logistic_copes_with_a_predictor_far_from_the_unit_scale()
    {
        // Two groups with 10 and 30 successes in 40. Under flat priors each log odds has the mean digamma(successes) - digamma(failures).
        File.WriteAllLines(_file, ["year,won", .. Enumerable.Range(0, 80).Select(i => i < 40 ? $"2000,{(i < 10 ? 1 : 0)}" : $"2010,{(i < 70 ? 1 : 0)}")]);
        ColumnSummary slope = Logistic.Fit(Table.Read(_file), "won").Summary["year"];
        MonteCarlo.AssertClose(2 * (Special.Digamma(30) - Special.Digamma(10)) / 10, slope.Mean, slope.McseMean);
        Assert.True(slope.EssBulk > 400);
    }

    [Theory]
    [InlineData("x,y\n1,0\n2,2\n", "data row 2 has 2")]
    [InlineData("x,y\n1,1\n2,1\n", "both 0 and 1")]
    [InlineData("x,z\n1,0\n2,1\n", "'y'")]
    [InlineData("x,y\n1,0\n,1\n", "'x'")]
    [InlineData("x,z,y\n1,1,0\n2,NaN,1\n", "z has NaN in data row 2")]
    [InlineData("x,twice,y\n1,2,0\n2,4,1\n3,6,0\n4,8,1\n", "column twice")]
    [InlineData("x,y\n1,0\n2,0\n3,1\n4,1\n", "perfectly")]
    public void Logistic_refuses_data_that_it_cannot_fit(string csv, string message)
    {
        File.WriteAllText(_file, csv);
        (int status, _, string error) = Run("logistic", _file, "--response", "y");
        Assert.Equal(1, status);
        Assert.Contains(message, error);
    }

    private static (int Status, string Output, string Error) Run(params string[] args)
    {
        using StringWriter output = new(), error = new();
        return (Examples.Run(args, output, error), output.ToString(), error.ToString());
    }

    /// <summary>The reference lists its parameters in the order of the summary's rows.</summary>
    private static void AssertAgrees(string posterior, Summary summary)
    {
        using var reference = JsonDocument.Parse(File.ReadAllText(Shared.PathOf("posteriors", posterior, "reference.json")));
        JsonProperty[] parameters = [.. reference.RootElement.GetProperty("parameters").EnumerateObject()];
        Assert.Equal(parameters.Length, summary.Count);
        foreach ((JsonProperty expected, ColumnSummary actual) in parameters.Zip(summary))
        {
            double Figure(string name) => expected.Value.GetProperty(name).GetDouble();
            MonteCarlo.AssertClose(Figure("mean"), actual.Mean, double.Hypot(actual.McseMean, Figure("mcse_mean")), expected.Name, 2 * summary.Count);
            MonteCarlo.AssertClose(Figure("sd"), actual.Sd, double.Hypot(actual.McseSd, Figure("mcse_sd")), $"sd of {expected.Name}", 2 * summary.Count);
        }
    }
}
