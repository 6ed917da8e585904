namespace Mcmc;

/// <summary>A Markov chain on the states 0 to n - 1, known by its transition matrix.</summary>
public sealed partial class FiniteChain
{
    private const double RowTolerance = 1e-9, BalanceTolerance = 1e-12;
    private readonly Lazy<CommunicatingClass[]> _classes;
    private readonly Lazy<Vec<double>[]> _stationary;

    /// <summary>The chain whose probability of going from i to j is <paramref name="matrix"/>[i, j].</summary>
    /// <exception cref="ArgumentException">The matrix is not square, holds a negative number, or has a row that does not sum to 1.</exception>
    public FiniteChain(Mat matrix)
    {
        if (matrix.Rows == 0 || matrix.Rows != matrix.Columns)
        {
            throw new ArgumentException(Text.Invariant($"matrix must be square and not empty, but is {matrix.Rows} x {matrix.Columns}."), nameof(matrix));
        }

        for (int i = 0; i < matrix.Rows; i++)
        {
            RequireDistribution(matrix.Row(i), Text.Invariant($"Row {i} of matrix"), nameof(matrix));
        }

        Matrix = matrix;
        _classes = new(() => CommunicatingClass.FindAll(matrix));
        _stationary = new(() => [.. Classes.Where(each => each.IsRecurrent).Select(each => StateReduction.Stationary(matrix, each.States))]);
    }

    /// <summary>The transition matrix. Each row sums to 1.</summary>
    public Mat Matrix { get; }

    /// <summary>The number of states.</summary>
    public int Size => Matrix.Rows;

    /// <summary>The communicating classes, in the order of their lowest states.</summary>
    public IReadOnlyList<CommunicatingClass> Classes => _classes.Value;

    /// <summary>Whether every state can reach every other.</summary>
    public bool IsIrreducible => Classes.Count == 1;

    /// <summary>The period of the chain in the long run: the least common multiple of its recurrent classes' periods.</summary>
    public int Period => Classes.Where(each => each.IsRecurrent).Select(each => each.Period).Aggregate(1, LeastCommonMultiple);

    /// <summary>Whether the chain is irreducible and has period 1, so that it converges from every start.</summary>
    public bool IsErgodic => IsIrreducible && Period == 1;

    /// <summary>One stationary distribution for each recurrent class. All others are mixtures of these.</summary>
    public IReadOnlyList<Vec<double>> StationaryDistributions => _stationary.Value;

    /// <summary>The stationary distribution.</summary>
    /// <exception cref="InvalidOperationException">There is more than one recurrent class, so it is not unique.</exception>
    public Vec<double> Stationary => StationaryDistributions is [var only] ? only : throw new InvalidOperationException(Text.Invariant(
        $"The chain has {StationaryDistributions.Count} recurrent classes, so its stationary distribution is not unique. See StationaryDistributions."));

    /// <summary>The expected number of steps from each state back to itself. It is infinite for a transient state.</summary>
    public Vec<double> MeanReturnTimes => Vec.Init(Size, i => 1 / RecurrentMass(i));

    /// <summary>Whether detailed balance holds, to 1e-12, under every stationary distribution.</summary>
    public bool IsReversible => StationaryDistributions.All(p => Enumerable.Range(0, Size).All(i => p[i] == 0 ||
        Enumerable.Range(0, i).All(j => Math.Abs(p[i] * Matrix[i, j] - p[j] * Matrix[j, i]) <= BalanceTolerance)));

    /// <summary>The probability of going from one state to another in one step.</summary>
    public double this[int from, int to] => Matrix[from, to];

    /// <summary>Whether the chain is sure to come back to a state.</summary>
    public bool IsRecurrent(int state)
    {
        RequireState(state, nameof(state));
        return Classes.First(each => each.States.Contains(state)).IsRecurrent;
    }

    /// <summary>The transition matrix.</summary>
    public override string ToString() => Matrix.ToString();

    private static int LeastCommonMultiple(int a, int b) => checked(a / CommunicatingClass.Gcd(a, b) * b);

    private static void RequireDistribution(ReadOnlySpan<double> probabilities, string what, string name)
    {
        double sum = 0;
        for (int j = 0; j < probabilities.Length; j++)
        {
            sum += probabilities[j] >= 0 ? probabilities[j]
                : throw new ArgumentException(Text.Invariant($"{what} must hold probabilities, but its element {j} is {probabilities[j]}."), name);
        }

        if (!(Math.Abs(sum - 1) <= RowTolerance))
        {
            throw new ArgumentException(Text.Invariant($"{what} must sum to 1, but sums to {sum:G12}."), name);
        }
    }

    private double RecurrentMass(int state) => StationaryDistributions.Sum(p => p[state]);

    private void RequireState(int state, string name)
    {
        if (state < 0 || state >= Size)
        {
            Require.Fail(name, Text.Invariant($"a state from 0 to {Size - 1}"), state);
        }
    }
}
