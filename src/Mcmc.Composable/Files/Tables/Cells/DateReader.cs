using System.Globalization;

namespace Mcmc;

/// <summary>Reads the cells of one column as dates. Whether the day or the month comes first is proved by the column, never guessed.</summary>
internal sealed class DateReader
{
    private const DateTimeStyles InUtc = DateTimeStyles.AssumeUniversal | DateTimeStyles.AdjustToUniversal | DateTimeStyles.AllowInnerWhite;

    private static readonly string[] Times = ["", " H:mm", " H:mm:ss.FFFFFFFK", "'T'H:mmK", "'T'H:mm:ss.FFFFFFFK", " h:mm tt", " h:mm:ss tt"];

    private static readonly string[] Unmistakable =
    [
        "yyyy-M-d", "yyyy/M/d", "yyyy.M.d", "yyyy-MM", "d.M.yyyy", "dd.MM.yy", "d-MMM-yyyy", "d-MMM-yy", "ddMMMyyyy",
        "d MMM yyyy", "d MMMM yyyy", "MMM d, yyyy", "MMMM d, yyyy", "MMM d yyyy", "MMM yyyy", "MMMM yyyy",
    ];

    // The day first, the month first, and a year of two digits first.
    private static readonly string[][] Orders =
        [WithTimes("d/M/yyyy", "d-M-yyyy", "d/M/yy", "d-M-yy"), WithTimes("M/d/yyyy", "M-d-yyyy", "M/d/yy", "M-d-yy"), WithTimes("yy/MM/dd", "yy-MM-dd")];

    private static readonly string[] InAnyOrder = WithTimes(Unmistakable);

    private readonly TableColumn _column;

    // For each distinct cell, what it is under each of the orders that make the most cells dates.
    private readonly Dictionary<string, DateTime?[]> _readings = [];

    public DateReader(TableColumn column)
    {
        _column = column;
        string? given = column.Source.Options.DateFormat;
        string[] sure = given is null ? InAnyOrder : [.. WithTimes(given), .. InAnyOrder];
        Dictionary<string, DateTime?[]> byOrder = [];
        foreach (string cell in Enumerable.Range(0, column.Length).Select(row => column[row]).Where(cell => cell.Any(char.IsAsciiDigit)).Distinct())
        {
            if (Parse(cell, sure) is { } date)
            {
                _readings[cell] = [date];
            }
            else if (given is null)
            {
                byOrder[cell] = Array.ConvertAll(Orders, order => Parse(cell, order));
            }
        }

        int[] counts = [.. Orders.Select((_, i) => byOrder.Values.Count(dates => dates[i] is not null))];
        foreach ((string cell, DateTime?[] dates) in byOrder.Where(_ => counts.Max() > 0))
        {
            _readings[cell] = [.. dates.Where((_, i) => counts[i] == counts.Max()).Distinct()];
        }
    }

    public bool HasDates => _readings.Count > 0;

    public static bool IsDate(string cell) => Orders.Append(InAnyOrder).Any(formats => Parse(cell, formats) is not null);

    /// <summary>A time with an offset is taken to UTC, and one without is taken as it stands.</summary>
    public double DaysSince(DateTime origin, int row)
    {
        const string Advice = "Set TableOptions.DateFormat, for example to \"d/M/yyyy\" or \"M/d/yyyy\".";
        return _readings.GetValueOrDefault(_column[row], []) switch
        {
            [{ } date] => (date - origin).TotalDays,
            [] or [null] => throw _column.Error(row, $"{_column.Quote(row)} is not a date in a known form, or not in that of the other rows. {Advice}"),
            _ => throw _column.Error(row, $"In {_column.Quote(row)}, the order of day, month and year is in doubt. {Advice}"),
        };
    }

    private static string[] WithTimes(params string[] dates) => [.. from time in Times from date in dates select date + time];

    private static DateTime? Parse(string cell, string[] formats) =>
        DateTime.TryParseExact(cell, formats, CultureInfo.InvariantCulture, InUtc, out DateTime date) ? date : null;
}
