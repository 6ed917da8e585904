namespace Mcmc;

/// <summary>The columns of a table that is aligned by spaces, as R and pandas print one. Their cells may be empty, or hold spaces.</summary>
internal sealed class AlignedColumns(int[] starts)
{
    /// <summary>Null unless some line is padded, since otherwise the spaces line up only by chance. The first line is the header.</summary>
    public static AlignedColumns? Find(IEnumerable<string> lines)
    {
        string header = lines.FirstOrDefault("");
        bool isPadded = false;
        bool[] hasData = [];
        foreach (string line in lines.Skip(1))
        {
            isPadded |= line.Contains("  ", StringComparison.Ordinal);
            Array.Resize(ref hasData, Math.Max(hasData.Length, line.Length));
            for (int i = 0; i < line.Length; i++)
            {
                hasData[i] |= line[i] != ' ';
            }
        }

        return isPadded || header.Contains("  ", StringComparison.Ordinal) ? new(Starts(Strips(header, hasData), header.StartsWith(' '))) : null;
    }

    public string[] CellsOf(string line)
    {
        int[] bounds = [.. starts.Select(start => Math.Min(start, line.Length)), line.Length];
        return [.. starts.Select((_, i) => line[bounds[i]..bounds[i + 1]].Trim())];
    }

    /// <summary>The runs of positions at which some line has a character.</summary>
    private static List<Strip> Strips(string header, bool[] hasData)
    {
        List<Strip> strips = [];
        for (int i = 0; i < Math.Max(header.Length, hasData.Length); i++)
        {
            var here = new Strip(i, i + 1, IsNamed: i < header.Length && header[i] != ' ', HasData: i < hasData.Length && hasData[i]);
            if (!here.IsNamed && !here.HasData)
            {
                continue;
            }

            if (strips.Count > 0 && strips[^1].End == i)
            {
                strips[^1] = new(strips[^1].Start, i + 1, strips[^1].IsNamed || here.IsNamed, strips[^1].HasData || here.HasData);
            }
            else
            {
                strips.Add(here);
            }
        }

        return strips;
    }

    /// <summary>A strip with no name, or with nothing under its name, is a word of a cell one space away. The first may hold row names.</summary>
    private static int[] Starts(List<Strip> strips, bool isRightAligned)
    {
        SortedSet<int> starts = [.. strips.Select(strip => strip.Start)];
        for (int i = 0; i < strips.Count; i++)
        {
            if (strips[i].HasData && (strips[i].IsNamed || i == 0))
            {
                continue;
            }

            bool touchesLeft = i > 0 && strips[i].Start == strips[i - 1].End + 1;
            bool touchesRight = i + 1 < strips.Count && strips[i + 1].Start == strips[i].End + 1;
            if (touchesRight && (isRightAligned || !touchesLeft))
            {
                starts.Remove(strips[i + 1].Start);
            }
            else if (touchesLeft)
            {
                starts.Remove(strips[i].Start);
            }
        }

        return [.. starts];
    }

    private readonly record struct Strip(int Start, int End, bool IsNamed, bool HasData);
}
