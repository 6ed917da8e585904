using System.Diagnostics;
using System.Globalization;
using System.Net;
using System.Net.Sockets;
using StackExchange.Redis;

namespace Mcmc.Tests;

/// <summary>A redis-server of the test's own on loopback. It writes to its disk only when it is told to.</summary>
internal sealed class RedisServer : IDisposable
{
    private readonly DirectoryInfo _folder = Directory.CreateTempSubdirectory("mcmc-");
    private Process? _process;

    public static string? Program { get; } = (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator)
        .Select(folder => Path.Combine(folder, "redis-server")).FirstOrDefault(File.Exists);

    public int Port { get; } = FreePort();

    private string Settings => $"{AddressOf(Port)},allowAdmin=true,connectTimeout=30000,syncTimeout=30000";

    public static string AddressOf(int port) => FormattableString.Invariant($"127.0.0.1:{port}");

    public static int FreePort()
    {
        using var listener = new TcpListener(IPAddress.Loopback, 0);
        listener.Start();
        return ((IPEndPoint)listener.LocalEndpoint).Port;
    }

    /// <summary>It has what was last saved, or nothing.</summary>
    public async Task StartAsync()
    {
        string[] arguments = ["--bind", "127.0.0.1", "--port", Port.ToString(CultureInfo.InvariantCulture), "--dir", _folder.FullName, "--save", ""];
        _process = Process.Start(new ProcessStartInfo(Program!, arguments) { RedirectStandardOutput = true })!;
        while (await _process.StandardOutput.ReadLineAsync() is { } line)
        {
            if (line.Contains("Ready to accept connections", StringComparison.Ordinal))
            {
                return;
            }
        }

        Assert.Fail("redis-server did not start.");
    }

    public void Save() => Ask(server => server.Execute("SAVE"));

    /// <summary>The keys of saved runs, without the list of members.</summary>
    public string[] Records() => Ask(server => server.Keys(pattern: "*mcmc-chain*").Select(key => key.ToString()).ToArray());

    /// <summary>Waits until the list of members has so many silos that are active.</summary>
    public async Task WaitForActiveAsync(int count)
    {
        using var patience = new CancellationTokenSource(TimeSpan.FromMinutes(2));
        await using ConnectionMultiplexer connection = await ConnectionMultiplexer.ConnectAsync(Settings);
        IEnumerable<RedisValue> Members() => connection.GetServers()[0].Keys(pattern: "*members*").SelectMany(key => connection.GetDatabase().HashValues(key));
        string active = FormattableString.Invariant($"\"Status\":{(int)SiloStatus.Active},");
        while (Members().Count(entry => entry.ToString().Contains(active, StringComparison.Ordinal)) != count)
        {
            await Task.Delay(200, patience.Token);
        }
    }

    public void Kill()
    {
        _process?.Kill();
        _process?.WaitForExit();
        _process?.Dispose();
        _process = null;
    }

    public void Dispose()
    {
        Kill();
        _folder.Delete(recursive: true);
    }

    private T Ask<T>(Func<IServer, T> question)
    {
        using var connection = ConnectionMultiplexer.Connect(Settings);
        return question(connection.GetServers()[0]);
    }
}

/// <summary>A test that needs redis-server. One that waits long also needs MCMC_SLOW_TRIALS=1.</summary>
internal sealed class RedisFactAttribute : FactAttribute
{
    public RedisFactAttribute(bool isSlow = false) => Skip =
        RedisServer.Program is null ? "redis-server is not on PATH."
        : isSlow && Environment.GetEnvironmentVariable("MCMC_SLOW_TRIALS") != "1" ? "It waits long, so it runs only with MCMC_SLOW_TRIALS=1."
        : null;
}
