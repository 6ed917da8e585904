namespace Mcmc;

/// <summary>
/// The work of a loop over spans, written once for every width. Mark <see cref="Step"/> and all that it calls for
/// aggressive inlining. The JIT stops inlining at about 900 temporaries a method, which a few logs and exps fill, so
/// larger formulas are split into methods that are marked not to be inlined.
/// </summary>
internal interface ILoopBody
{
    /// <summary>Handles the <c>T.Count</c> elements from <paramref name="index"/> on, which are all in range.</summary>
    void Step<T>(nuint index, ref Sums<T> sums)
        where T : struct, ILanes<T>;

    /// <summary>What the totals of each width start from.</summary>
    static virtual Sums<T> Start<T>()
        where T : struct, ILanes<T> => default;

    /// <summary>Runs after the last step of a width, before the lanes are added up.</summary>
    static virtual Sums<T> Finish<T>(Sums<T> sums)
        where T : struct, ILanes<T> => sums;
}

/// <summary>The running totals of a loop: a value and up to four derivatives.</summary>
internal struct Sums<T>
{
    public T Value, X, A, B, C;
}
