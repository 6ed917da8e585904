namespace Mcmc.Tests;

/// <summary>A folder for a test's checkpoints, which is deleted afterwards.</summary>
public abstract class ScratchFolder : IDisposable
{
    protected string Folder { get; } = Directory.CreateTempSubdirectory("mcmc-").FullName;

    public void Dispose()
    {
        Directory.Delete(Folder, recursive: true);
        GC.SuppressFinalize(this);
    }

    /// <summary>Runs until the kernel that is handed to <paramref name="run"/> has taken so many steps, and leaves the checkpoint.</summary>
    protected void RunUntil<TState>(int steps, RunOptions options, Action<Transition<TState>, RunOptions> run)
    {
        using var stop = new CancellationTokenSource();
        Transition<TState> countdown = Tick<TState>(() =>
        {
            if (--steps == 0)
            {
                stop.Cancel();
            }
        });
        run(countdown, options with { Checkpoint = Folder, Threads = 1, Cancellation = stop.Token });
    }

    /// <summary>A kernel that stays where it is, and tells of each step.</summary>
    protected static Transition<TState> Tick<TState>(Action? tick = null) => Kernel.Of<TState>("tick", (state, _, _) =>
    {
        tick?.Invoke();
        return state;
    });
}
