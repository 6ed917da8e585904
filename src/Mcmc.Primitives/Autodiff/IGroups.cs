namespace Mcmc;

/// <summary>Rows that fall into groups with labels, as far as indexing an <see cref="Expr"/> needs them.</summary>
public interface IGroups
{
    /// <summary>The label of each group. No two are the same.</summary>
    IReadOnlyList<string> Labels { get; }

    /// <summary>Each row's place in <see cref="Labels"/>.</summary>
    int[] Indices { get; }
}
