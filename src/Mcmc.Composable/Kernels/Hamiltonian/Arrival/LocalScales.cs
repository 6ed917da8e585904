namespace Mcmc;

/// <summary>
/// How far each coordinate can move before the log density bends. It scales the Hessian until its rows have size 1, from the change
/// of the gradient along random signs (Bradley and Murray 2011), so a few evaluations do in any dimension and in any units.
/// </summary>
internal sealed class LocalScales(Target<Vec<double>> target, int dimension)
{
    private const int MostPasses = 8, MostRetreats = 40;
    private const double MostGrowth = 30, Settled = 3, LargeChange = 5, Rounding = 1e-15;

    // Far from the top a scale is too small to add to x, so a probe goes this share of the way to the top instead.
    private const double ShareOfTheWay = 0.01;

    // A probe that bends the density this many times as much as expected has left the region that it was to measure.
    private const double TooViolent = 30;

    private readonly Foothold _probe = new(target, dimension);
    private readonly double[] _step = Padded.Zeros(dimension), _signs = Padded.Zeros(dimension), _rows = Padded.Zeros(dimension);

    // Four patterns of signs cannot all cancel between neighbouring coordinates.
    private readonly int _patterns = dimension > 2 ? 4 : dimension;

    public double[] Values { get; } = Padded.Copy(Vec.Init(dimension, _ => 1.0));

    public int Evaluations => _probe.Evaluations;

    /// <summary>Whether the density bends within the rounding of some coordinate, so that its scale cannot be measured.</summary>
    public bool AreTooFine { get; private set; }

    /// <summary>The scales, cut to where the slope alone changes the density much. Up a funnel nothing bends, yet the slope stays.</summary>
    public Vec<double> Widths(Foothold at)
    {
        double[] widths = new double[dimension];
        for (int i = 0; i < dimension; i++)
        {
            widths[i] = Math.Min(Values[i], LargeChange / Math.Abs(at.Gradient[i]));
        }

        return Vec.Own(widths);
    }

    /// <summary>Measures them anew, and gives the largest factor by which one changed in a pass.</summary>
    public double Measure(Foothold at, Rng rng)
    {
        double largest = 1;
        for (int pass = 0; pass < MostPasses; pass++)
        {
            double change = Pass(at, rng);
            largest = Math.Max(largest, change);
            if (change < Settled)
            {
                break;
            }
        }

        return largest;
    }

    private double Pass(Foothold at, Rng rng)
    {
        Padded.Multiply(Values, at.Gradient, _step);
        double fullReach = Math.Clamp(ShareOfTheWay * Padded.LargestSize(_step), 1, 1e150), reach = fullReach;
        Array.Clear(_rows);
        for (int i = 0; i < dimension; i++)
        {
            _signs[i] = rng.Bernoulli(0.5) ? Values[i] : -Values[i];
        }

        for (int pattern = 0; pattern < _patterns; pattern++)
        {
            AreTooFine = !TryProbe(at, pattern, ref reach);
            if (AreTooFine)
            {
                return 1;
            }

            for (int i = 0; i < dimension; i++)
            {
                _rows[i] += Math.Abs(_probe.Gradient[i] - at.Gradient[i]) / reach * Values[i] / _patterns;
            }
        }

        // A shortened probe says nothing of how far a flat coordinate stays flat.
        double mostGrowth = reach < fullReach ? Settled : MostGrowth, largest = 1;
        for (int i = 0; i < dimension; i++)
        {
            AreTooFine |= reach * Values[i] < Rounding * Math.Abs(at.X[i]);
            double factor = Math.Clamp(1 / Math.Sqrt(_rows[i]), 1e-100, mostGrowth);
            Values[i] = Math.Clamp(Values[i] * factor, 1e-150, 1e75);
            largest = Math.Max(largest, Math.Max(factor, 1 / factor));
        }

        return largest;
    }

    private bool TryProbe(Foothold at, int pattern, ref double reach)
    {
        for (int i = 0; i < dimension; i++)
        {
            _step[i] = int.IsOddInteger(int.PopCount(i & pattern)) ? -_signs[i] : _signs[i];
        }

        double slope = Padded.Dot(_step, at.Gradient), usualBend = dimension * Math.Max(1, Math.Min(reach * reach, ShareOfTheWay * Math.Abs(at.LogDensity)));
        for (int retreat = 0; retreat < MostRetreats; retreat++)
        {
            double bend = _probe.TryMove(at.X, reach, _step) ? Math.Abs(_probe.LogDensity - at.LogDensity - reach * slope) : double.NaN;
            if (bend <= TooViolent * usualBend + 1e-12 * Math.Abs(at.LogDensity))
            {
                return true;
            }

            reach *= double.IsFinite(bend) ? Math.Clamp(Math.Sqrt(usualBend / bend), 1e-4, 0.3) : 1e-4;
        }

        return false;
    }
}
