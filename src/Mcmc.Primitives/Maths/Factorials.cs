namespace Mcmc;

/// <summary>A table of log k!, since most counts are small and a look-up is several times faster than log-gamma.</summary>
internal static class Factorials
{
    /// <summary>170! is the last that a double holds.</summary>
    public const int Count = 171;

    public static readonly double[] Logs = Tabulate();

    private static double[] Tabulate()
    {
        double[] logs = new double[Count];
        double factorial = 1;
        for (int k = 1; k < Count; k++)
        {
            factorial *= k;
            logs[k] = Math.Log(factorial);
        }

        return logs;
    }
}
