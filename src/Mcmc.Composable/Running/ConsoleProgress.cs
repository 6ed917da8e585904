namespace Mcmc;

/// <summary>
/// Shows a run in the terminal: a line for each chain, with its time left and its divergences. It writes to standard error,
/// and writes nothing if standard output or error is redirected. Set it as <see cref="RunOptions.Progress"/>, for one run at a time.
/// </summary>
public sealed class ConsoleProgress : IProgress<RunProgress>
{
    private const int BarLength = 20;
    private static readonly TimeSpan BetweenFrames = TimeSpan.FromMilliseconds(100), ShortestForEstimate = TimeSpan.FromMilliseconds(500);

    private readonly Lock _gate = new();
    private readonly SortedDictionary<int, Pace> _chains = [];
    private readonly Func<(int Width, int Height)> _size;
    private readonly Action<int> _moveUp;
    private readonly TimeProvider _time;
    private TextWriter? _terminal;
    private long _runStart, _lastFrame;
    private double _stepsAtStart;
    private int _linesShown;

    /// <summary>A display on the console, if there is one.</summary>
    public ConsoleProgress()
        : this(IsInteractive ? Console.Error : null, () => (Console.WindowWidth, Console.WindowHeight), MoveCursorUp, TimeProvider.System)
    {
    }

    internal ConsoleProgress(TextWriter? terminal, Func<(int Width, int Height)> size, Action<int> moveUp, TimeProvider time) =>
        (_terminal, _size, _moveUp, _time) = (terminal, size, moveUp, time);

    private static bool IsInteractive => !Console.IsOutputRedirected && !Console.IsErrorRedirected && Environment.GetEnvironmentVariable("TERM") != "dumb";

    /// <summary>Takes one chain's news. Any thread may call it.</summary>
    public void Report(RunProgress value)
    {
        ArgumentNullException.ThrowIfNull(value);
        lock (_gate)
        {
            if (_terminal is null)
            {
                return;
            }

            long now = _time.GetTimestamp();
            bool isNews = Note(value, now);
            if (isNews || _time.GetElapsedTime(_lastFrame, now) >= BetweenFrames)
            {
                _lastFrame = now;
                try
                {
                    Draw(_terminal, value, now);
                }
                catch (IOException)
                {
                    // A terminal that has gone must not cost the run.
                    _terminal = null;
                }
            }
        }
    }

    // The older Windows console knows no escape codes, and elsewhere asking for the cursor's place would read from standard input.
    private static void MoveCursorUp(int lines)
    {
        if (OperatingSystem.IsWindows())
        {
            Console.SetCursorPosition(0, Math.Max(0, Console.CursorTop - lines));
        }
        else
        {
            Console.Error.Write(Text.Invariant($"\r\e[{lines}A"));
        }
    }

    private static bool IsDone(RunProgress chain) => chain.Iteration >= chain.Iterations;

    private static string Clock(double seconds) => (long)Math.Round(seconds) switch
    {
        < 3600 and var s => Text.Invariant($"{s / 60}:{s % 60:00}"),
        var s => Text.Invariant($"{s / 3600}:{s / 60 % 60:00}:{s % 60:00}"),
    };

    private static string Line(string label, double share, string phase, string time, long divergences)
    {
        string bar = new string('#', (int)(Math.Clamp(share, 0, 1) * BarLength)).PadRight(BarLength, '.');
        return Text.Invariant($"{label,-8} {bar} {Math.Floor(100 * share),3}% {phase,-8} {time,12}{Divergences(divergences)}");
    }

    private static string Divergences(long count) => count == 0 ? "" : Text.Invariant($"  {count} divergence{(count == 1 ? "" : "s")}");

    /// <summary>Returns whether the chain has just begun or ended, which is shown at once.</summary>
    private bool Note(RunProgress value, long now)
    {
        Pace? before = _chains.GetValueOrDefault(value.Chain);
        if (_chains.Count == 0 || (before is not null && (value.Iteration <= before.Latest.Iteration || value.Iterations != before.Latest.Iterations)))
        {
            // Another run has begun. The lines of the last one stay above it.
            _chains.Clear();
            (before, _runStart, _stepsAtStart, _linesShown) = (null, now, 0, 0);
        }

        // A resumed chain does not start at 0, and warm-up has another pace than sampling.
        _stepsAtStart += before is null ? value.Iteration : 0;
        _chains[value.Chain] = before is null ? new(value, now, now, value.Iteration, now)
            : before.Latest.IsWarmup == value.IsWarmup ? before with { Latest = value, Seen = now }
            : new(value, before.Start, now, value.Iteration, now);
        return before is null || IsDone(value);
    }

    private void Draw(TextWriter terminal, RunProgress run, long now)
    {
        // Lines that wrap or scroll away could not be drawn over.
        (int width, int height) = _size();
        (width, height) = (width > 1 ? width - 1 : 79, height > 0 ? height : 24);
        int room = Math.Max(0, height - 2);
        List<string> lines = [.. _chains.Values.OrderBy(pace => _chains.Count > room && IsDone(pace.Latest)).Take(room).Select(ChainLine)];
        if (run.Chains > 1 && run.Iterations < long.MaxValue)
        {
            lines.Add(TotalLine(run, now));
        }

        if (_linesShown > 0)
        {
            _moveUp(_linesShown);
        }

        terminal.Write(string.Concat(lines.Select(line => line.PadRight(width)[..width] + terminal.NewLine)));
        _linesShown = lines.Count;
    }

    private string ChainLine(Pace pace)
    {
        RunProgress chain = pace.Latest;
        string label = Text.Invariant($"chain {chain.Chain}"), phase = IsDone(chain) ? "done" : chain.IsWarmup ? "warm-up" : "sampling";
        if (chain.Iterations == long.MaxValue)
        {
            return Text.Invariant($"{label,-8} {chain.Iteration:N0} steps, {phase}{Divergences(chain.Divergences)}");
        }

        string time = IsDone(chain)
            ? Clock(_time.GetElapsedTime(pace.Start, pace.Seen).TotalSeconds)
            : Left(_time.GetElapsedTime(pace.PhaseStart, pace.Seen), chain.Iteration - pace.StepsBeforePhase, chain.Iterations - chain.Iteration);
        return Line(label, IsDone(chain) ? 1 : (double)chain.Iteration / chain.Iterations, phase, time, chain.Divergences);
    }

    /// <summary>This counts the chains that still wait for a thread too.</summary>
    private string TotalLine(RunProgress run, long now)
    {
        double done = _chains.Values.Sum(pace => (double)pace.Latest.Iteration), all = (double)run.Iterations * run.Chains;
        TimeSpan spent = _time.GetElapsedTime(_runStart, now);
        long divergences = _chains.Values.Sum(pace => pace.Latest.Divergences);
        return done >= all
            ? Line("all", 1, "done", Clock(spent.TotalSeconds), divergences)
            : Line("all", done / all, "", Left(spent, done - _stepsAtStart, all - done), divergences);
    }

    private static string Left(TimeSpan spent, double stepsDone, double stepsLeft) =>
        spent < ShortestForEstimate || stepsDone <= 0 ? "" : Clock(spent.TotalSeconds * stepsLeft / stepsDone) + " left";

    private sealed record Pace(RunProgress Latest, long Start, long PhaseStart, long StepsBeforePhase, long Seen);
}
