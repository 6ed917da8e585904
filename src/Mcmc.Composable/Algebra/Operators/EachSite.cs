namespace Mcmc;

public abstract partial record Transition<TState>
{
    /// <summary>
    /// This kernel on each element of a vector, under the whole target. That is one evaluation of the target for every
    /// evaluation by the kernel: give a local conditional to sweep n sites in O(n). Each site has its own tuning.
    /// </summary>
    public Transition<Vec<TState>> EachSite(Scan scan = Scan.Fixed) =>
        new EachSite<Vec<TState>, TState>(this, Lens.Identity<Vec<TState>>(), null, scan);

    /// <summary>This kernel on each element of a vector, under a local conditional. Each site has its own tuning.</summary>
    /// <param name="conditional">
    /// (vector, i, value) => the terms of the log density that involve site i, were it to hold the value.
    /// The vector is a view of the sweep's buffer: do not keep it. Under tempering the tempered target is used instead.
    /// </param>
    /// <param name="scan">The order of the sites.</param>
    public Transition<Vec<TState>> EachSite(Func<Vec<TState>, int, TState, double> conditional, Scan scan = Scan.Fixed) =>
        EachSite(Lens.Identity<Vec<TState>>(), conditional, scan);

    /// <summary>This kernel on each element of a vector inside a larger state, under a local conditional.</summary>
    /// <param name="lens">The vector. It is set after each site that moves, so the sweep is O(n) if the setter is O(1).</param>
    /// <param name="conditional">
    /// (state, i, value) => the terms of the log density that involve site i, were it to hold the value.
    /// The state's vector is a view of the sweep's buffer: do not keep it. Under tempering the tempered target is used instead.
    /// </param>
    /// <param name="scan">The order of the sites.</param>
    public Transition<TWhole> EachSite<TWhole>(Lens<TWhole, Vec<TState>> lens, Func<TWhole, int, TState, double> conditional, Scan scan = Scan.Fixed)
    {
        ArgumentNullException.ThrowIfNull(lens);
        ArgumentNullException.ThrowIfNull(conditional);
        return new EachSite<TWhole, TState>(this, lens.RequireNaturalScale("A conditional of your own"), conditional, scan);
    }
}

