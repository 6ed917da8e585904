namespace Mcmc.Testing;

public static partial class Laws
{
    /// <summary>Whether a proposal draws from the density that it states, as given to <c>Kernel.MetropolisHastings</c>.</summary>
    /// <param name="propose">(x, rng) => y.</param>
    /// <param name="logProposal">(from, to) => log q(to | from), with every term that depends on either.</param>
    /// <param name="reference">Gives the points to propose from.</param>
    /// <param name="options">The seed, the effort and the level.</param>
    public static Verdict Proposal<TState>(
        Func<TState, Rng, TState> propose, Func<TState, TState, double> logProposal, Reference<TState> reference, LawOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(propose);
        ArgumentNullException.ThrowIfNull(logProposal);
        ArgumentNullException.ThrowIfNull(reference);
        const string Law = "Agreement with the stated density";
        string subject = $"the proposal on {reference.Name}";
        Verdict possible = Points.Judge(Law, subject, options, rng =>
        {
            TState from = reference.Draw(rng), to = propose(from, rng);
            double logDensity = logProposal(from, to);
            return double.IsFinite(logDensity) ? true
                : throw new FaultException(Text.Invariant($"From {Text.Of(from)} it drew {Text.Of(to)}, to which it gives the log density {logDensity}."));
        });
        if (!possible.Holds)
        {
            return possible;
        }

        LawOptions half = (options ?? LawOptions.Default).SharedAmong(2) with { Steps = 1 };
        Verdict Explained(Verdict verdict, string cause) =>
            verdict with { Subject = subject, Reason = verdict.Holds ? verdict.Reason : $"{cause}\n{verdict.Reason}" };

        // Two draws from two nearby points can be swapped by Barker's rule, in which normalising terms cancel.
        // That tests the density's shape, even where the error is symmetric.
        Transition<TwoDraws<TState>> swap = Kernel.Barker<TwoDraws<TState>>((s, _) => s with { To = s.OtherTo, OtherTo = s.To });
        Verdict shape = OfPairs(Law, PairLaw.Balance, swap, TwoDrawsOf(propose, logProposal, reference), half with { Effort = half.Effort / 4 });
        if (!shape.Holds)
        {
            return Explained(shape, "The draws do not have the shape of the stated density. When draws from two points are swapped as that density allows:");
        }

        // Terms in one point alone show as a lack of balance on the reference.
        const string MissingTerm = "look for a missing term in one of the two points, such as a normaliser or a Jacobian";
        Verdict ratio = OfPairs(Law, PairLaw.Balance, Kernel.MetropolisHastings(propose, logProposal), reference, half);
        return Explained(ratio, $"The Hastings ratio is wrong; {MissingTerm}. Under Metropolis-Hastings:");
    }

    private static Reference<TwoDraws<TState>> TwoDrawsOf<TState>(
        Func<TState, Rng, TState> propose, Func<TState, TState, double> logProposal, Reference<TState> reference)
    {
        TwoDraws<TState> Draw(Rng rng)
        {
            TState from = reference.Draw(rng), other = rng.Bernoulli(0.5) ? propose(from, rng) : reference.Draw(rng);
            other = double.IsFinite(reference.Target.LogDensity(other)) ? other : from;
            return new(from, propose(from, rng), other, propose(other, rng));
        }

        return Reference.Of(Target.Of((TwoDraws<TState> s) => logProposal(s.From, s.To) + logProposal(s.OtherFrom, s.OtherTo)), Draw);
    }

    private sealed record TwoDraws<TState>(TState From, TState To, TState OtherFrom, TState OtherTo);
}
