namespace Mcmc.Testing;

/// <summary>Parameters with a data set. The public members give the columns.</summary>
internal sealed record Joint<TState, TData>(TState Parameters, TData Data)
{
    internal required Target<TState> Posterior { get; init; }

    /// <summary>The sum of the changes that the kernel has made to the log posterior, each given the data of its step.</summary>
    internal double Gain { get; init; }

    public bool Equals(Joint<TState, TData>? other) => other is not null && (Parameters, Data).Equals((other.Parameters, other.Data));

    public override int GetHashCode() => HashCode.Combine(Parameters, Data);

    public override string ToString() => $"{Text.Of(Parameters)} given {Text.Of(Data)}";
}
