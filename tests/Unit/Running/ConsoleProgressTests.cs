using System.Text;

namespace Mcmc.Tests;

public sealed class ConsoleProgressTests : IDisposable
{
    private readonly Screen _screen = new();
    private readonly Clock _clock = new();

    public void Dispose() => _screen.Dispose();

    [Fact]
    public void Each_chain_shows_its_time_left_at_its_present_pace_and_its_divergences()
    {
        ConsoleProgress display = Display(80, 24);
        var chain = new RunProgress { Chains = 3, Iterations = 1000, IsWarmup = true };
        display.Report(chain);
        display.Report(chain with { Chain = 1 });
        _clock.Seconds = 40;
        display.Report(chain with { Iteration = 500, IsWarmup = false });
        _clock.Seconds = 50;
        display.Report(chain with { Chain = 1, Iteration = 250 });
        _clock.Seconds = 60;
        display.Report(chain with { Iteration = 750, IsWarmup = false, Divergences = 3 });

        Assert.Equal(
            [
                "chain 0  ###############.....  75% sampling    0:20 left  3 divergences",
                "chain 1  #####...............  25% warm-up     2:30 left",
                "all      ######..............  33%             2:00 left  3 divergences",
            ],
            _screen.Lines.Select(line => line.TrimEnd()));
    }

    [Fact]
    public void Runs_end_as_done_one_below_another_and_keep_their_draws()
    {
        var options = new RunOptions { Chains = 2, Warmup = 50, Draws = 50, Progress = Display(80, 24) };
        Assert.Equal(Run(options with { Progress = null }).Chains, Run(options).Chains);
        Run(options);
        Assert.Equal(["chain 0", "chain 1", "all", "chain 0", "chain 1", "all"], _screen.Lines.Select(line => line[..8].Trim()));
        Assert.All(_screen.Lines, line => Assert.Contains("100% done", line));
    }

    [Fact]
    public void The_display_fits_a_small_terminal()
    {
        Run(new RunOptions { Chains = 30, Warmup = 5, Draws = 5, Progress = Display(40, 6) });
        Assert.Equal(5, _screen.Lines.Count);
        Assert.All(_screen.Lines, line => Assert.True(line.Length < 40));
        Assert.Matches("^all .* 100% done", _screen.Lines[^1]);
    }

    [Fact]
    public void An_endless_stream_shows_its_steps()
    {
        Display(80, 24).Report(new() { Chains = 4, Iteration = 12345, Iterations = long.MaxValue });
        Assert.Equal("chain 0  12,345 steps, sampling", Assert.Single(_screen.Lines).TrimEnd());
    }

    [Fact]
    public void A_terminal_that_has_gone_does_not_stop_the_run() =>
        Assert.True(Run(new() { Progress = new ConsoleProgress(_screen, () => throw new IOException(), _screen.MoveUp, _clock) }).IsComplete);

    private static Trace<double> Run(RunOptions options) => Sampler.Run(Target.Of((double x) => -x * x), Kernel.RandomWalk(), 0.0, options);

    private ConsoleProgress Display(int width, int height) => new(_screen, () => (width, height), _screen.MoveUp, _clock);

    private sealed class Clock : TimeProvider
    {
        public long Seconds { get; set; }

        public override long TimestampFrequency => 1;

        public override long GetTimestamp() => Seconds;
    }

    private sealed class Screen : TextWriter
    {
        private readonly SortedDictionary<int, string> _lines = [];
        private int _row;

        public List<string> Lines => [.. _lines.Values];

        public override Encoding Encoding => Encoding.UTF8;

        public void MoveUp(int lines) => _row -= lines;

        public override void Write(string? value) => Array.ForEach(value!.Split(NewLine)[..^1], line => _lines[_row++] = line);
    }
}
