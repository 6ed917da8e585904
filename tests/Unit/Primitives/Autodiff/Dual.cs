using MathNet.Numerics;

namespace Mcmc.Tests.Primitives;

/// <summary>A value and its slope along one direction: forward differentiation that shares no code with the library's.</summary>
internal readonly record struct Dual(double Value, double Slope)
{
    public static implicit operator Dual(double value) => new(value, 0);

    public static Dual operator +(Dual a, Dual b) => new(a.Value + b.Value, a.Slope + b.Slope);

    public static Dual operator -(Dual a, Dual b) => new(a.Value - b.Value, a.Slope - b.Slope);

    public static Dual operator -(Dual a) => 0 - a;

    public static Dual operator *(Dual a, Dual b) => new(a.Value * b.Value, a.Slope * b.Value + a.Value * b.Slope);

    public static Dual operator /(Dual a, Dual b) => new(a.Value / b.Value, (a.Slope - a.Value / b.Value * b.Slope) / b.Value);

    public static Dual Exp(Dual a) => a.Chain(Math.Exp(a.Value), Math.Exp(a.Value));

    public static Dual Log(Dual a) => a.Chain(Math.Log(a.Value), 1 / a.Value);

    public static Dual Sqrt(Dual a) => a.Chain(Math.Sqrt(a.Value), 0.5 / Math.Sqrt(a.Value));

    public static Dual Sin(Dual a) => a.Chain(Math.Sin(a.Value), Math.Cos(a.Value));

    public static Dual Tanh(Dual a) => a.Chain(Math.Tanh(a.Value), Math.Pow(Math.Cosh(a.Value), -2));

    public static Dual LogGamma(Dual a) => a.Chain(SpecialFunctions.GammaLn(a.Value), SpecialFunctions.DiGamma(a.Value));

    public static Dual Sum(IEnumerable<Dual> terms) => terms.Aggregate((Dual)0, (sum, term) => sum + term);

    private Dual Chain(double value, double derivative) => new(value, derivative * Slope);
}
