namespace Mcmc.Testing;

/// <summary>What is claimed of the pair of states before and after.</summary>
internal enum PairLaw
{
    /// <summary>The two have the same distribution.</summary>
    Stationarity,

    /// <summary>The two are exchangeable.</summary>
    Balance,

    /// <summary>A coin picks the kernel or its reversal. Swapping the two states and turning the coin over changes nothing.</summary>
    Reversal,
}
