namespace Mcmc;

/// <summary>The shape of a random walk's steps, before they are scaled.</summary>
public sealed record Increment
{
    private readonly double _degrees;
    private readonly bool _isUniform;

    private Increment(double degrees, bool isUniform) => (_degrees, _isUniform) = (degrees, isUniform);

    /// <summary>Standard normal, so the scale is the standard deviation.</summary>
    public static Increment Gaussian { get; } = new(0, isUniform: false);

    /// <summary>Uniform from -1 to 1, so the scale is the half-width.</summary>
    public static Increment Uniform { get; } = new(0, isUniform: true);

    /// <summary>Student's t, whose occasional long steps suit heavy tails. For a vector it is the multivariate t.</summary>
    public static Increment StudentT(double degrees) => new(Require.Positive(degrees), isUniform: false);

    /// <summary>The name of the shape.</summary>
    public override string ToString() => _isUniform ? "uniform" : _degrees > 0 ? Text.Invariant($"Student t({_degrees})") : "Gaussian";

    internal double Draw(Rng rng) => _isUniform ? 2 * rng.Uniform() - 1 : _degrees > 0 ? rng.StudentT(_degrees) : rng.Normal();

    internal void Fill(Rng rng, Span<double> steps)
    {
        double spread = _degrees > 0 ? 1 / Math.Sqrt(rng.Gamma(_degrees / 2, _degrees / 2)) : 1;
        foreach (ref double step in steps)
        {
            step = _isUniform ? Draw(rng) : spread * rng.Normal();
        }
    }

    /// <summary>A walk's name, with the settings that are not the default.</summary>
    internal string Describe(string walk, params string?[] settings)
    {
        string shown = string.Join(", ", settings.Append(this == Gaussian ? null : ToString()).OfType<string>());
        return shown.Length == 0 ? walk : $"{walk}({shown})";
    }
}
