namespace Mcmc;

/// <summary>Draws in the CSV format of Stan, one file a chain, as R, cmdstanpy, ArviZ and stansummary read them. No digit is lost either way.</summary>
/// <remarks>
/// <c>theta[0]</c> is <c>theta.1</c> in the file. A name that Stan would not allow, such as <c>Inner.Rate</c>, is written in a
/// plain form, and a comment lets <see cref="Read(string[])"/> restore it.
/// </remarks>
public static class StanCsv
{
    /// <summary>
    /// Writes the columns and statistics of each chain: <c>fit.csv</c> gives <c>fit_1.csv</c>, <c>fit_2.csv</c> and so on.
    /// <c>lp__</c> is the target's log density if whole states were kept by a run, and NaN where it is not known.
    /// </summary>
    /// <returns>The files, in the order of the chains.</returns>
    /// <exception cref="ArgumentException">The draws have no column.</exception>
    /// <exception cref="IOException">A file cannot be written. Files of an earlier call are then left as they were.</exception>
    public static string[] Write(Draws draws, string path)
    {
        ArgumentNullException.ThrowIfNull(draws);
        ArgumentException.ThrowIfNullOrWhiteSpace(path);
        if (Path.GetFileName(path).Length == 0 || Directory.Exists(path))
        {
            throw new IOException($"{path} is a folder. Give a file name, such as fit.csv.");
        }

        var writer = new StanWriter(draws);
        (string stem, string extension) = path.EndsWith(".csv", StringComparison.OrdinalIgnoreCase) ? (path[..^4], path[^4..]) : (path, ".csv");
        string[] paths = [.. Enumerable.Range(1, writer.Chains).Select(id => Text.Invariant($"{stem}_{id}{extension}"))];
        WholeFiles.Write(paths, files => writer.Write(files));
        return paths;
    }

    /// <summary>Reads one chain from each file, of at most 256 MiB. Saved warm-up is left out, and columns that end in <c>__</c> become statistics.</summary>
    /// <exception cref="InvalidDataException">A file is not Stan CSV, has a bad cell, or has other columns than the first.</exception>
    /// <exception cref="IOException">A file cannot be opened.</exception>
    public static Draws Read(params string[] paths) => Read(paths, null);

    /// <inheritdoc cref="Read(string[])"/>
    /// <param name="paths">The files, one a chain.</param>
    /// <param name="options">Needed only for files that were saved again in an ambiguous form.</param>
    public static Draws Read(IEnumerable<string> paths, TableOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(paths);
        string[] files = [.. paths];
        if (files.Length == 0 || Array.Exists(files, string.IsNullOrWhiteSpace))
        {
            throw new ArgumentException("paths must name at least one file, and hold no empty name.", nameof(paths));
        }

        if (files.GroupBy(Path.GetFullPath).FirstOrDefault(same => same.Count() > 1) is { } twice)
        {
            throw new ArgumentException($"paths names {twice.Key} twice, which would count its draws twice.", nameof(paths));
        }

        return new StanDraws([.. files.Select(file => new StanChain(file, options ?? new()))]);
    }
}
