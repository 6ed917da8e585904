namespace Mcmc;

public sealed partial class Rng
{
    /// <summary>A generator that goes on from a saved <see cref="State"/>.</summary>
    public Rng(RngState state) => Restore(state);

    /// <summary>The whole state, as a value that can be saved. No draw keeps anything else between calls.</summary>
    /// <exception cref="InvalidOperationException">The bits come from another generator, as after <see cref="From"/>.</exception>
    public RngState State
    {
        get
        {
            RequireOwnState();
            return new(_s0, _s1, _s2, _s3);
        }
    }

    internal void Restore(RngState state)
    {
        RequireOwnState();
        if (state == default)
        {
            throw new ArgumentException("state must come from Rng.State, but is all zeros, which no generator reaches.", nameof(state));
        }

        (_s0, _s1, _s2, _s3) = state;
    }

    private void RequireOwnState()
    {
        if (_source is not null)
        {
            throw new InvalidOperationException("This Rng draws from another source, whose state it cannot save or restore. Use new Rng(seed).");
        }
    }
}
