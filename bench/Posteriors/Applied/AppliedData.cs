using System.Text.Json;

namespace Mcmc.Benchmarks;

/// <summary>Simulated data for <see cref="AppliedModels"/>, as Stan reads them. Predictors are standardised, which suits Stan's diagonal metric.</summary>
internal static class AppliedData
{
    private static readonly Dictionary<string, Func<Rng, object>> Simulators = new()
    {
        ["visits"] = rng => Regression(rng, 5000, 8, eta => rng.Poisson(rng.Gamma(2, 2 / Math.Exp(1 + eta)))),
        ["grades"] = rng => Regression(rng, 3000, 6, eta => 1 + Math.Clamp(Math.Floor(2.5 + eta + Math.Log(rng.Exponential() / rng.Exponential())), 0, 4)),
        ["survival"] = rng => Regression(rng, 2000, 5, eta => Math.Min(3, Math.Exp(0.5 + eta) * Math.Pow(rng.Exponential(), 1 / 1.4))),
        ["catches"] = rng => Regression(rng, 2500, 4, eta => rng.Bernoulli(0.3) ? 0 : rng.Poisson(Math.Exp(1 + eta))),
        ["outliers"] = rng => Regression(rng, 1500, 6, eta => 2 + eta + 0.5 * rng.Normal() / Math.Sqrt(rng.Gamma(2, 2))),
        ["choices"] = Choices,
        ["polls"] = Polls,
        ["league"] = League,
        ["growth"] = Growth,
        ["smoother"] = Smoother,
    };

    public static void Write(string posteriors, string programs)
    {
        foreach ((string name, Func<Rng, object> simulate) in Simulators)
        {
            string folder = Directory.CreateDirectory(Path.Combine(posteriors, name)).FullName;
            File.WriteAllText(Path.Combine(folder, "data.json"), JsonSerializer.Serialize(simulate(new Rng(1))));
            File.Copy(Path.Combine(AppContext.BaseDirectory, "Applied", $"{name}.stan"), Path.Combine(programs, $"{name}.stan"), overwrite: true);
        }
    }

    private static T[] Each<T>(int count, Func<int, T> value) => [.. Enumerable.Range(0, count).Select(value)];

    private static double[] Normals(Rng rng, int count, double sd) => Each(count, _ => rng.Normal(0, sd));

    private static double Dot(double[] a, double[] b) => a.Zip(b, (x, y) => x * y).Sum();

    /// <summary>Columns with a correlation of 0.36.</summary>
    private static double[][] Design(Rng rng, int rows, int columns) =>
        Each(rows, _ => rng.Normal(0, 0.6) is var shared ? Each(columns, _ => shared + rng.Normal(0, 0.8)) : []);

    private static object Regression(Rng rng, int rows, int columns, Func<double, double> outcome)
    {
        (double[][] x, double[] beta) = (Design(rng, rows, columns), Normals(rng, columns, 0.25));
        return new { N = rows, K = columns, X = x, y = Each(rows, i => outcome(Dot(x[i], beta))) };
    }

    private static object Choices(Rng rng)
    {
        (double[][] x, double[][] beta) = (Design(rng, 2000, 4), Each(4, k => Normals(rng, 4, 0.5)));
        return new { N = 2000, K = 4, C = 4, X = x, y = Each(2000, i => 1 + rng.CategoricalLog(Each(4, k => Dot(x[i], beta[k])))) };
    }

    private static object Polls(Rng rng)
    {
        const int Rows = 12_000;
        (double[][] x, double[] beta, double[] ofState, double[] ofAge) = (Design(rng, Rows, 3), Normals(rng, 3, 0.4), Normals(rng, 50, 0.4), Normals(rng, 8, 0.2));
        (int[] state, int[] age) = (Each(Rows, _ => 1 + (int)(50 * Math.Pow(rng.Uniform(), 2))), Each(Rows, _ => 1 + rng.Integer(8)));
        int[] y = Each(Rows, i => rng.Bernoulli(Special.Sigmoid(Dot(x[i], beta) + ofState[state[i] - 1] + ofAge[age[i] - 1])) ? 1 : 0);
        return new { N = Rows, K = 3, S = 50, A = 8, X = x, state, age, y };
    }

    private static object League(Rng rng)
    {
        const int Teams = 20, Games = 3 * Teams * (Teams - 1);
        (double[] attack, double[] defence) = (Normals(rng, Teams, 0.25), Normals(rng, Teams, 0.15));
        int[] home = Each(Games, i => 1 + i % Teams), away = Each(Games, i => 1 + (i + 1 + i / Teams % (Teams - 1)) % Teams);
        int[] Goals(int[] by, int[] against, double level) => Each(Games, i => rng.Poisson(Math.Exp(level + attack[by[i] - 1] - defence[against[i] - 1])));
        return new { N = Games, T = Teams, home, away, scored = Goals(home, away, 0.4), conceded = Goals(away, home, 0.1) };
    }

    private static object Growth(Rng rng)
    {
        const int Subjects = 60, Rows = Subjects * 10;
        (double[] top, double[] middle) = (Normals(rng, Subjects, 0.15), Normals(rng, Subjects, 0.5));
        double[] y = Each(Rows, i => Math.Exp(2 + top[i / 10]) * Special.Sigmoid(0.8 * (i % 10 - 4 - middle[i / 10])) + rng.Normal(0, 0.4));
        return new { N = Rows, J = Subjects, subject = Each(Rows, i => 1 + i / 10), t = Each(Rows, i => i % 10), y };
    }

    private static object Smoother(Rng rng)
    {
        const int Rows = 2000, Knots = 20;
        static double CubicSpline(double u) => u < 1 ? (4 - 6 * u * u + 3 * u * u * u) / 6 : u < 2 ? Math.Pow(2 - u, 3) / 6 : 0;
        double[] x = Each(Rows, _ => rng.Uniform());
        double[][] basis = Each(Rows, i => Each(Knots, k => CubicSpline(Math.Abs(x[i] * (Knots - 3) + 1 - k))));
        return new { N = Rows, K = Knots, X = basis, y = Each(Rows, i => rng.Poisson(Math.Exp(1 + Math.Sin(9 * x[i]) * x[i]))) };
    }
}
