namespace Mcmc;

/// <summary>An interval around 0 that shrinks towards it with each point that is refused (Neal 2003, figure 5).</summary>
internal struct Bracket(double left, double right)
{
    public const string Problem = "slices that shrank to a point";
    public const string Advice = "The log density is not finite anywhere near the state, or is not repeatable.";

    // Giving up after a fixed count keeps detailed balance, as the way back shrinks just as often.
    private const int MostTries = 200;

    public int Tries { get; private set; }

    public bool TryDraw(Rng rng, out double point)
    {
        point = left + (right - left) * rng.Uniform();
        return ++Tries <= MostTries;
    }

    public void Refuse(double point) => (left, right) = point < 0 ? (point, right) : (left, point);
}
