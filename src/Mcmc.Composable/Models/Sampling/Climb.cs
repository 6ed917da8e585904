using System.Numerics.Tensors;

namespace Mcmc;

/// <summary>A few steps uphill from a start, to learn how high its mode is.</summary>
/// <param name="Height">The greatest log density that was reached.</param>
/// <param name="LateGain">How much of that the last steps added. It is small once the top is near.</param>
internal readonly record struct Climb(double Height, double LateGain)
{
    private const int Steps = 25, LateSteps = 5;

    /// <summary>Steepest ascent, whose step grows while it gains and shrinks when it does not. The machine is prepared, and gives a block's gradient.</summary>
    public static Climb From(Machine machine, double[] x)
    {
        double[] uphill = new double[x.Length];
        double height = double.NegativeInfinity, before = height, length = 0.4;
        for (int step = 0; step < Steps; step++)
        {
            before = step == Steps - LateSteps ? height : before;
            Span<double> trial = machine.Input(1);
            for (int i = 0; i < x.Length; i++)
            {
                trial[i] = x[i] + length * uphill[i];
            }

            machine.Resume();
            ReadOnlySpan<double> gradient = machine.Output(2);
            double norm = TensorPrimitives.Norm(gradient);
            bool gains = Blanket.Result(machine) > height && double.IsNormal(norm);
            length *= gains ? 1.3 : 0.4;
            if (gains)
            {
                height = Blanket.Result(machine);
                trial.CopyTo(x);
                TensorPrimitives.Divide(gradient, norm, uphill);
            }
        }

        return new(height, height - before);
    }
}
