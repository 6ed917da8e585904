using System.Globalization;
using System.Reflection;
using System.Text.Json;

namespace Mcmc.Tests;

/// <summary>A row of the table that Oracle/table.py writes with mpmath. What it does not hold is NaN.</summary>
internal sealed class OracleRow
{
    private readonly JsonElement[] _arguments;

    private OracleRow(string line)
    {
        JsonElement[] cells = JsonSerializer.Deserialize<JsonElement[]>(line)!;
        (Name, _arguments, X) = (cells[0].GetString()!, [.. cells[1].EnumerateArray()], Constant(cells[2]));
        (Member, LogDensity, LogCdf, LogTail) = (Name + cells[1].GetRawText(), Number(cells[3]), Number(cells[4]), Number(cells[5]));
        Slopes = [.. Items(cells[6]).Select(slope => Items(slope) is [var value, var error] ? (Number(value), Number(error)) : (double.NaN, double.NaN))];
        Arguments = Array.ConvertAll(_arguments, Constant);
    }

    public static ILookup<string, OracleRow> Table { get; } =
        File.ReadLines(Path.Combine(Repository.Root, "tests", "Properties", "Distributions", "Oracle", "table.jsonl"))
            .Select(line => new OracleRow(line)).ToLookup(row => row.Name);

    /// <summary>A method of <see cref="Dist"/>, and then any that gives its last argument.</summary>
    public string Name { get; }

    /// <summary>The name with the arguments.</summary>
    public string Member { get; }

    public Expr[] Arguments { get; }

    public Expr X { get; }

    public double LogDensity { get; }

    public double LogCdf { get; }

    public double LogTail { get; }

    /// <summary>By each number of the arguments and by x, with the error that it may have.</summary>
    public (double Value, double Allowed)[] Slopes { get; }

    public double[] Numbers => [.. Arguments.Append(X).SelectMany(part => part.Values.ToArray())];

    public Dist Distribution => Make(Arguments);

    /// <summary>The distribution with these in place of its arguments. Sizes and indices stay as they are.</summary>
    public Dist Make(Expr[] arguments) => Make(Name.Split(' '), arguments, 0);

    /// <summary>The arguments and x, as parts of one vector that is laid out like <see cref="Numbers"/>.</summary>
    public (Expr[] Arguments, Expr X) Split(Expr numbers)
    {
        int used = 0;
        Expr[] parts = [.. Arguments.Append(X).Select(part => numbers.View((used += part.Size) - part.Size, part.Shape))];
        return (parts[..^1], parts[^1]);
    }

    public override string ToString() => $"{Member} at {Vec.Of(X.Values)}";

    private static JsonElement[] Items(JsonElement cell) => cell.ValueKind == JsonValueKind.Array ? [.. cell.EnumerateArray()] : [];

    private static double Number(JsonElement cell) =>
        cell.ValueKind == JsonValueKind.Null ? double.NaN : double.Parse(cell.ToString(), CultureInfo.InvariantCulture);

    private static Expr Constant(JsonElement cell) => Items(cell) switch
    {
        [] => Number(cell),
        [{ ValueKind: JsonValueKind.Array } first, ..] rows => Mat.Init(rows.Length, first.GetArrayLength(), (i, j) => Number(rows[i][j])),
        var items => Array.ConvertAll(items, Number),
    };

    private Dist Make(string[] names, Expr[] arguments, int first)
    {
        MethodInfo method = typeof(Dist).GetMethods(BindingFlags.Public | BindingFlags.Static)
            .First(method => method.Name == names[0] && (names.Length > 1 || method.GetParameters().Length == arguments.Length - first));
        object Argument(ParameterInfo parameter, int i) =>
            parameter.ParameterType == typeof(Dist) ? Make(names[1..], arguments, first + i)
            : parameter.ParameterType == typeof(Expr) ? arguments[first + i]
            : _arguments[first + i].Deserialize(parameter.ParameterType)!;
        return (Dist)method.Invoke(null, BindingFlags.DoNotWrapExceptions, null, [.. method.GetParameters().Select(Argument)], null)!;
    }
}
