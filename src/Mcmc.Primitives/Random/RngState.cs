namespace Mcmc;

/// <summary>The four words of a generator's state. <c>new Rng(state)</c> goes on from where the state was saved.</summary>
/// <param name="S0">The first word.</param>
/// <param name="S1">The second word.</param>
/// <param name="S2">The third word.</param>
/// <param name="S3">The fourth word.</param>
public readonly record struct RngState(ulong S0, ulong S1, ulong S2, ulong S3);