internal sealed record EachSite<TState, TSite>(
    Transition<TSite> Inner, Lens<TState, Vec<TSite>> Lens, Func<TState, int, TSite, double>? LocalConditional, Scan Scan)
    : Operator<TState, TSite>(Inner)
{
    public Scan Scan { get; } = Enum.IsDefined(Scan) ? Scan : throw new ArgumentOutOfRangeException("scan", Scan, "scan must be Fixed or Random.");

    public bool IsBackward { get; init; }

    /// <summary>The tuned kernel of each site. Sites beyond these use <c>Inner</c>.</summary>
    public PartList<TSite> TunedSites { get; init; } = new([]);

    public override string Name => $"EachSite({Lens.Name}, {(Scan == Scan.Random ? "random" : IsBackward ? "backward" : "fixed")} scan)";

    public override bool IsReversible => Scan == Scan.Random && base.IsReversible && TunedSites.AreReversible;

    public override IEnumerable<Transition<TState>> TestableParts => TunedSites.Items.Length == 0 ? base.TestableParts : [];

    protected override KernelSignature KernelSignature => new("each site", ("scan", Scan), ("backward", IsBackward), ("tuned sites", TunedSites.Items));

    protected override Transition<TState>? Reverse() =>
        base.Reverse() is EachSite<TState, TSite> reversed && TunedSites.ReverseEach() is { } sites
            ? reversed with { TunedSites = sites, IsBackward = Scan == Scan.Fixed && !IsBackward }
            : null;

    protected override Stepper<TState> Start(Position<TState> position) => new Sweep(this, position);

    private sealed class Sweep : Stepper<TState>
    {
        private readonly EachSite<TState, TSite> _kernel;
        private readonly SiteTarget<TState, TSite> _target;
        private readonly Lens<TState, TSite[]>? _array;
        private readonly List<Stepper<TSite>> _sites = [];

        // A kernel with nothing to tune needs only one stepper, however many sites there are.
        private readonly bool _isShared;

        public Sweep(EachSite<TState, TSite> kernel, Position<TState> position)
            : base(position)
        {
            _kernel = kernel;
            _array = Mcmc.Lens.ArrayBehind(kernel.Lens);
            _target = new(position.Target, kernel.Lens, position.Target.Power is null ? kernel.LocalConditional : null);
            _isShared = kernel.TunedSites.Items.Length == 0 && !(IsTuning && kernel.Inner.TunesAnywhere) && !kernel.Inner.RemembersAnywhere;
            StartSites(kernel.Lens.Get(position.State).Length);
        }

        protected override void Move(Rng rng)
        {
            TSite[] buffer = _kernel.Lens.Get(Position.State).ToArray();
            int count = buffer.Length;
            StartSites(count);
            bool isLocal = _target.IsLocal, moved = false;
            double logDensity = isLocal ? double.NaN : Position.KnownLogDensity;
            _target.State = Position.State;
            for (int visit = 0; visit < count; visit++)
            {
                int i = _kernel.Scan == Scan.Random ? rng.Integer(count) : _kernel.IsBackward ? count - 1 - visit : visit;
                Stepper<TSite> stepper = _sites[_isShared ? 0 : i];
                Position<TSite> site = stepper.Position;
                _target.Index = i;
                site.MoveTo(buffer[i], logDensity);
                long before = site.Version;
                stepper.Step(rng);
                logDensity = isLocal ? double.NaN : site.KnownLogDensity;
                if (site.Version != before)
                {
                    moved = true;
                    buffer[i] = site.State;

                    // The user's target may keep what it is shown, so only a local conditional sees the buffer itself.
                    TSite[] shown = isLocal || _kernel.Inner is ISiteDraw ? buffer : [.. buffer];
                    _target.State = _array is null ? _kernel.Lens.Set(_target.State, Vec.Own(shown)) : _array.Set(_target.State, shown);
                }
            }

            if (moved)
            {
                Position.MoveTo(_target.State, logDensity);
            }
        }

        protected override Transition<TState> TunedKernel() => _isShared ? _kernel : _kernel with { TunedSites = PartList<TSite>.Tuned(_sites) };

        protected override void Persist(Snapshot snapshot)
        {
            int started = _sites.Count;
            snapshot.Keep("sites", ref started);
            StartSites(started);
        }

        private void StartSites(int count)
        {
            for (int i = _sites.Count; i < (_isShared ? Math.Min(count, 1) : count); i++)
            {
                // After a checkpoint the vector may be shorter than it has been, and then any site can stand in.
                Vec<TSite> sites = _kernel.Lens.Get(Position.State);
                (_target.State, _target.Index) = (Position.State, Math.Min(i, sites.Length - 1));
                Vec<Transition<TSite>> tuned = _kernel.TunedSites.Items;
                _sites.Add(StartPart(i < tuned.Length ? tuned[i] : _kernel.Inner, _target, sites.Length > 0 ? sites[_target.Index] : default!, pooled: true));
            }
        }
    }
}

/// <summary>Marks a site kernel that reads its <see cref="SiteTarget{TState, TSite}"/> as a local conditional does.</summary>
internal interface ISiteDraw;

/// <summary>The conditional of the site that a sweep is at.</summary>
internal sealed class SiteTarget<TState, TSite>(Target<TState> joint, Lens<TState, Vec<TSite>> lens, Func<TState, int, TSite, double>? local)
    : Target<TSite>
{
    public TState State { get; set; } = default!;

    public int Index { get; set; }

    public bool IsLocal => local is not null;

    public override double? Power => joint.Power;

    public override double LogDensity(TSite state) =>
        local is not null ? local(State, Index, state) : joint.LogDensity(lens.Set(State, lens.Get(State).With(Index, state)));
}
