namespace Mcmc;

public abstract partial class Dist
{
    /// <summary>
    /// A series from a linear Gaussian state-space model, by the Kalman filter: x[0] has the initial distribution,
    /// x[t + 1] = transition x[t] + state noise, and y[t] = observation x[t] + noise. <see cref="Model.DrawStates"/> draws x afterwards.
    /// The data are a vector, or a matrix with a row for each time. With <see cref="ModelBuilder.ObserveWithGaps"/>, any element may be a gap.
    /// </summary>
    /// <param name="initial">A normal, or a multivariate normal in any form, as the noises are too. An sd, or a column of a factor, may be zero.</param>
    /// <param name="transition">A number for a state of one number, or else a square matrix.</param>
    /// <param name="stateNoise">Its mean is the drift of the state.</param>
    /// <param name="observation">A row for each number observed at a time, and a column for each of the state; a vector or number if it fits.</param>
    /// <param name="noise">Its mean holds any intercept or regression.</param>
    /// <remarks>
    /// To vary the observation, or a mean or sd of the noise, give a row with all its elements for each time. The transition and
    /// the state noise likewise take a row for each step from one time to the next.
    /// </remarks>
    public static Dist StateSpace(Dist initial, Expr transition, Dist stateNoise, Expr observation, Dist noise)
    {
        ArgumentNullException.ThrowIfNull(initial);
        ArgumentNullException.ThrowIfNull(stateNoise);
        ArgumentNullException.ThrowIfNull(noise);
        return new StateSpaceDist(initial, transition, stateNoise, observation, noise);
    }
}

internal sealed class StateSpaceDist(Dist initial, Expr transition, Dist stateNoise, Expr observation, Dist noise)
    : SeriesDist("StateSpace", [new("transition", Domain.Real), new("observation", Domain.Real)], [transition, observation])
{
    /// <summary>A matrix of data is one series too, and has one density.</summary>
    internal override int EventRank => 2;

    internal override Support Support => Interval.Real;

    internal override IEnumerable<Dist> Parts => [initial, stateNoise, noise];

    public override Expr DrawStates(Expr data)
    {
        Expr states = FilterFor(data.Shape).DrawStates(AsRows(Filled(data)), Observed(AsRows(data)));
        return states.Columns == 1 ? states.Column(0) : states;
    }

    internal override Expr Density(Expr x) => FilterFor(x.Shape).LogLikelihood(AsRows(Filled(x)), Observed(AsRows(x)));

    internal override Expr Draw(Shape shape) => FilterFor(shape).Simulate().Data.View(0, shape);

    internal override void Check(Shape shape)
    {
        if (shape.Rank == 0 || shape.Size == 0)
        {
            throw new ArgumentException($"it is {shape}, but {Name} gives a series.");
        }

        base.Check(shape);
        FilterFor(shape);
    }

    private static Expr AsRows(Expr x) => x.Reshape(x.Length, x.Columns);

    private KalmanFilter FilterFor(Shape data)
    {
        Expr matrix = Arguments[0];
        int times = data.Rows, size = matrix.Rank < 2 ? 1 : matrix.Length == matrix.Columns ? matrix.Length : Math.Max(1, (int)Math.Sqrt(matrix.Columns));
        return new(
            times,
            NoiseOf(initial, nameof(initial), size, rows: -1, times),
            Fit(matrix, "transition", Shape.Matrix(size, size), times - 1, times),
            NoiseOf(stateNoise, nameof(stateNoise), size, times - 1, times),
            Fit(Arguments[1], "observation", Shape.Matrix(data.Columns, size), times, times),
            NoiseOf(noise, nameof(noise), data.Columns, times, times));
    }

    private KalmanFilter.Noise NoiseOf(Dist normal, string name, int size, int rows, int times)
    {
        if (normal is not (GaussianDist or Univariate { Name: nameof(Normal), Arguments.Length: 2, Support.IsReal: true }))
        {
            throw new ArgumentException($"{name} of {Name} must be a normal or a multivariate normal, but is {normal}.");
        }

        Timed OfEach(Expr x, string part) => Fit(x.IsScalar ? x.Fill(Shape.Vector(size)) : x, $"the {part} of {name}", Shape.Vector(size), rows, times);
        Timed mean = OfEach(normal.Arguments[0], "mean");
        if (normal is GaussianDist gaussian)
        {
            gaussian.CheckMatrix();
            return new(mean, Fit(gaussian.Root, $"the matrix of {name}", Shape.Matrix(size, size), rows: -1, times));
        }

        Expr sd = normal.Arguments[1];
        return sd.IsConstant && ((sd >= 0) & (sd < double.PositiveInfinity)).Values.IndexOf(0) is var index and >= 0
            ? throw new ArgumentException(Text.Invariant($"sd{sd.Shape.Subscript(index)} of {name} of {Name} must be zero or more, but is {sd.Values[index]}."))
            : new(mean, OfEach(Expr.Where(sd < 0, double.NaN, sd), "sd"));
    }

    /// <summary>One value for all times, or so many rows. The last row is repeated for the step past the end, which counts for nothing.</summary>
    private Timed Fit(Expr x, string name, Shape shape, int rows, int times)
    {
        if (x.Shape == shape || (x.Rank < 2 && x.Size == shape.Size && Math.Min(shape.Rows, shape.Columns) == 1))
        {
            return new(x.View(0, shape), shape, Varies: false);
        }

        if (rows > 0 && x.Rank > 0 && x.Length == rows && x.Columns == shape.Size)
        {
            Expr given = x.Reshape(rows, shape.Size);
            return new(rows == times ? given : Expr.Concat(given, given[rows - 1]).Reshape(times, shape.Size), shape, Varies: true);
        }

        string varied = rows > 0 ? $", or {Shape.Matrix(rows, shape.Size)} to vary" : "";
        throw new ArgumentException($"{name} of {Name} must be {shape}{varied}, but is {x.Shape}.");
    }
}
