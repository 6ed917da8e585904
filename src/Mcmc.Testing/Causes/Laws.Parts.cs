namespace Mcmc.Testing;

public static partial class Laws
{
    /// <summary>Whether what a lens sets can be got back, setting what was got changes nothing, the last set wins, and nothing is mutated.</summary>
    /// <param name="lens">The lens.</param>
    /// <param name="draw">rng => a state, from any distribution.</param>
    /// <param name="options">The seed and the effort.</param>
    public static Verdict Lens<TState, TPart>(Lens<TState, TPart> lens, Func<Rng, TState> draw, LawOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(lens);
        ArgumentNullException.ThrowIfNull(draw);
        return Points.Judge("Lawfulness", $"the lens {lens.Name}", options, rng =>
        {
            (TState state, TPart first, TPart second) = (draw(rng), lens.Get(draw(rng)), lens.Get(draw(rng)));
            var original = new Fingerprint<TState>(state);
            TState changed = lens.Set(state, first);
            original.RequireUnchanged("The setter");
            Points.RequireSame(first, lens.Get(changed), () => $"What is set in {Text.Of(state)} cannot be got back");
            Points.RequireSame(state, lens.Set(state, lens.Get(state)), () => "Setting what was got changes the state");
            Points.RequireSame(lens.Set(state, second), lens.Set(changed, second), () => $"The last set does not win, as {Text.Of(first)} leaves a trace");
            return true;
        });
    }

    /// <summary>Whether a cheap conditional, as given to <c>Within</c>, changes with the part exactly as the whole target does.</summary>
    /// <param name="lens">The part.</param>
    /// <param name="conditional">(state, part) => the terms of the log density that involve the part.</param>
    /// <param name="target">The whole target.</param>
    /// <param name="draw">rng => a state, from any distribution on the support.</param>
    /// <param name="options">The seed and the effort.</param>
    public static Verdict Conditional<TState, TPart>(
        Lens<TState, TPart> lens, Func<TState, TPart, double> conditional, Target<TState> target, Func<Rng, TState> draw, LawOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(lens);
        ArgumentNullException.ThrowIfNull(conditional);
        ArgumentNullException.ThrowIfNull(target);
        ArgumentNullException.ThrowIfNull(draw);
        return Points.Judge("Agreement with the joint", $"the conditional of {lens.Name}", options, rng =>
            RequireAgreement(lens, conditional, target, draw(rng), lens.Get(draw(rng))));
    }

    /// <summary>Whether a local conditional, as given to <c>EachSite</c>, changes with each site exactly as the whole target does.</summary>
    /// <param name="lens">The vector; <c>Lens.Identity</c> if it is the whole state.</param>
    /// <param name="conditional">(state, i, value) => the terms of the log density that involve site i.</param>
    /// <param name="target">The whole target.</param>
    /// <param name="draw">rng => a state, from any distribution on the support.</param>
    /// <param name="options">The seed and the effort.</param>
    public static Verdict Conditional<TState, TSite>(
        Lens<TState, Vec<TSite>> lens, Func<TState, int, TSite, double> conditional, Target<TState> target, Func<Rng, TState> draw, LawOptions? options = null)
    {
        const int MostSites = 100;
        ArgumentNullException.ThrowIfNull(lens);
        ArgumentNullException.ThrowIfNull(conditional);
        ArgumentNullException.ThrowIfNull(target);
        ArgumentNullException.ThrowIfNull(draw);
        return Points.Judge("Agreement with the joint", $"the local conditional of {lens.Name}", options, rng =>
        {
            (TState state, Vec<TSite> others) = (draw(rng), lens.Get(draw(rng)));
            int count = Math.Min(lens.Get(state).Length, others.Length);

            // Of a long vector the ends, where faults gather, are always tried.
            IEnumerable<int> sites = count <= MostSites ? Enumerable.Range(0, count) : [0, count - 1, .. Vec.Init(MostSites, _ => rng.Integer(count))];
            bool judged = false;
            foreach (int i in sites)
            {
                Lens<TState, TSite> site = lens.Then(Mcmc.Lens.Element<TSite>(i));
                judged |= RequireAgreement(site, (s, value) => conditional(s, i, value), target, state, others[i]);
            }

            return judged;
        });
    }

