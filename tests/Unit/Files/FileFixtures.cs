using System.Diagnostics;
using System.Globalization;

namespace Mcmc.Tests;

/// <summary>Draws with any names and numbers.</summary>
internal sealed class GivenDraws((string Name, double[][] Chains)[] columns, params (string Name, double[][] Chains)[] statistics) : Draws
{
    public static string[] AwkwardNames { get; } =
    [
        "Inner.Rate", "Inner_Rate", "=1+1", "-x", "@a", "a,b", "a\"b", "<b>x</b>", "two\nlines", "#", "", " ", "lp__", "energy", "in", "NA", "x.1",
        "X", "x", "x[0]", "μ", "\u2126", "\u03A9", "G[0].A", "G[0].B", "G[1].A", "G[1].B", "r[0][0]", "r[1][0]", "r[1][1]", "only[3]", "only[03]",
        "thin", "num_samples", "1", "1.5", "a[May]", "a[may]", "a[=SUM(A1)]", "a[x;=1+1]", "a[x\t@y]", "a[New York, NY]", "a[<5]", "a[>5]", "a[50%25]",
        "a[東京]", "a[fixed_param]", "a[x|y|z]", "'quoted'", ".chain", "chain", "x ", "a[Step size = 1]",
    ];

    private protected override IColumns Columns { get; } = new StoredColumns([.. columns.Select(column => column.Name)], i => columns[i].Chains);

    private protected override IColumns Statistics { get; } = new StoredColumns([.. statistics.Select(column => column.Name)], i => statistics[i].Chains);

    public static double[][] Of(int chains, int draws, Func<int, int, double> value) =>
        [.. Enumerable.Range(0, chains).Select(chain => Enumerable.Range(0, draws).Select(i => value(chain, i)).ToArray())];

    public static void AssertSame(Draws expected, Draws actual)
    {
        Assert.Equal(expected.ColumnNames, actual.ColumnNames, StringComparer.Ordinal);
        Assert.All(expected.ColumnNames, name => Assert.Equal(expected.Column(name), actual.Column(name)));
        Assert.All(expected.StatisticNames, name => Assert.Equal(expected.Statistic(name), actual.Statistic(name)));
    }

    public static GivenDraws Normal(IEnumerable<string> names, int chains, int draws)
    {
        var rng = new Rng(1);
        return new([.. names.Select(name => (name, Of(chains, draws, (_, _) => rng.Normal(0, 1))))]);
    }
}

/// <summary>A folder that lasts as long as one test.</summary>
internal sealed class ScratchFolder : IDisposable
{
    public string Root { get; } = Directory.CreateTempSubdirectory("mcmc-").FullName;

    public IEnumerable<string?> Entries => Directory.GetFileSystemEntries(Root).Select(Path.GetFileName).Order(StringComparer.Ordinal);

    public string this[string name] => Path.Combine(Root, name);

    public string Write(string name, string text)
    {
        File.WriteAllText(this[name], text);
        return this[name];
    }

    public void Dispose() => Directory.Delete(Root, recursive: true);
}

/// <summary>Other programs that tests use where they are installed.</summary>
internal static class Programs
{
    public static string? Chromium => Find("chromium", "chromium-browser", "google-chrome", "chrome");

    public static string? Rscript => Find("Rscript");

    /// <summary>The Python of a conda environment that has cmdstan and cmdstanpy.</summary>
    public static string? CmdStanPython => Environment.GetEnvironmentVariable("CMDSTAN_PYTHON") is { Length: > 0 } path ? path : null;

    /// <summary>The numbers on each line that R or Python printed.</summary>
    public static double[][] Numbers(string output)
    {
        static double Number(string text) => double.Parse(text.Replace("Inf", "Infinity"), CultureInfo.InvariantCulture);
        return [.. output.Trim().Split('\n').Select(line => line.Trim().Split(' ').Select(Number).ToArray())];
    }

    /// <summary>The standard output of a run that must succeed.</summary>
    public static string Run(string program, params IEnumerable<string> arguments)
    {
        using Process process = Process.Start(new ProcessStartInfo(program, arguments) { RedirectStandardOutput = true, RedirectStandardError = true })!;
        Task<string> output = process.StandardOutput.ReadToEndAsync(), errors = process.StandardError.ReadToEndAsync();
        if (!process.WaitForExit(TimeSpan.FromMinutes(3)))
        {
            process.Kill(entireProcessTree: true);
            Assert.Fail($"{program} did not finish.");
        }

        Assert.True(process.ExitCode == 0, errors.Result);
        return output.Result;
    }

    private static string? Find(params string[] names) => (
        from name in names
        from folder in (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator)
        select Path.Combine(folder, OperatingSystem.IsWindows() ? name + ".exe" : name)).FirstOrDefault(File.Exists);
}

internal sealed class ChromiumFactAttribute : FactAttribute
{
    public ChromiumFactAttribute() => Skip = Programs.Chromium is null ? "Chromium is not on PATH." : null;
}

internal sealed class CmdStanFactAttribute : FactAttribute
{
    public CmdStanFactAttribute() => Skip = Programs.CmdStanPython is null ? "CMDSTAN_PYTHON does not name a Python with cmdstan and cmdstanpy." : null;
}

internal sealed class RFactAttribute : FactAttribute
{
    private static readonly Lazy<bool> IsReady = new(() => Programs.Rscript is { } r
        && Programs.Run(r, "-e", "cat(length(find.package(c('rstan', 'posterior'), quiet = TRUE)))") == "2");

    public RFactAttribute() => Skip = IsReady.Value ? null : "Rscript, with rstan and posterior, is not on PATH.";
}
