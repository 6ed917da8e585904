namespace Mcmc;

/// <summary>Counts the solves that fail on each thread, so that a chain can report those of its steps, whatever targets lie between.</summary>
internal static class FailedSolves
{
    [ThreadStatic]
    private static long _onThisThread;

    /// <summary>False until the process has an ODE, so that other chains pay nothing for the count.</summary>
    public static bool ArePossible { get; set; }

    public static long OnThisThread { get => _onThisThread; set => _onThisThread = value; }
}