    /// <summary>Whether a Gibbs draw comes from the part's conditional under the reference, and ignores the part's old value.</summary>
    /// <param name="lens">The part.</param>
    /// <param name="draw">(state, rng) => the new part.</param>
    /// <param name="reference">The joint distribution.</param>
    /// <param name="options">The seed, the effort and the level.</param>
    public static Verdict Gibbs<TState, TPart>(Lens<TState, TPart> lens, Func<TState, Rng, TPart> draw, Reference<TState> reference, LawOptions? options = null)
    {
        Transition<TState> kernel = Kernel.Gibbs(lens, draw);
        ArgumentNullException.ThrowIfNull(reference);
        const string Law = "Agreement with the joint";
        Verdict ignoresOld = Points.Judge(Law, $"{kernel.Name} on {reference.Name}", options, rng =>
        {
            TState state = reference.Draw(rng), other = lens.Set(state, lens.Get(reference.Draw(rng)));
            other = double.IsFinite(reference.Target.LogDensity(other)) ? other : state;
            var twin = new Rng(rng.State);
            Points.RequireSame(draw(state, rng), draw(other, twin), () =>
                $"The draw depends on the old value of {lens.Name}. With the same random numbers from {Text.Of(state)} and from {Text.Of(other)}", 1e-6);
            return true;
        });

        // Further steps would only draw the same part again.
        return ignoresOld.Holds ? OfPairs(Law, PairLaw.Balance, kernel, reference, (options ?? LawOptions.Default) with { Steps = 1 }) : ignoresOld;
    }

    /// <summary>Whether a kernel leaves alone the states that it is given and has returned. Every law on kernels begins with a short form of this.</summary>
    /// <param name="kernel">The kernel.</param>
    /// <param name="target">The target.</param>
    /// <param name="draw">rng => a state, from any distribution on the support.</param>
    /// <param name="options">The seed and the effort.</param>
    public static Verdict Immutability<TState>(Transition<TState> kernel, Target<TState> target, Func<Rng, TState> draw, LawOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(kernel);
        ArgumentNullException.ThrowIfNull(target);
        ArgumentNullException.ThrowIfNull(draw);
        Verdict Of(Transition<TState> part) => Points.Judge("Immutability", Blame.Describe(part), options, rng =>
        {
            TState start = draw(rng);
            bool isPossible = double.IsFinite(target.LogDensity(start));
            if (isPossible)
            {
                Probe.RequireNoMutation(part, target, start, rng);
            }

            return isPossible;
        });
        return Blame.Narrow(kernel, Of, Of(kernel));
    }

    /// <summary>Returns false if the state is outside the support, where nothing can be judged.</summary>
    private static bool RequireAgreement<TState, TPart>(
        Lens<TState, TPart> lens, Func<TState, TPart, double> conditional, Target<TState> target, TState state, TPart part)
    {
        TState moved = lens.Set(state, part);
        double before = target.LogDensity(state), after = target.LogDensity(moved);
        if (!double.IsFinite(before))
        {
            return false;
        }

        double own = conditional(state, lens.Get(state)), proposed = conditional(state, part);
        double tolerance = 1e-9 * (1 + Math.Abs(before) + Math.Abs(after) + Math.Abs(own));
        double jointChange = after - before, conditionalChange = proposed - own;
        bool staysInSupport = double.IsFinite(after);
        bool agrees = staysInSupport ? double.IsFinite(own) && Math.Abs(conditionalChange - jointChange) <= tolerance : !double.IsFinite(proposed);
        if (!agrees)
        {
            string setting = $"At {Text.Of(state)}, setting {lens.Name} to {Text.Of(part)}";
            throw FaultException.Of($"{setting} changes the joint log density by {jointChange:G8}, but the conditional by {conditionalChange:G8}.");
        }

        if (staysInSupport && !(Math.Abs(conditional(moved, part) - proposed) <= tolerance))
        {
            throw FaultException.Of($"At {Text.Of(state)}, the conditional reads {lens.Name} from the state. It must take it from its last argument only.");
        }

        return true;
    }
}
