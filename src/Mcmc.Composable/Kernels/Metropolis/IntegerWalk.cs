namespace Mcmc;

public static partial class Kernel
{
    /// <summary>Random-walk Metropolis on a whole number. Most steps are of 1 up to the scale, and some are far longer.</summary>
    /// <param name="scale">The longest of the ordinary steps. If none is given, warm-up tunes it.</param>
    public static Transition<int> IntegerWalk(int? scale = null)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(scale ?? 1, 1, nameof(scale));
        return new IntegerWalk(scale);
    }
}

internal sealed record IntegerWalk(int? Scale) : Transition<int>
{
    public override string Name => Scale is null ? nameof(IntegerWalk) : Text.Invariant($"IntegerWalk(scale {Scale})");

    public override bool IsReversible => true;

    protected override KernelSignature KernelSignature => new("integer walk", ("scale", Scale));

    protected override bool Tunes => Scale is null;

    protected override Stepper<int> Start(Position<int> position) => new Walker(this, position);

    private sealed class Walker(IntegerWalk kernel, Position<int> position) : Stepper<int>(position)
    {
        private readonly IntegerSteps _steps = new(kernel.Scale ?? 1);

        protected override void Move(Rng rng)
        {
            long proposal = Position.State + _steps.Draw(rng);
            _ = proposal is >= int.MinValue and <= int.MaxValue ? Propose((int)proposal, 0, rng) : Accept(double.NegativeInfinity, rng);
            if (IsTuning && kernel.Scale is null)
            {
                _steps.Tune(AcceptanceProbability, WarmupProgress);
            }
        }

        protected override void Freeze() => _steps.Settle();

        protected override Transition<int> TunedKernel() => kernel with { Scale = _steps.Scale };

        protected override void Persist(Snapshot snapshot) => _steps.Persist(snapshot);
    }
}

/// <summary>Symmetric steps for one whole number, with the search for their scale.</summary>
internal sealed class IntegerSteps(int scale)
{
    private const double BestAcceptance = 0.35, ChanceOfLonger = 0.3;
    private const int MostLengthenings = 8, LargestScale = 1 << 29;

    private readonly ScaleTuner _tuner = new(scale, BestAcceptance);

    public int Scale => scale;

    /// <summary>Each lengthening makes the range four times as wide, which lets a chain cross to a far mode.</summary>
    public long Draw(Rng rng)
    {
        long range = scale;
        for (int i = 0; i < MostLengthenings && range < LargestScale && rng.Bernoulli(ChanceOfLonger); i++)
        {
            range *= 4;
        }

        long length = 1 + rng.Integer((int)range);
        return rng.Bernoulli(0.5) ? length : -length;
    }

    public void Tune(double acceptance, double warmupProgress)
    {
        // No step is shorter than 1, so the search would sink without end where even those are refused.
        double next = _tuner.Update(acceptance, average: warmupProgress >= 0.5);
        Set(next < 0.01 ? _tuner.Restart(1) : next);
    }

    public void Settle() => Set(_tuner.Settled);

    public void Persist(Snapshot snapshot)
    {
        snapshot.Keep("scale", ref scale);
        _tuner.Persist(snapshot.Section("tuner"));
    }

    private void Set(double value) => scale = (int)Math.Clamp(Math.Round(value), 1, LargestScale);
}
