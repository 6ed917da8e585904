using System.Text;

namespace Mcmc.Plots;

/// <summary>One HTML file about a run, which opens with no network: warnings, the summary, the kernel's tree, checks of the model, and plots.</summary>
public static class HtmlReport
{
    /// <summary>Writes the report. A failure leaves an earlier file at the path as it was.</summary>
    /// <exception cref="KeyNotFoundException"><see cref="ReportOptions.Columns"/> names a column that the draws do not have.</exception>
    /// <exception cref="IOException">The file cannot be written.</exception>
    public static void Write(Draws draws, string path, ReportOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(draws);
        ArgumentException.ThrowIfNullOrWhiteSpace(path);
        byte[] page = Encoding.UTF8.GetBytes(new ReportPage(draws, options ?? new()).Html());
        WholeFiles.Write([path], files => files[0].Write(page));
    }
}
