namespace Mcmc;

internal static class Workers
{
    /// <summary>
    /// Runs work(0) to work(count - 1) on threads of our own: pool threads have small stacks, and long chains would
    /// starve the pool. Inside a static initialiser the caller does it all. The work must catch its own exceptions.
    /// </summary>
    public static void For(int count, int threads, Action<int> work)
    {
        int taken = -1;
        void Drain()
        {
            for (int i = Interlocked.Increment(ref taken); i < count; i = Interlocked.Increment(ref taken))
            {
                work(i);
            }
        }

        if (StaticInitialiser.IsRunning())
        {
            Drain();
            return;
        }

        Thread[] workers = [.. Enumerable.Range(0, Math.Min(count, threads)).Select(_ => DeepStack.NewThread(Drain))];
        Array.ForEach(workers, worker => worker.Start());
        Array.ForEach(workers, worker => worker.Join());
    }
}
