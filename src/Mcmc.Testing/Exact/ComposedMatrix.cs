namespace Mcmc.Testing;

/// <summary>Builds the matrix of a cycle, a mixture or a repetition from those of its parts, whose branches add where the whole's multiply.</summary>
internal static class ComposedMatrix
{
    // With so few branches from each state the whole is walked, which also sees anything that its parts pass to one another.
    private const int FewBranches = 200;

    public static FiniteChain Of<TState>(Transition<TState> kernel, FiniteSpace<TState> space)
    {
        if (space.Chains.TryGetValue(kernel, out FiniteChain? known))
        {
            return known;
        }

        FiniteChain Walked(int mostBranches) => new(new ExactMatrix<TState>(kernel, space, mostBranches).Find());
        bool isComposed = kernel is Mix<TState> or Repeat<TState> || Runs.IsInTurn(kernel);
        FiniteChain? quick = isComposed ? Try(() => Walked(FewBranches)) ?? Try(() => DeepStack.Guard(() => FromParts(kernel, space))) : null;
        return space.Chains[kernel] = quick ?? Walked(BranchWalk.MostBranches);
    }

    /// <summary>A part may pass through states that are not listed, and then has no matrix alone.</summary>
    private static FiniteChain? Try(Func<FiniteChain?> find)
    {
        try
        {
            return find();
        }
        catch (ArgumentException)
        {
            return null;
        }
    }

    private static FiniteChain? FromParts<TState>(Transition<TState> kernel, FiniteSpace<TState> space)
    {
        FiniteChain[] parts = kernel is Repeat<TState> repeat
            ? [Of(repeat.Inner, space).Repeat(repeat.Times)] : [.. kernel.TestableParts.Select(part => Of(part, space))];
        if (space.HasSeenStaleDensity)
        {
            // A wrong cached density misleads the next part, which no product shows.
            return null;
        }

        return kernel is Mix<TState> mix
            ? new(Mat.Init(space.Size, space.Size, (i, j) => parts.Zip(mix.Probabilities, (part, weight) => weight * part[i, j]).Sum()))
            : parts.Aggregate((first, second) => first.Then(second));
    }
}
