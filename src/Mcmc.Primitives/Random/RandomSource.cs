namespace Mcmc;

/// <summary>Stands in for the generator inside an <see cref="Rng"/>: a user's own, or a walk down every branch.</summary>
internal abstract class RandomSource
{
    public abstract ulong NextBits();

    /// <summary>Whether discrete choices go to <see cref="Choose"/> instead of being made from bits.</summary>
    public virtual bool MakesChoices => false;

    /// <summary>Picks an index, given weights that are not negative and have a positive sum.</summary>
    public virtual int Choose(ReadOnlySpan<double> weights) => throw new NotSupportedException();

    /// <summary>Picks one of <paramref name="count"/> equally likely indices.</summary>
    public virtual int ChooseUniformly(int count) => throw new NotSupportedException();
}
