namespace Mcmc;

/// <summary>The order in which a sweep visits n sites.</summary>
public enum Scan
{
    /// <summary>Each site once, from first to last. The sweep is not reversible.</summary>
    Fixed,

    /// <summary>n visits, each to a site picked at random. The sweep is reversible if the kernel is.</summary>
    Random,
}
