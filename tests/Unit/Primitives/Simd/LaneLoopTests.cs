namespace Mcmc.Tests.Primitives;

public class LaneLoopTests
{
    [Fact]
    public void Every_element_is_visited_once_and_whole_vectors_use_the_width_asked_for()
    {
        foreach (LaneWidth width in Numeric.Widths)
        {
            for (int length = 0; length <= Numeric.LongestLength; length++)
            {
                int[] visits = new int[length];
                Sums<double> sums = LaneLoop.Run(new Counter(visits), length, width);

                int rest = length % (int)width;
                Assert.All(visits, count => Assert.Equal(1, count));
                Assert.Equal(length, sums.Value);
                Assert.Equal((length - rest) * (int)width + rest, sums.X);
            }
        }
    }

    [Fact]
    public void Operators_and_masks_mean_the_same_at_every_width()
    {
        double[] x = [-2.5, -1, 0, 0.5, 1, 3, 7.25, double.NaN];
        double[] result = new double[x.Length];
        foreach (LaneWidth width in Numeric.Widths)
        {
            LaneMap.Apply<EveryOperator>(x, result, width);
            for (int i = 0; i < x.Length; i++)
            {
                double v = x[i];
                double flags = (v < 1 ? 1 : 0) + (v <= 1 ? 2 : 0) + (v > 0 ? 4 : 0) + (v >= 0 ? 0 : 8) + (v == 3 || v < -2 ? 16 : 0);
                double arithmetic = (1 - v) * (v - 2) / (3 + v) + 5 / (v + 4) - v / 8 + 2 * -v + Math.Sqrt(Math.Abs(v)) * 3 + Math.Floor(v);
                Numeric.AssertClose(flags + (double.IsNaN(v) ? 0 : arithmetic), result[i], 1e-15, context: (width, v));
            }
        }
    }

    private readonly struct Counter(int[] visits) : ILoopBody
    {
        void ILoopBody.Step<T>(nuint index, ref Sums<T> sums)
        {
            for (int lane = 0; lane < T.Count; lane++)
            {
                visits[(int)index + lane]++;
            }

            sums.Value += 1.0;
            sums.X += (double)T.Count;
        }
    }

    private readonly struct EveryOperator : ILaneFunction
    {
        static T ILaneFunction.Apply<T>(T v)
        {
            T flags = ((v < 1.0) & 1.0) + ((v <= 1.0) & 2.0) + ((v > 0.0) & 4.0) + (~(v >= 0.0) & 8.0) + ((T.Equal(v, 3.0) | (v < -2.0)) & 16.0);
            T arithmetic = (1.0 - v) * (v - 2.0) / (3.0 + v) + 5.0 / (v + 4.0) - v / 8.0 + 2.0 * -v + T.Sqrt(T.Abs(v)) * 3.0 + T.Floor(v);
            return flags + T.Where(T.Equal(v, v), arithmetic, 0.0);
        }
    }
}
