namespace Mcmc.Testing;

/// <summary>Leads code down every branch of its random choices, depth first, by running it once for each.</summary>
internal sealed class BranchWalk(int mostBranches) : RandomSource
{
    public const int MostBranches = 1_000_000;

    private const int MostChoices = 2_000;
    private const string Unrepeatable =
        "it makes other choices when it is run again with the same ones, so it has a memory, or randomness that does not come from its Rng";

    private readonly List<Fork> _path = [];
    private int _depth;
    private int _branches;

    /// <summary>The probability of the choices made so far in this run.</summary>
    public double Probability { get; private set; } = 1;

    /// <summary>Why the walk cannot go on. It is kept as well as thrown, in case the kernel catches exceptions.</summary>
    public string? Obstacle { get; private set; }

    public override bool MakesChoices => true;

    public override ulong NextBits() => throw Stop(
        "it makes a continuous draw, which has no list of outcomes. Choose with rng.Bernoulli(p), rng.Categorical or rng.Integer, " +
        "never with rng.Uniform() < p, or use the statistical laws");

    public override int Choose(ReadOnlySpan<double> weights) => Take(weights, weights.Length);

    public override int ChooseUniformly(int count) => Take([], count);

    /// <summary>Ends a run, and prepares the next branch. False if there is none.</summary>
    public bool Advance()
    {
        if (Obstacle is not null || _depth != _path.Count)
        {
            throw Stop(Unrepeatable);
        }

        while (_path.Count > 0 && !_path[^1].MoveOn())
        {
            _path.RemoveAt(_path.Count - 1);
        }

        (_depth, Probability) = (0, 1);
        return ++_branches <= mostBranches ? _path.Count > 0 : throw TooMany();
    }

    private int Take(ReadOnlySpan<double> weights, int count)
    {
        if (_depth == _path.Count)
        {
            _path.Add(_depth < MostChoices && count <= MostBranches ? new Fork(weights.ToArray(), count) : throw TooMany());
        }

        Fork fork = _path[_depth++];
        Probability *= fork.Matches(weights, count) ? fork.Probability : throw Stop(Unrepeatable);
        return fork.Taken;
    }

    private InvalidOperationException TooMany()
    {
        string limits = Text.Invariant($"over {MostBranches:N0} from one state, or over {MostChoices:N0} choices in a step");
        return Stop($"it has too many branches: {limits}. Test its parts, or use the statistical laws");
    }

    private InvalidOperationException Stop(string reason) => new(Obstacle ??= reason);

    /// <summary>One choice. With no weights, its outcomes are equally likely.</summary>
    private sealed class Fork
    {
        private readonly double[] _weights;
        private readonly int _count;
        private readonly double _total;

        public Fork(double[] weights, int count)
        {
            (_weights, _count, _total) = (weights, count, weights.Length == 0 ? count : weights.Sum());
            MoveOn();
        }

        public int Taken { get; private set; } = -1;

        public double Probability => Weight / _total;

        private double Weight => _weights.Length == 0 ? 1 : _weights[Taken];

        public bool MoveOn()
        {
            do
            {
                Taken++;
            }
            while (Taken < _count && Weight == 0);
            return Taken < _count;
        }

        public bool Matches(ReadOnlySpan<double> weights, int count)
        {
            bool same = count == _count && weights.Length == _weights.Length;
            for (int i = 0; same && i < weights.Length; i++)
            {
                same = Math.Abs(weights[i] - _weights[i]) <= 1e-12 * _total;
            }

            return same;
        }
    }
}
