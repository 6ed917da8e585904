using Mcmc.Tests.Primitives;

namespace Mcmc.Tests;

/// <summary>Checks that hold for any model.</summary>
internal static class Blocks
{
    public static Target<TPart> Conditional<TPart>(Target<ModelPoint> target, Lens<ModelPoint, TPart> lens, ModelPoint point)
    {
        Conditional<ModelPoint, TPart> conditional = target.ConditionalOf(lens);
        conditional.Given(point);
        return conditional;
    }

    public static void AssertGradient(Target<ModelPoint> target, Lens<ModelPoint, Vec<double>> lens, ModelPoint point, Rng rng)
    {
        Target<Vec<double>> conditional = Conditional(target, lens, point);
        double[] x = [.. lens.Get(point)], gradient = new double[x.Length];
        Slopes.AssertNear(conditional.LogDensity(Vec.Of<double>(x)), conditional.LogDensity(x, gradient));
        Slopes.AssertGradient(at => conditional.LogDensity(Vec.Of<double>(at)), x, gradient, rng, lens.Name);
    }

    public static void Refused(Action<ModelBuilder> define, params string[] words) => Refused<ArgumentException>(() => Model.Define(define), words);

    public static void Refused<TException>(Func<object> work, params string[] words)
        where TException : Exception
    {
        string message = Assert.ThrowsAny<TException>(work).Message;
        Assert.All(words, word => Assert.Contains(word, message, StringComparison.Ordinal));
    }
}
