using static Mcmc.Expr;

namespace Mcmc;

/// <summary>A <see cref="Fraction"/> in a graph: a probability and its complement, with their logs.</summary>
internal sealed record Chance(Expr Value, Expr Rest, Expr Log, Expr LogRest)
{
    public Chance Complement => new(Rest, Value, LogRest, Log);

    /// <summary>1 where it is from 0 to 1.</summary>
    public Expr IsValid => (Value >= 0) * (Rest >= 0);

    public static Chance Of(Expr probability) =>
        probability.Code == Code.Sigmoid ? OfLogit(probability.Args[0]) : new(probability, 1 - probability, Expr.Log(probability), Log1p(-probability));

    public static Chance OfLogit(Expr logit) => new(Sigmoid(logit), Sigmoid(-logit), -Log1pExp(-logit), -Log1pExp(logit));

    /// <summary>part / (part + other).</summary>
    public static Chance OfParts(Expr part, Expr other) =>
        new(part / (part + other), other / (part + other), Logs.OfShare(part, other), Logs.OfShare(other, part));

    /// <summary>The log probability of so many successes and failures, in a given order.</summary>
    public Expr LogOf(Expr successes, Expr failures) => Logs.OfPower(successes, Log) + Logs.OfPower(failures, LogRest);
}
