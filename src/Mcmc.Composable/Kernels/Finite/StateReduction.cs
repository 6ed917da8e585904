using System.Numerics.Tensors;

namespace Mcmc;

/// <summary>
/// The stationary distribution by the elimination of Grassmann, Taksar and Heyman. It never subtracts, so it stays accurate
/// for rare states and nearly separate groups, where a general linear solver loses every digit.
/// </summary>
internal static class StateReduction
{
    /// <summary>The stationary distribution that lies on one recurrent class.</summary>
    public static Vec<double> Stationary(Mat matrix, Vec<int> states)
    {
        int n = states.Length;
        double[][] p = [.. states.Select(i => states.Select(j => matrix[i, j]).ToArray())];
        double[] leaving = new double[n];
        for (int last = n - 1; last > 0; last--)
        {
            Span<double> exits = p[last].AsSpan(0, last);
            leaving[last] = Math.Max(p[last].Take(last).Sum(), double.Epsilon);
            TensorPrimitives.Divide(exits, leaving[last], exits);
            foreach (double[] row in p.Take(last).Where(row => row[last] > 0))
            {
                Dense.AddScaled(row[last], exits, row);
            }
        }

        // The masses sum to 1 after each state is put back, so a long drift cannot overflow them.
        double[] mass = new double[n];
        mass[0] = 1;
        for (int j = 1; j < n; j++)
        {
            double arriving = Enumerable.Range(0, j).Sum(i => mass[i] * p[i][j]);
            TensorPrimitives.Multiply(mass, leaving[j] / (arriving + leaving[j]), mass);
            mass[j] = arriving / (arriving + leaving[j]);
        }

        double[] whole = new double[matrix.Rows];
        for (int j = 0; j < n; j++)
        {
            whole[states[j]] = mass[j];
        }

        return Vec.Own(whole);
    }
}
