namespace Mcmc;

/// <summary>Reads columns as numbers. The decimal mark is the one that the cells prove, never a guess.</summary>
internal sealed class NumberColumns(TableCells cells, char separator, char? decimalMark)
{
    /// <summary>The decimal marks that cells anywhere in the table prove.</summary>
    private char[] TableEvidence => field ??= [.. Enumerable.Range(0, cells.Header.Length).Select(FirstEvidence).OfType<char>().Distinct()];

    public double[] Read(int column) => (decimalMark == ',' ? null : ReadWithPoints(column)) ?? ReadWithEitherMark(column);

    private char? FirstEvidence(int column) =>
        Enumerable.Range(0, cells.RowCount).Select(row => CellNumber.Of(cells[row, column]).Evidence).FirstOrDefault(mark => mark is not null);

    /// <summary>The quick way for the usual column, whose decimal mark is beyond doubt a point. Null for any other.</summary>
    private double[]? ReadWithPoints(int column)
    {
        double[] values = new double[cells.RowCount];
        bool proved = decimalMark is not null, ambiguous = false;
        for (int row = 0; row < values.Length; row++)
        {
            ReadOnlySpan<byte> cell = cells.Utf8(row, column);
            if ((proved || !cell.Contains((byte)'.')) && CellNumber.TryPlain(cell, out values[row]))
            {
                continue;
            }

            if (CellNumber.Of(cells[row, column]) is not { WithPoint: double value } number)
            {
                return null;
            }

            (values[row], proved, ambiguous) = (value, proved || number.Evidence is not null, ambiguous || number.IsAmbiguous);
        }

        return proved || !ambiguous ? values : null;
    }

    private double[] ReadWithEitherMark(int column)
    {
        var numbers = new CellNumber[cells.RowCount];
        for (int row = 0; row < numbers.Length; row++)
        {
            if ((numbers[row] = CellNumber.Of(cells[row, column])) is (null, null))
            {
                throw NotANumber(row, column);
            }
        }

        int witness = Array.FindIndex(numbers, number => number.Evidence is not null);
        char mark = decimalMark ?? (witness >= 0 ? numbers[witness].Evidence!.Value : MarkFromOtherColumns(numbers, column));
        double[] values = new double[numbers.Length];
        for (int row = 0; row < values.Length; row++)
        {
            values[row] = (mark == '.' ? numbers[row].WithPoint : numbers[row].WithComma) ?? throw OtherMark(row, column, witness);
        }

        return values;
    }

    /// <summary>
    /// For a column with nothing but whole numbers and the likes of 1,234. Other columns can show that its mark is
    /// the decimal one. They are not trusted to make a value a thousand times larger.
    /// </summary>
    private char MarkFromOtherColumns(CellNumber[] numbers, int column)
    {
        char mark = '.';
        for (int row = 0; row < numbers.Length; row++)
        {
            if (numbers[row].IsAmbiguous)
            {
                mark = cells[row, column].Contains('.', StringComparison.Ordinal) ? '.' : ',';
                if (!(TableEvidence is [char only] ? only == mark : mark == '.' && separator == ','))
                {
                    string doubt = $"In {cells.Quote(row, column)}, the '{mark}' may be the decimal mark or may group thousands.";
                    throw cells.Error(row, column, $"{doubt} Set TableOptions.DecimalMark to '.' or ','.");
                }
            }
        }

        return mark;
    }

    private InvalidDataException OtherMark(int row, int column, int witness)
    {
        string cell = cells.Quote(row, column);
        if (decimalMark is not null)
        {
            return cells.Error(row, column, $"{cell} is not a number when TableOptions.DecimalMark is '{decimalMark}'.");
        }

        string other = Text.Invariant($"{cells.Quote(witness, column)} in row {cells.RowInFile(witness)}");
        return cells.Error(row, column, $"{cell} has another decimal mark than {other}. Use one mark throughout.");
    }

    private InvalidDataException NotANumber(int row, int column) => cells.Error(row, column, cells[row, column].ToUpperInvariant() switch
    {
        "" => "The cell is empty. Fill it in, or delete the row.",
        "NA" or "N/A" or "#N/A" or "NULL" or "NONE" or "." or "?" => $"{cells.Quote(row, column)} marks a missing value. Fill it in, or delete the row.",
        _ => $"{cells.Quote(row, column)} is not a number. Write it like -1234.5 or 1.2e-3, or delete the row if it is not data.",
    });
}
