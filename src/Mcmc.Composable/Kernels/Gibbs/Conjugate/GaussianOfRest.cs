namespace Mcmc;

/// <summary>
/// A Gaussian that may depend on the rest of a state, and the ellipse through a point and a draw from it, along which
/// elliptical slice sampling and Crank-Nicolson move. One stepper owns it.
/// </summary>
internal sealed class GaussianOfRest<TState>(string kernel, string part, Func<TState, (Vec<double> Mean, Mat Covariance)> gaussian, double[]? fixedFactor)
{
    // A Gaussian that reads the vector would bias the chain. Looking for that doubles its cost, so only some moves are checked.
    private const int CheckEvery = 16;

    private readonly MatrixMemo _factors = new(covariance => Cholesky.Factor(covariance, "gaussian.Covariance"));
    private (Vec<double> Mean, Mat Covariance) _current;
    private Vec<double> _x;
    private double[] _whitened = [], _partner = [];

    // The products of u = inv(L) (x - mean) and of the standard normal draw z.
    private double _uu, _uz, _zz;

    public void DrawEllipse(TState state, Vec<double> x, Rng rng)
    {
        (_current, _x) = (gaussian(state), x);
        Require.Length(Information.Finite(_current.Mean, "the Gaussian's mean").Length, x.Length, "The Gaussian's mean");
        Require.Length(_current.Covariance.Rows, x.Length, "The Gaussian's covariance");
        ReadOnlySpan<double> factor = fixedFactor is { } given ? given : _factors.Of(_current.Covariance);
        if (_partner.Length != x.Length)
        {
            (_whitened, _partner) = (new double[x.Length], new double[x.Length]);
        }

        for (int i = 0; i < x.Length; i++)
        {
            _whitened[i] = x[i] - _current.Mean[i];
        }

        Cholesky.Solve(factor, _whitened);
        rng.FillNormal(_partner);
        (_uu, _uz, _zz) = (Dense.Dot(_whitened, _whitened), Dense.Dot(_whitened, _partner), Dense.Dot(_partner, _partner));
        Cholesky.Multiply(factor, _partner);
    }

    /// <summary>The point of the ellipse at an angle.</summary>
    public Vec<double> At(double sin, double cos)
    {
        double[] y = new double[_x.Length];
        for (int i = 0; i < y.Length; i++)
        {
            y[i] = _x[i] + ((_x[i] - _current.Mean[i]) * (cos - 1) + _partner[i] * sin);
        }

        return Vec.Own(y);
    }

    /// <summary>Minus the Gaussian's log density there. In whitened coordinates the point is u cos + z sin, so this takes constant time.</summary>
    public double Energy(double sin, double cos) => (_uu * cos * cos + 2 * _uz * sin * cos + _zz * sin * sin) / 2;

    public void RequireUnchanged(TState next, long step)
    {
        if (step % CheckEvery == 0 && gaussian(next) != _current)
        {
            throw new ArgumentException($"The Gaussian of {kernel} changed when '{part}' did. It may depend only on the rest of the state.");
        }
    }
}
