using static Mcmc.Expr;

namespace Mcmc;

/// <summary>A vector or matrix that is the same at all times, or that has a row with its elements for each.</summary>
internal sealed record Timed(Expr Value, Shape Shape, bool Varies)
{
    public static Timed Rows(Expr matrix) => new(matrix, Shape.Vector(matrix.Columns), Varies: true);
}

/// <summary>The likelihood and the draws of a linear Gaussian state-space model, as scans. Data have a row for each time.</summary>
internal sealed record KalmanFilter(
    int Times, KalmanFilter.Noise Initial, Timed Transition, KalmanFilter.Noise StateNoise, Timed Observation, KalmanFilter.Noise DataNoise)
{
    private int Size => Transition.Shape.Rows;

    private int Width => Observation.Shape.Rows;

    /// <summary><paramref name="observed"/> is 0 at the gaps, where the data must still be finite.</summary>
    public Expr LogLikelihood(Expr data, Expr observed) => LogLikelihood(data - DataNoise.Mean.Value, observed, Initial.Mean.Value, StateNoise.Mean);

    public (Expr States, Expr Data) Simulate()
    {
        Expr states = Propagate(Initial.Draw(1)[0], StateNoise.Draw(Times));
        return (states, Multiply(Observation, states, (matrix, x) => Dot(matrix, x)) + DataNoise.Draw(Times));
    }

    /// <summary>
    /// A simulated path, plus the mean of the states given what that path's data leave unexplained (Durbin and Koopman 2002).
    /// The mean of a shock given data is its covariance times the derivative of the likelihood by its own mean, so the
    /// filter's reverse pass is the smoother, and no covariance is inverted.
    /// </summary>
    public Expr DrawStates(Expr data, Expr observed)
    {
        (Expr states, Expr simulated) = Simulate();
        Expr first = Input(Shape.Vector(Size)), drift = Input(Shape.Matrix(Times, Size));
        Expr likelihood = LogLikelihood(data - simulated, observed, first, Timed.Rows(drift));
        Expr[] slopes = Adjoints.Gradients(likelihood, [first, drift], new(One, IsGuarded: false));
        slopes = Graph.Substitute(slopes, [(first, Zero.Fill(first.Shape)), (drift, Zero.Fill(drift.Shape))]);
        Expr shocks = Multiply(StateNoise.Root, slopes[1], (root, slope) => Dot(Covariance(root), slope));
        return states + Propagate(Dot(Covariance(Initial.Root.Value), slopes[0]), shocks);
    }

    private static Expr Covariance(Expr root) => root.Rank == 1 ? Diagonal(Square(root)) : Dot(root, Transpose(root));

    private static Expr Outer(Expr a, Expr b) => Dot(a.Reshape(a.Size, 1), b.Reshape(1, b.Size));

    /// <summary>A scan whose step gets the current value of each input. At least one must vary.</summary>
    private static Expr Run(Expr initial, Timed[] inputs, Func<Expr, Expr[], Expr> step) =>
        Recursion.Build(initial, [.. inputs.Where(input => input.Varies).Select(input => input.Value)], (state, rows) =>
        {
            int next = 0;
            return step(state, Array.ConvertAll(inputs, input => input.Varies ? rows[next++].View(0, input.Shape) : input.Value));
        });

    /// <summary>A product of each time's matrix with that time's row.</summary>
    private static Expr Multiply(Timed matrix, Expr rows, Func<Expr, Expr, Expr> product) =>
        Run(new double[matrix.Shape.Rows], [matrix, Timed.Rows(rows)], (_, now) => product(now[0], now[1]))[1..];

    private Expr Propagate(Expr first, Expr shocks) => Run(first, [Transition, Timed.Rows(shocks)], (x, now) => Dot(now[0], x) + now[1])[..Times];

    /// <summary>The scan's state is the predicted mean and covariance, and then what the last time added to the likelihood.</summary>
    private Expr LogLikelihood(Expr residuals, Expr observed, Expr first, Timed drift)
    {
        Timed mask = observed.IsScalar ? new(One.Fill(Shape.Vector(Width)), Shape.Vector(Width), Varies: false) : Timed.Rows(observed);
        Expr start = Concat(first, Covariance(Initial.Root.Value), new double[1 + Width]);
        Expr states = Run(start, [Timed.Rows(residuals), mask, Observation, DataNoise.Root, Transition, drift, StateNoise.Root], (state, now) =>
        {
            Expr[] predicted = state.Cut([Shape.Vector(Size), Shape.Matrix(Size, Size)]);
            (Expr mean, Expr covariance, Expr terms) = Update(predicted[0], predicted[1], now[0], now[1], now[2], Covariance(now[3]));
            Expr next = Dot(Dot(now[4], covariance), Transpose(now[4]));

            // Rounding would leave a part that is not symmetric, which no update damps.
            return Concat(Dot(now[4], mean) + now[5], 0.5 * (next + Transpose(next)) + Covariance(now[6]), terms);
        });

        int squares = Size + Size * Size;
        Expr variances = states.Arrange(Shape.Matrix(Times, Width), (t, j) => (t + 1) * states.Columns + squares + 1 + j);
        return -0.5 * (Sum(states.Column(squares)) + Sum(Log(variances))) - Lanes.LogRootTwoPi * Sum(observed.Fill(residuals.Shape));
    }

    /// <summary>
    /// Conditions on the numbers of one time in turn, so that any of them can be a gap. The terms are the sum of the squared
    /// standardised innovations, and the variance of each.
    /// </summary>
    private (Expr Mean, Expr Covariance, Expr Terms) Update(Expr mean, Expr covariance, Expr y, Expr observed, Expr observation, Expr noise)
    {
        Expr innovations = y - Dot(observation, mean), cross = Dot(observation, covariance), joint = Dot(cross, Transpose(observation)) + noise;
        Expr squares = Zero;
        var variances = new Expr[Width];
        for (int j = 0; j < Width; j++)
        {
            variances[j] = Where(observed[j], joint[j, j], One);
            Expr weight = observed[j] / variances[j], gain = weight * cross[j], onOthers = weight * joint[j];
            squares += weight * Square(innovations[j]);
            (mean, covariance) = (mean + innovations[j] * gain, covariance - Outer(gain, cross[j]));
            (innovations, cross, joint) = (innovations - innovations[j] * onOthers, cross - Outer(onOthers, cross[j]), joint - Outer(onOthers, joint[j]));
        }

        return (mean, covariance, Concat([squares, .. variances]));
    }

    /// <summary>A normal vector: its mean, plus its root times standard normals. A root that is a vector has the sds.</summary>
    public sealed record Noise(Timed Mean, Timed Root)
    {
        public Expr Draw(int rows)
        {
            Expr z = RandomDraw.Of(Shape.Matrix(rows, Mean.Shape.Size), (_, rng) => rng.Normal());
            return Mean.Value + (Root.Shape.Rank == 1 ? Root.Value * z : Dot(z, Transpose(Root.Value)));
        }
    }
}
