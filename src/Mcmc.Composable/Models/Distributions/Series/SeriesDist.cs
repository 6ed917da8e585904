namespace Mcmc;

/// <summary>The distribution of a series whose hidden states are summed out. Data that are NaN are gaps, and are summed out too.</summary>
internal abstract class SeriesDist(string name, Parameter[] parameters, Expr[] arguments) : Dist(name, parameters, arguments)
{
    /// <summary>The data say how long the series is.</summary>
    internal sealed override Shape Shape => Shape.Scalar;

    internal sealed override string WhyNoPrior => $"{Name} is for data. Its states are summed out, and Model.DrawStates draws them.";

    /// <summary>1 for each element of x that is no gap, or just 1 if it has none.</summary>
    public static Expr Observed(Expr x) => x.IsConstant && x.Values.Contains(double.NaN) ? Expr.Equal(x, x) : Expr.One;

    /// <summary>The data with some other of their values in each gap, so that formulas and checks pass over it.</summary>
    public static Expr Filled(Expr x) =>
        Observed(x).Is(1) ? x : Expr.Where(Observed(x), x, x.Values.IndexOfAnyExcept(double.NaN) is var first and >= 0 ? x.Values[first] : 1);

    /// <summary>A graph that draws the hidden states, given the data, anew at each run.</summary>
    public abstract Expr DrawStates(Expr data);

    /// <summary>NaN is a gap here, and the parts check their own supports.</summary>
    internal sealed override Expr CheckedDensity(Expr x) => Density(x);
}
