namespace Mcmc.Testing;

public static partial class Laws
{
    private const int OrdinaryMembers = 3, ExtremeMembers = 16;

    /// <summary>
    /// Whether the density, slopes, log tails, draws and truncations of a family agree with one another: at ordinary parameters,
    /// and then at sizes from 1e-300 to 1e15, at the ends of their ranges and at infinite links. The built-in families pass it.
    /// </summary>
    /// <param name="family">The family.</param>
    /// <param name="options">The seed, the level and the effort, which sets how many members are tried.</param>
    public static Verdict Distribution(DistFamily family, LawOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(family);
        options ??= LawOptions.Default;
        int ordinary = (int)Math.Ceiling(OrdinaryMembers * options.Effort), extreme = (int)Math.Ceiling(ExtremeMembers * options.Effort);
        var rng = new Rng(options.Seed);
        Verdict Answer(bool holds, string reason) => new("The edge sweep", family.Name, holds, reason, options.Seed);
        Member? member = null;
        try
        {
            var compiled = new CompiledFamily(family);
            int judged = 0;
            foreach ((double[] parameters, bool isOrdinary) in Members(compiled, ordinary, extreme, rng))
            {
                member = new(compiled, parameters);
                new MemberCheck(member, options.Level / (ordinary + extreme), rng).Run(isOrdinary);
                judged++;
            }

            return Answer(judged > 0, judged > 0 ? Text.Invariant($"It held for all {judged} members tried.") : "No parameters tried gave it a support.");
        }
        catch (Exception error) when (error is not OutOfMemoryException)
        {
            return Answer(false, member is null ? FaultException.Explain(error) : $"For {member}: {FaultException.Explain(error)}");
        }
    }

    private static IEnumerable<(double[] Parameters, bool IsOrdinary)> Members(CompiledFamily family, int ordinary, int extreme, Rng rng)
    {
        const int Attempts = 20;
        IEnumerable<(double[], bool)> Some(int count, bool isOrdinary) => Enumerable.Range(0, Attempts * count)
            .Select(_ => Vec.From(family.Source.Parameters.Select(parameter => AnyValue(parameter.Domain, isOrdinary, rng))))
            .Distinct().Select(parameters => parameters.ToArray()).Where(family.HasMember).Take(count).Select(parameters => (parameters, isOrdinary));
        return Some(ordinary, isOrdinary: true).Concat(Some(extreme, isOrdinary: false));
    }

    private static double AnyValue(Domain domain, bool isOrdinary, Rng rng)
    {
        double[] sizes = [1e-300, 1e-8, 0.05, 1, 2.5, 300, 1e5, 1e15];
        double[] extremes = domain switch
        {
            Domain.Positive => sizes,
            Domain.NonNegative => [0, .. sizes],
            Domain.Probability => [0, 1e-300, 1e-9, 0.3, 1 - 1e-12, 1],
            Domain.Link => [double.NegativeInfinity, -700, -40, 0.3, 30, 700, double.PositiveInfinity],
            Domain.Count => [0, 1, 7, 500, 3e4, 1e15],
            Domain.Whole => [-1e15, -3, 0, 7, 1e15],
            _ => [-1e15, -2, 0, 1e-300, 1.5, 1e15],
        };
        return !isOrdinary ? extremes[rng.Integer(extremes.Length)] : domain switch
        {
            Domain.Positive or Domain.NonNegative => rng.Uniform(1.2, 4),
            Domain.Probability => rng.Uniform(0.2, 0.8),
            Domain.Count => rng.Integer(2, 12),
            Domain.Whole => rng.Integer(-5, 12),
            _ => rng.Uniform(-2, 2),
        };
    }
}
