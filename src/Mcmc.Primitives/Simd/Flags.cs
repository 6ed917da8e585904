namespace Mcmc;

/// <summary>True as a type argument, so that the JIT compiles a loop for each case and leaves the test out of it.</summary>
internal readonly struct Yes;

/// <summary>False as a type argument.</summary>
internal readonly struct No;
