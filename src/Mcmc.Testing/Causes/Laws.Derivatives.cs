namespace Mcmc.Testing;

public static partial class Laws
{
    /// <summary>Whether a target's gradient agrees with differences of its log density.</summary>
    /// <param name="target">The target.</param>
    /// <param name="draw">rng => a point, from any distribution on the support.</param>
    /// <param name="options">The seed and the effort.</param>
    public static Verdict Gradient(Target<Vec<double>> target, Func<Rng, Vec<double>> draw, LawOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(target);
        ArgumentNullException.ThrowIfNull(draw);
        return Points.Judge("Agreement with differences", "the gradient", options, rng =>
        {
            Vec<double> x = draw(rng);
            double[] gradient = new double[x.Length];
            double logDensity = target.LogDensity(x);
            if (!double.IsFinite(logDensity))
            {
                return false;
            }

            Points.RequireSame(logDensity, target.LogDensity(x.Span, gradient), () => $"At {x} the log density differs when the gradient is asked for");
            for (int i = 0; i < x.Length; i++)
            {
                (double slope, double error) = Differences.Slope(value => target.LogDensity(x.With(i, value)), x[i]);
                if (double.IsFinite(error) && !(Math.Abs(gradient[i] - slope) <= error))
                {
                    throw FaultException.Of($"At {x}, element {i} of the gradient is {gradient[i]:G8}, but differences give {slope:G8}, to within {error:G2}.");
                }
            }

            return true;
        });
    }

    /// <summary>Whether a bijection's inverse undoes it, and its log Jacobian agrees with differences of the inverse.</summary>
    /// <param name="bijection">The bijection.</param>
    /// <param name="draw">rng => a state, from any distribution on its domain.</param>
    /// <param name="options">The seed and the effort.</param>
    public static Verdict Jacobian(Bijection<double, double> bijection, Func<Rng, double> draw, LawOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(draw);
        return Jacobian(bijection.Elementwise(), rng => [draw(rng)], options);
    }

    /// <summary>Whether a bijection of vectors is undone by its inverse, and its log Jacobian agrees with differences of the inverse.</summary>
    /// <param name="bijection">The bijection. Where a state is longer than its coordinates, as on a simplex, its first elements are the free ones.</param>
    /// <param name="draw">rng => a state, from any distribution on its domain.</param>
    /// <param name="options">The seed and the effort.</param>
    public static Verdict Jacobian(Bijection<Vec<double>, Vec<double>> bijection, Func<Rng, Vec<double>> draw, LawOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(bijection);
        ArgumentNullException.ThrowIfNull(draw);
        return Points.Judge("Agreement with differences", $"the Jacobian of {bijection.Name}", options, rng =>
        {
            Vec<double> x = draw(rng), u = bijection.Forward(x);
            Points.RequireSame(x, bijection.Inverse(u), () => "Inverse does not undo Forward", 1e-7);
            if (u.Length > x.Length)
            {
                throw FaultException.Of($"The state {x} has {u.Length} coordinates, which is more than it has elements.");
            }

            double stated = bijection.LogJacobian(u);
            (double found, double error) = Differences.LogJacobian(bijection.Inverse, u);
            bool canJudge = error < 0.1;
            if (canJudge && !(Math.Abs(stated - found) <= error))
            {
                bool isNegated = Math.Abs(stated + found) <= error;
                string hint = isNegated ? " The sign is the wrong way round: it must be log |det d state / d coordinates|." : "";
                throw FaultException.Of($"At the coordinates {u}, the log Jacobian is {stated:G8}, but differences of Inverse give {found:G8}.{hint}");
            }

            return canJudge;
        });
    }
}
