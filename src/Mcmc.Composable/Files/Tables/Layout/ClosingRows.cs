namespace Mcmc;

/// <summary>
/// Finds closing rows of sums or means, which would pass for observations. The less a row's label is like those above,
/// the likelier a coincidence may be for its figures to count.
/// </summary>
internal sealed class ClosingRows(TableColumn[] columns, int rows)
{
    // Sums may be followed by means, deviations and the like.
    private const int MostRows = 6, FewestAbove = 2, LabelsCompared = 200;

    // The greatest chance of a coincidence that counts, by the row's label.
    private const double UnderOddLabel = 0.5, UnderUnknownLabel = 0.04, UnderOrdinaryLabel = 0.001;

    // Each column that matches nothing makes a coincidence in another so much likelier.
    private const double CostOfMiss = 10;

    private static readonly HashSet<string> Words = new(
        """
        total totals subtotal grand overall all sum sums mean means average averages avg ave Σ ∑ Ø ⌀
        summe gesamt gesamtergebnis insgesamt zusammen alle mittel mittelwert durchschnitt totaal som gemiddelde totaux somme moyenne ensemble tous
        totale totali totales totais somma suma soma media média promedio todos tutti totalt summa alt medel snitt gennemsnit gjennomsnitt
        yhteensä keskiarvo razem ogółem średnia celkem součet průměr spolu összesen átlag ukupno prosjek skupaj kokku toplam ortalama jumlah tổng
        итого всего сумма среднее разом всього общо σύνολο
        المجموع المتوسط סה"כ ממוצע कुल औसत รวม
        合計 合计 总计 總計 総計 計 平均 平均值 합계 총계 평균
        """.Split([' ', '\n', '\r'], StringSplitOptions.RemoveEmptyEntries),
        StringComparer.OrdinalIgnoreCase);

    /// <summary>The first such row, or null.</summary>
    public int? Find() => Enumerable.Range(1, MostRows).Select(count => (int?)(rows - count)).LastOrDefault(row => row >= FewestAbove && IsClosing(row.Value));

    private static string[] Above(TableColumn column, int row) =>
        [.. Enumerable.Range(1, Math.Min(row, LabelsCompared)).Select(back => column[row - back])];

    private static bool HasWord(string label) => label.Split(' ', ':', '.', '(', ')', '*').Any(Words.Contains);

    private static bool CountUp(double[] values) => values.Index().All(each => each.Item == values[0] + each.Index);

    private static double JointChance(IEnumerable<double?> matches) => matches.Aggregate(1.0, (product, chance) => product * (chance ?? CostOfMiss));

    /// <summary>A gap in place of a label may be just a gap.</summary>
    private static LabelLikeness Likeness(string label, string[] above) =>
        GapCells.IsUsualMark(label) && !above.Contains(label) ? LabelLikeness.Unknown : LabelKinds.Likeness(label, above);

    private bool IsClosing(int row)
    {
        bool isMarked = columns.Any(column => HasWord(column[row]) && !Above(column, row).Any(HasWord));
        TableColumn? labels = LabelColumn(row);
        string[] above = labels is null ? [] : Above(labels, row);
        bool lacksLabel = labels is not null && labels[row].Length == 0 && !above.Contains("") && !CellNumber.AreMost(above);
        if (isMarked || (lacksLabel && row == rows - 1))
        {
            return Matches(row, isLenient: isMarked).Any(chance => chance is not null);
        }

        // A row that is not the last counts only if none from there on has an ordinary label.
        LabelLikeness likeness = labels is null ? LabelLikeness.Like : Enumerable.Range(row, rows - row).Min(each => Likeness(labels[each], above));
        if (row < rows - 1 && likeness == LabelLikeness.Like)
        {
            return false;
        }

        IEnumerable<double?> matches = Matches(row, isLenient: false);
        return likeness switch
        {
            LabelLikeness.Like => matches.All(chance => chance is not null) && JointChance(matches) < UnderOrdinaryLabel,
            LabelLikeness.Unknown => JointChance(matches) < (row == rows - 1 ? UnderUnknownLabel : UnderOrdinaryLabel / MostRows),
            _ => JointChance(matches) < UnderOddLabel,
        };
    }

    /// <summary>The first column in which the row has no number, unless it is just a gap among the numbers of a later column.</summary>
    private TableColumn? LabelColumn(int row) => columns.Where((column, i) =>
        !CellNumber.IsNumber(column[row]) && (i == 0 || !column.IsGap(row) || !CellNumber.AreMost(Above(column, row)))).FirstOrDefault();

    /// <summary>For each column that says anything: the chance that its figure matches by coincidence, or null if it does not match.</summary>
    private IEnumerable<double?> Matches(int row, bool isLenient)
    {
        foreach (TableColumn column in columns.Where(column => CellNumber.IsNumber(column[row])))
        {
            double figure = column.Numbers.ValueOrNaN(row);
            double[] values = [.. Enumerable.Range(0, row).Select(column.Numbers.ValueOrNaN).Where(double.IsFinite)];
            bool isRowNumber = column.Name.Length == 0 || (column == columns[0] && values.Length > FewestAbove && CountUp([.. values, figure]));
            bool saysAnything = values.Length >= FewestAbove && double.IsFinite(figure) && figure != 0 && values.Any(value => value != figure);
            if (saysAnything && !isRowNumber)
            {
                yield return Coincidence.Of(figure, values, isLenient);
            }
        }
    }
}
