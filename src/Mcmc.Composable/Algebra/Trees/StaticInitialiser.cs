using System.Diagnostics;
using System.Runtime.CompilerServices;

namespace Mcmc;

/// <summary>
/// While a thread initialises a C# class's static fields or an F# module's values, any other thread that reads one of them waits.
/// So that thread must not wait for another to call a user's function: neither would ever go on.
/// </summary>
internal static class StaticInitialiser
{
    /// <summary>Whether this thread is inside one. The runtime does not say, so the stack is read.</summary>
    public static bool IsRunning() => new StackTrace(fNeedFileInfo: false).GetFrames().Any(frame => DiagnosticMethodInfo.Create(frame)?.Name == ".cctor");

    /// <summary>Refuses to go deeper where the stack is nearly full and the work cannot move to another.</summary>
    public static void RequireStack()
    {
        if (!RuntimeHelpers.TryEnsureSufficientExecutionStack() && IsRunning())
        {
            throw new InsufficientExecutionStackException(
                "The kernel is nested too deeply to run while a static field or an F# module's value is initialised. Run it in a function, or a lazy value.");
        }
    }
}
