using System.Runtime.CompilerServices;

namespace Mcmc;

/// <summary>The mean and the deviations from it, in a unit that keeps fourth powers in range whatever the magnitude of the draws.</summary>
internal sealed class Moments
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Moments(double[] values)
    {
        double largest = 0, infinities = 0;
        foreach (double value in values)
        {
            largest = double.MaxNative(largest, Math.Abs(value));
            if (double.IsInfinity(value))
            {
                infinities += value;
            }
        }

        Deviations = GC.AllocateUninitializedArray<double>(values.Length);
        if (values.Length == 0 || double.IsInfinity(largest))
        {
            Array.Fill(Deviations, double.NaN);
            (Mean, Unit, MeanSquare) = (values.Length == 0 ? double.NaN : infinities, 1, double.NaN);
            return;
        }

        // A power of two, so that no digit changes.
        Unit = Math.ScaleB(1, Math.Clamp(Math.ILogB(largest), -1022, 1022));
        double perUnit = 1 / Unit;
        for (int i = 0; i < values.Length; i++)
        {
            Deviations[i] = values[i] * perUnit;
        }

        Mean = Unit * Sums.Centre(Deviations);
        MeanSquare = Dense.Dot(Deviations, Deviations) / values.Length;
    }

    public double Mean { get; }

    public double Unit { get; }

    /// <summary>In <see cref="Unit"/>s. All are NaN if a draw is infinite.</summary>
    public double[] Deviations { get; }

    /// <summary>The mean square of <see cref="Deviations"/>.</summary>
    public double MeanSquare { get; }

    public double Sd => Unit * Math.Sqrt(MeanSquare * Deviations.Length / (Deviations.Length - 1));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double[] SquaredDeviations()
    {
        double[] deviations = Deviations, squares = GC.AllocateUninitializedArray<double>(deviations.Length);
        for (int i = 0; i < squares.Length; i++)
        {
            squares[i] = deviations[i] * deviations[i];
        }

        return squares;
    }
}
