using System.Diagnostics;

namespace Mcmc.Tests;

/// <summary>A real process that runs <see cref="Program"/>. Disposing it kills it, with no chance to clean up.</summary>
internal sealed class Child : IDisposable
{
    private static readonly TimeSpan Longest = TimeSpan.FromMinutes(2);
    private readonly Process _process;

    private Child(ProcessStartInfo start)
    {
        (start.RedirectStandardInput, start.RedirectStandardOutput) = (true, true);

        // The runtime's double mapping of code counts as a large file, and a killed process would leave its diagnostic pipes behind.
        (start.Environment["DOTNET_EnableWriteXorExecute"], start.Environment["DOTNET_EnableDiagnostics"]) = ("0", "0");

        // It does not live long enough to gain from optimised code, or from threads that spin for work.
        (start.Environment["DOTNET_TC_CallCountThreshold"], start.Environment["DOTNET_ThreadPool_UnfairSemaphoreSpinLimit"]) = ("FFFF", "0");
        _process = Process.Start(start)!;
    }

    private static string Dotnet => Environment.GetEnvironmentVariable("DOTNET_HOST_PATH") ?? "dotnet";

    public static Child Start(string command, int number, string folder = "") => new(new(Dotnet, Arguments(command, number, folder)));

    /// <summary>A run whose writes fail, as on a full disk, once a file reaches 32 of the shell's blocks.</summary>
    public static Child StartWithSmallFiles(int draws, string folder) =>
        new(new("sh", ["-c", "trap '' XFSZ; ulimit -f 32; exec \"$@\"", "sh", Dotnet, .. Arguments("run", draws, folder)]));

    public void Tell(string line) => _process.StandardInput.WriteLine(line);

    /// <summary>Sends a signal, such as STOP or CONT.</summary>
    public void Signal(string name)
    {
        using Process kill = Process.Start("sh", ["-c", FormattableString.Invariant($"kill -{name} {_process.Id}")]);
        kill.WaitForExit();
    }

    /// <summary>The rest of the next line that starts with a word. Lines before it are passed over.</summary>
    public async Task<string> ReadAfterAsync(string word)
    {
        string line;
        while (!(line = await ReadLineAsync()).StartsWith(word, StringComparison.Ordinal))
        {
            Assert.False(line.StartsWith("ended", StringComparison.Ordinal), $"Before '{word}' came: {line}");
        }

        return line[word.Length..].Trim();
    }

    public async Task<string> ReadLineAsync()
    {
        string? line = await _process.StandardOutput.ReadLineAsync().WaitAsync(Longest);
        return line ?? throw new EndOfStreamException("The child ended.");
    }

    public async Task<(int Status, string Output)> FinishAsync()
    {
        string output = await _process.StandardOutput.ReadToEndAsync().WaitAsync(Longest);
        await _process.WaitForExitAsync().WaitAsync(Longest);
        return (_process.ExitCode, output);
    }

    public void Kill()
    {
        _process.Kill();
        _process.WaitForExit();
    }

    public void Dispose()
    {
        Kill();
        _process.Dispose();
    }

    private static string[] Arguments(string command, int number, string folder) =>
        [typeof(Child).Assembly.Location, command, FormattableString.Invariant($"{number}"), folder];
}
