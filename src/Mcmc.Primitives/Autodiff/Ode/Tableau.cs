namespace Mcmc;

/// <summary>
/// A Runge-Kutta method whose last stage is its result. Stage i is Y = y + h (the sum of Weights[i][j] k[j] + Diagonal k[i]),
/// where k[i] is the slope there, at t + Times[i] h. The error is about h times the sum of Errors[i] k[i], and grows as h to the Order.
/// </summary>
internal sealed record Tableau(double[][] Weights, double Diagonal, double[] Times, double[] Errors, int Order)
{
    public const int MostStages = 7;

    /// <summary>The explicit pair of orders 5 and 4 of Dormand and Prince (1980).</summary>
    public static readonly Tableau Explicit = new(
        [
            [],
            [1 / 5.0],
            [3 / 40.0, 9 / 40.0],
            [44 / 45.0, -56 / 15.0, 32 / 9.0],
            [19372 / 6561.0, -25360 / 2187.0, 64448 / 6561.0, -212 / 729.0],
            [9017 / 3168.0, -355 / 33.0, 46732 / 5247.0, 49 / 176.0, -5103 / 18656.0],
            [35 / 384.0, 0, 500 / 1113.0, 125 / 192.0, -2187 / 6784.0, 11 / 84.0],
        ],
        Diagonal: 0,
        Times: [0, 1 / 5.0, 3 / 10.0, 4 / 5.0, 8 / 9.0, 1, 1],
        Errors: [71 / 57600.0, 0, -71 / 16695.0, 71 / 1920.0, -17253 / 339200.0, 22 / 525.0, -1 / 40.0],
        Order: 5);

    /// <summary>
    /// The L-stable, diagonally implicit method of order 4 of Hairer and Wanner (1996), SDIRK4. Their error estimate misses a jump
    /// in the first quarter of a step, where no stage lies. This one, of the same order, begins with the slope at the step's start.
    /// </summary>
    public static readonly Tableau Implicit = new(
        [
            [],
            [1 / 2.0],
            [17 / 50.0, -1 / 25.0],
            [371 / 1360.0, -137 / 2720.0, 15 / 544.0],
            [25 / 24.0, -49 / 48.0, 125 / 16.0, -85 / 12.0],
        ],
        Diagonal: 1 / 4.0,
        Times: [1 / 4.0, 3 / 4.0, 11 / 20.0, 1 / 2.0, 1],
        Errors: [1 / 4.0, -1 / 2.0, 1 / 2.0, 0, 0, -1 / 4.0],
        Order: 4);

    public int Stages => Times.Length;

    public bool IsImplicit => Diagonal != 0;
}
