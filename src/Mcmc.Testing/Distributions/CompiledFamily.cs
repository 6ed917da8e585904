namespace Mcmc.Testing;

/// <summary>A family's formulas as a model would run them. Each takes the parameters and then x.</summary>
internal sealed class CompiledFamily
{
    public CompiledFamily(DistFamily family)
    {
        int count = family.Parameters.Length;
        Univariate MemberAt(Expr at) => (Univariate)family.Of([.. Enumerable.Range(0, count).Select(i => at[i])]);
        ExprFunction Compile(Func<Univariate, Expr, Expr> formula) => ExprFunction.Of(count + 1, at => formula(MemberAt(at), at[count]));
        Source = family;
        LogDensity = Compile((member, x) => member.LogDensity(x));
        if (family.LogProbability(tail: true) is not null)
        {
            LogCdf = Compile((member, x) => member.LogProbability(x, tail: false));
            LogTail = Compile((member, x) => member.LogProbability(x, tail: true));
        }
    }

    public DistFamily Source { get; }

    public ExprFunction LogDensity { get; }

    /// <summary>Null if the family has no distribution function.</summary>
    public ExprFunction? LogCdf { get; }

    public ExprFunction? LogTail { get; }

    public Univariate Of(double[] parameters) => (Univariate)Source.Of([.. parameters.Select(value => (Expr)value)]);

    /// <summary>Whether a model would accept these parameters. It would not, for one, take a lower bound above an upper one.</summary>
    public bool HasMember(double[] parameters)
    {
        try
        {
            Of(parameters).Check(Shape.Scalar);
            return true;
        }
        catch (ArgumentException)
        {
            return false;
        }
    }
}

/// <summary>A family at given parameters.</summary>
internal sealed class Member(CompiledFamily family, double[] parameters)
{
    public CompiledFamily Family => family;

    public double[] Parameters => parameters;

    public Univariate Distribution { get; } = family.Of(parameters);

    public double Lower => Distribution.Support.Least.Values[0];

    public double Upper => Distribution.Support.Greatest.Values[0];

    public bool IsWhole => Distribution.Support.IsWhole;

    /// <summary>Independent draws in ascending order.</summary>
    public static double[] Draws(Dist distribution, int count, Rng rng)
    {
        var machine = new Machine(Compiler.Compile([], [], [distribution.Draw(Shape.Vector(count))]));
        machine.Run(rng);
        return [.. machine.Output(0).ToArray().Order()];
    }

    public double LogDensity(double x) => family.LogDensity.Evaluate([.. parameters, x])[0];

    public double LogCdf(double x) => family.LogCdf!.Evaluate([.. parameters, x])[0];

    public double LogTail(double x) => family.LogTail!.Evaluate([.. parameters, x])[0];

    public override string ToString() => $"{family.Source.Name}({string.Join(", ", parameters.Select(Text.Of))})";
}
