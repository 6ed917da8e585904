using System.Diagnostics;

namespace Gallery;

/// <summary>Starts examples/LocalCluster. It is a project of its own, so that the other examples never wait for Orleans.</summary>
internal static class LocalCluster
{
    public static void Run(TextWriter output)
    {
        string project = FindProject(new(AppContext.BaseDirectory));
        output.WriteLine($"Building and starting {project}");
        using Process run = Process.Start(new ProcessStartInfo("dotnet", ["run", "-c", "Release", "--project", project]) { RedirectStandardOutput = true })!;
        while (run.StandardOutput.ReadLine() is { } line)
        {
            output.WriteLine(line);
        }

        run.WaitForExit();
        if (run.ExitCode != 0)
        {
            throw new IOException($"The cluster example ended with the status {run.ExitCode}.");
        }
    }

    private static string FindProject(DirectoryInfo? folder) =>
        folder is null ? throw new DirectoryNotFoundException("The cluster example runs only inside the checkout, from examples/LocalCluster.")
        : Path.Combine(folder.FullName, "examples", "LocalCluster") is var project && Directory.Exists(project) ? project
        : FindProject(folder.Parent);
}
