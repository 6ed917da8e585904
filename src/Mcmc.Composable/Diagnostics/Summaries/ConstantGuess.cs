namespace Mcmc;

/// <summary>
/// Guesses which columns are constant by construction, for draws that come with no model. They are in an array whose other elements
/// move: a label among labels, or the unit diagonal and the empty upper triangle of a correlation matrix or a Cholesky factor.
/// </summary>
internal sealed class ConstantGuess
{
    // For each array with an element that moves, whether all that do are whole numbers.
    private readonly Dictionary<string, bool> _movesInWholeNumbers = [];
    private readonly Dictionary<string, double> _constants = [];

    public void Add(ColumnSummary row, double[] values)
    {
        if (values.Length == 0 || ArrayOf(row.Name) is not { } array)
        {
            return;
        }

        if (Sums.IsConstant(values))
        {
            _constants[row.Name] = values[0];
        }
        else
        {
            _movesInWholeNumbers[array] = _movesInWholeNumbers.GetValueOrDefault(array, true) && Array.TrueForAll(values, double.IsInteger);
        }
    }

    public bool MayBeConstant(string name)
    {
        if (!_constants.TryGetValue(name, out double value) || !_movesInWholeNumbers.TryGetValue(ArrayOf(name)!, out bool areLabels))
        {
            return false;
        }

        int[] indices = Array.ConvertAll(name[(name.LastIndexOf('[') + 1)..^1].Split(','), index => int.TryParse(index, out int i) ? i : -1);
        bool isOfTriangle = indices is [>= 0 and int row, int column] && (row == column ? value == 1 : row < column && value == 0);
        return isOfTriangle || (areLabels && double.IsInteger(value));
    }

    private static string? ArrayOf(string name) => name.EndsWith(']') && name.LastIndexOf('[') is >= 0 and int open ? name[..open] : null;
}
