using System.Diagnostics;

namespace Mcmc.Tests;

/// <summary>Draws with any names and numbers.</summary>
internal sealed class GivenDraws((string Name, double[][] Chains)[] columns, params (string Name, double[][] Chains)[] statistics) : Draws
{
    private protected override IColumns Columns { get; } = new StoredColumns([.. columns.Select(column => column.Name)], i => columns[i].Chains);

    private protected override IColumns Statistics { get; } = new StoredColumns([.. statistics.Select(column => column.Name)], i => statistics[i].Chains);

    public static double[][] Of(int chains, int draws, Func<int, int, double> value) =>
        [.. Enumerable.Range(0, chains).Select(chain => Enumerable.Range(0, draws).Select(i => value(chain, i)).ToArray())];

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

internal sealed class RFactAttribute : FactAttribute
{
    private static readonly Lazy<bool> IsReady = new(() => Programs.Rscript is { } r
        && Programs.Run(r, "-e", "cat(length(find.package(c('rstan', 'posterior'), quiet = TRUE)))") == "2");

    public RFactAttribute() => Skip = IsReady.Value ? null : "Rscript, with rstan and posterior, is not on PATH.";
}
