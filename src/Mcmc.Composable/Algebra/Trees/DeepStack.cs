using System.Runtime.CompilerServices;
using System.Runtime.ExceptionServices;

namespace Mcmc;

/// <summary>Room for recursion over very deep compositions. A stack overflow cannot be caught in .NET.</summary>
internal static class DeepStack
{
    // Address space only: pages are committed as they are touched.
    private const int Bytes = 64 << 20;

    public static Thread NewThread(ThreadStart work) => new(work, Bytes) { IsBackground = true };

    /// <summary>One level of a recursion, which moves to a new stack if this one is nearly full.</summary>
    public static T Guard<T>(Func<T> work) => RuntimeHelpers.TryEnsureSufficientExecutionStack() ? work() : Run(work);

    public static T Run<T>(Func<T> work)
    {
        T result = default!;
        ExceptionDispatchInfo? failure = null;
        Thread thread = NewThread(() =>
        {
            try
            {
                result = work();
            }
            catch (Exception error)
            {
                failure = ExceptionDispatchInfo.Capture(error);
            }
        });
        thread.Start();
        thread.Join();
        failure?.Throw();
        return result;
    }
}
