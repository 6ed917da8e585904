using FsCheck.Fluent;
using Mcmc.Testing;

namespace Mcmc.Tests;

public class GeneratorTests
{
    [Fact]
    public void Generated_targets_have_the_right_gradients() => Hold.ForAll(Generators.Vectors(), 60, reference => Laws.Gradient(reference.Target, reference.Draw, Hold.Quick).ToProperty());

    [Fact]
    public void The_one_line_check_picks_targets_by_the_need_of_a_gradient()
    {
        Transition<Vec<double>> langevin = Kernel.Of<Vec<double>>("Langevin", OperatorLaws.Langevin, isReversible: true);
        Assert.Equal(Enum.GetValues<TargetShape>().Length, Reference.Suiting(langevin).Count(reference => reference.Target.HasGradient));
        Assert.Single(Reference.Suiting(Kernel.VectorRandomWalk(1)), reference => !reference.Target.HasGradient);
        Laws.Check(langevin, Hold.Quick).ThrowIfFailed();
    }

    [Fact]
    public void The_one_line_check_is_exact_where_it_can_be()
    {
        Assert.Contains("exact matrix", Laws.Check(Kernel.Enumerate(0, 1).EachSite()).ToString());
        Assert.DoesNotContain("exact matrix", Laws.Check(Kernel.Metropolis<int>((i, rng) => i + (int)Math.Round(rng.Normal())), Hold.Quick).ToString());
        Hold.Fails(Laws.Check(Kernel.Metropolis<int>((i, rng) => i + (rng.Bernoulli(0.5001) ? 1 : -1))), "worst pair");
    }

    [Fact]
    public void A_failing_target_shrinks_to_the_simplest_of_its_shape()
    {
        Transition<Vec<double>> halving = Kernel.Of<Vec<double>>("Halve", (x, _, _) => x.With(0, x[0] / 2));
        string shrunk = Shrunk(() => Hold.ForAll(Generators.Vectors(TargetShape.HeavyTailed), 5, reference => Laws.Stationarity(halving, reference, Hold.Quick).ToProperty()));
        Assert.Contains("HeavyTailed(degrees 5, dimension 1)", shrunk);
    }

    [Fact]
    public void A_failing_composition_shrinks_to_the_wrong_kernel()
    {
        Transition<int> wrong = Kernel.Of<int>("Wrong", (_, _, _) => 0, isReversible: true);
        var composites = Generators.Compositions([.. OperatorLaws.Leaves, wrong]);
        string shrunk = Shrunk(() => Hold.ForAll(
            Arb.From(composites.Generator.Where(kernel => kernel.Parts.Count > 1), composites.Shrinker),
            100,
            kernel => Laws.Exact(kernel, Target.Of((int i) => i is >= 0 and < 4 ? i : double.NegativeInfinity), [0, 1, 2, 3]).Stationarity.ToProperty()));
        Assert.StartsWith("Wrong", shrunk.Trim());
    }

    private static string Shrunk(Action property) => Assert.ThrowsAny<Exception>(property).Message.Split("Shrunk:")[1];
}
