namespace Mcmc;

public abstract partial class Dist
{
    /// <summary>
    /// A series from a hidden Markov model, with the states summed out; <see cref="Model.DrawStates"/> draws them afterwards.
    /// The data are a vector, or a matrix with a row for each of several series. If the emissions are of vectors, the rows are the
    /// times of one series. For gaps, use <see cref="ModelBuilder.ObserveWithGaps"/>.
    /// </summary>
    /// <param name="initial">The probability of each state at the first time.</param>
    /// <param name="transition">
    /// A square matrix whose row i has the probabilities of the next state after state i. To vary it, give a row with all its
    /// elements for each step from one time to the next.
    /// </param>
    /// <param name="emissions">
    /// The distribution of the data in each state, whose parameters may vary with the data's elements. A single one stands for
    /// all, if its parameters have an element, or a column, for each state.
    /// </param>
    public static Dist HiddenMarkov(Expr initial, Expr transition, params Dist[] emissions)
    {
        ArgumentNullException.ThrowIfNull(emissions);
        int states = Expr.NotNull(initial).Size;
        if (emissions is [Univariate { Shape: { Rank: > 0 } shape } all] && (shape.Rank == 2 ? shape.Columns : shape.Rows) == states)
        {
            emissions = [.. Enumerable.Range(0, states).Select(k => all.Part(x => x.Rank == 1 ? x[k] : x.Fill(shape).Column(k)))];
        }

        return emissions.Length == 0 || Array.IndexOf(emissions, null) >= 0
            ? throw new ArgumentException("A hidden Markov model needs an emission for each state, and no null.", nameof(emissions))
            : new HiddenMarkovDist(initial, transition, [.. emissions]);
    }
}

internal sealed class HiddenMarkovDist(Expr initial, Expr transition, Dist[] emissions)
    : SeriesDist("HiddenMarkov", [new("initial", Domain.Probability), new("transition", Domain.Probability)], [initial, transition])
{
    internal override int EventRank => 1 + emissions[0].EventRank;

    internal override Support Support => MixtureDist.SupportOf(emissions).Widest;

    internal override IEnumerable<Dist> Parts => emissions;

    private bool EmitsVectors => EventRank == 2;

    public override Expr DrawStates(Expr data) => StatesGiven(Logs(data), data.Shape);

    internal override Expr Density(Expr x) =>
        HiddenChain.LogLikelihoods(Arguments[0], Arguments[1], Logs(x), SeriesIn(x.Shape)).View(0, x.Rank == EventRank ? Shape.Scalar : Shape.Vector(x.Length));

    /// <summary>The states are drawn as if every time were a gap.</summary>
    internal override Expr Draw(Shape shape)
    {
        Expr states = StatesGiven(Expr.Zero.Fill(Shape.Matrix(emissions.Length, TimesOf(shape).Size)), shape);
        return MixtureDist.DrawChosen(emissions, EmitsVectors ? states.Reshape(shape.Rows, 1) : states, shape);
    }

    internal override void Check(Shape shape)
    {
        if (shape.Rank < EventRank || shape.Size == 0)
        {
            throw new ArgumentException($"it is {shape}, but {Name} gives a series of {(EmitsVectors ? "rows" : "numbers")}.");
        }

        MixtureDist.CheckAlike(emissions, shape, "the emissions of a hidden Markov model");
        int states = emissions.Length, steps = TimesOf(shape).Size / SeriesIn(shape) - 1;
        (Shape first, Shape matrix) = (Arguments[0].Shape, Arguments[1].Shape);
        if (first != Shape.Vector(states) || (matrix != Shape.Matrix(states, states) && matrix != Shape.Matrix(steps, states * states)))
        {
            string needed = $"initial to be {Shape.Vector(states)}, and transition {Shape.Matrix(states, states)} or {Shape.Matrix(steps, states * states)}";
            throw new ArgumentException($"the emissions of {Name} need {needed}, but they are {first} and {matrix}.");
        }

        base.Check(shape);
        CheckSums(0);
        CheckSums(1);
    }

    private void CheckSums(int argument)
    {
        if (!Arguments[argument].IsConstant)
        {
            return;
        }

        Expr sums = Expr.RowSums(Arguments[argument].Reshape(Arguments[argument].Size / emissions.Length, emissions.Length));
        if ((Expr.Abs(sums - 1) > ForwardBackward.Tolerance).Values.IndexOf(1) is var row and >= 0)
        {
            string subject = argument == 0 ? "initial" : Text.Invariant($"row {row} of transition");
            throw new ArgumentException(Text.Invariant($"{subject} of {Name} must sum to 1, but sums to {sums.Values[row]}."));
        }
    }

    private int SeriesIn(Shape data) => data.Rank == EventRank ? 1 : data.Rows;

    /// <summary>The shape with an element for each state that the chain is in.</summary>
    private Shape TimesOf(Shape data) => EmitsVectors ? Shape.Vector(data.Rows) : data;

    private Expr StatesGiven(Expr logs, Shape data) => HiddenChain.DrawStates(Arguments[0], Arguments[1], logs, SeriesIn(data)).View(0, TimesOf(data));

    private Expr Logs(Expr x)
    {
        Expr observed = Observed(x), filled = Filled(x);
        if (EmitsVectors && !observed.IsScalar)
        {
            observed = Expr.RowMeans(observed);
            if ((observed > Expr.Floor(observed)).Values.IndexOf(1) is var row and >= 0)
            {
                throw new ArgumentException(Text.Invariant($"a gap in the data of {Name} must be a whole row, and row {row} is only partly NaN."));
            }
        }

        Shape times = TimesOf(x.Shape);
        Expr[] logs = Array.ConvertAll(emissions, emission => Expr.Where(observed, emission.CheckedDensity(filled), 0).Fill(times));
        return Expr.Concat(logs).Reshape(logs.Length, times.Size);
    }
}
