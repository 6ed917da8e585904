namespace Mcmc;

/// <summary>
/// Reduces |y - mean|^2 to sufficient statistics, where the mean is a <see cref="LinearForm"/>. Givens rotations turn the rows
/// into one small triangle for each group and one for the common columns. Rotations keep lengths, so the result is the same
/// sum over fewer rows, as stable as a QR factorisation and free of the cancellation in y'y - 2 b'X'y + b'X'X b.
/// </summary>
internal sealed class SumOfSquares
{
    // Reducing costs about as much as ten gradients for each column.
    private const int MostColumns = 500;

    private readonly LinearForm _form;
    private readonly int _effects, _columns, _width, _groups;

    // Rows of [effects, columns, y]: one for each effect in each group, and then one for each column.
    private readonly double[] _rows;

    private SumOfSquares(LinearForm form, int groups)
    {
        (_form, _groups, _effects, _columns) = (form, groups, form.Effects.Count, form.Columns);
        _width = _effects + _columns + 1;
        _rows = new double[checked((groups * _effects + _columns) * _width)];
    }

    /// <summary>The reduced sum, or null if the mean is not linear or the rows would not be halved.</summary>
    public static Expr? TryReduce(Expr y, Expr mean)
    {
        if (!y.IsConstant || y.Rank != 1 || mean.IsConstant || new LinearForm(mean.Fill(y.Shape)) is not { Columns: <= MostColumns } form || !form.Rest.Is(0))
        {
            return null;
        }

        int[] groupOf = JointGroups(form.Effects, y.Length, out int[] firstRows);
        return 2 * ((long)firstRows.Length * form.Effects.Count + form.Columns) > y.Length
            ? null
            : new SumOfSquares(form, firstRows.Length).Reduce(y - form.Offset, groupOf, firstRows);
    }

    /// <summary>Numbers the combinations of groups that occur. A single grouping keeps its order, so that it may need no gather.</summary>
    private static int[] JointGroups(List<GroupEffect> effects, int rows, out int[] firstRows)
    {
        int[] joint = new int[rows];
        firstRows = [];
        foreach (GroupEffect effect in effects)
        {
            Dictionary<long, int> seen = [];
            long Key(int row) => (long)joint[row] * effect.Values.Size + effect.Groups[row];
            for (int row = 0; row < rows; row++)
            {
                seen.TryAdd(Key(row), row);
            }

            long[] keys = [.. seen.Keys];
            Array.Sort(keys);
            firstRows = new int[keys.Length];
            for (int group = 0; group < keys.Length; group++)
            {
                (firstRows[group], seen[keys[group]]) = (seen[keys[group]], group);
            }

            for (int row = 0; row < rows; row++)
            {
                joint[row] = seen[Key(row)];
            }
        }

        return joint;
    }

    private Expr Reduce(Expr y, int[] groupOf, int[] firstRows)
    {
        Expr sum = Triangulate(y.Values, groupOf), coefficients = _form.Coefficients;
        for (int k = 0; k < _effects; k++)
        {
            Expr residual = Residual(k * _groups, _groups, coefficients);
            for (int l = k; l < _effects; l++)
            {
                GroupEffect effect = _form.Effects[l];
                residual -= Cells(k * _groups, l, Shape.Vector(_groups)) * effect.Values[Array.ConvertAll(firstRows, row => effect.Groups[row])];
            }

            sum = Expr.Sum(Expr.Square(residual)) + sum;
        }

        return Expr.Sum(Expr.Square(Residual(_effects * _groups, _columns, coefficients))) + sum;
    }

    /// <summary>Returns the sum of squares that no parameter can change.</summary>
    private double Triangulate(ReadOnlySpan<double> y, int[] groupOf)
    {
        Span<double> row = new double[_width];
        double unexplained = 0;
        for (int i = 0; i < y.Length; i++)
        {
            for (int k = 0; k < _effects; k++)
            {
                Expr weights = _form.Effects[k].Weights;
                row[k] = weights.Values[weights.IsScalar ? 0 : i];
            }

            _form.ReadRow(i, row[_effects..]);
            row[^1] = y[i];
            for (int k = 0; k < _width - 1; k++)
            {
                int kept = k < _effects ? k * _groups + groupOf[i] : _effects * _groups + k - _effects;
                Dense.Rotate(_rows.AsSpan(kept * _width + k, _width - k), row[k..]);
            }

            unexplained += row[^1] * row[^1];
        }

        return unexplained;
    }

    private Expr Residual(int firstRow, int rows, Expr coefficients)
    {
        Expr y = Cells(firstRow, _width - 1, Shape.Vector(rows));
        return _columns == 0 ? y : y - Expr.Dot(Cells(firstRow, _effects, Shape.Matrix(rows, _columns)), coefficients);
    }

    private Expr Cells(int firstRow, int firstColumn, Shape shape)
    {
        var cells = Numbers.For(shape);
        for (int i = 0; i < shape.Rows; i++)
        {
            _rows.AsSpan((firstRow + i) * _width + firstColumn, shape.Columns).CopyTo(cells.Span[(i * shape.Columns)..]);
        }

        return Expr.Constant(cells, shape);
    }
}
