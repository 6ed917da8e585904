using System.Globalization;
using System.Text.RegularExpressions;

namespace Mcmc;

/// <summary>Translates between our names and those in a Stan CSV header.</summary>
internal static partial class StanNames
{
    public const string LogDensity = "log density", StepSize = "step size", TreeDepth = "tree depth", Energy = "energy", Divergences = "divergences";

    /// <summary>Stan's own statistics, in the order of its files.</summary>
    private static readonly (string Stan, string Ours)[] Standard =
    [
        ("lp__", LogDensity), ("accept_stat__", "acceptance statistic"), ("stepsize__", StepSize), ("treedepth__", TreeDepth),
        ("n_leapfrog__", "leapfrog steps"), ("divergent__", Divergences), ("energy__", Energy),
    ];

    // R would add a point to these, which rstan then takes for an index.
    private static readonly string[] ReservedInR =
        "if else repeat while function for next break in TRUE FALSE NULL Inf NaN NA NA_integer_ NA_real_ NA_character_ NA_complex_".Split(' ');

    private static readonly Comparer<int[]> RowMajor = Comparer<int[]>.Create((a, b) => a.AsSpan().SequenceCompareTo(b));

    /// <summary>What NUTS records at each draw.</summary>
    public static IEnumerable<string> OfNuts => Standard.Select(name => name.Ours).Except([LogDensity]);

    [GeneratedRegex(@"\[[0-9]{1,9}(,[0-9]{1,9})*\]")]
    private static partial Regex OurIndices { get; }

    [GeneratedRegex(@"(\.[1-9][0-9]{0,8})+(?=$|[.:])")]
    private static partial Regex StanIndices { get; }

    public static bool IsStatistic(string stan) => stan.EndsWith("__", StringComparison.Ordinal);

    /// <summary>The header for statistics and columns. Each array is together and its first index runs fastest, as rstan assumes.</summary>
    public static (string Stan, string Ours)[] ToStan(IReadOnlyList<string> statistics, IEnumerable<string> columns)
    {
        HashSet<string> taken = [.. ReservedInR, .. Standard.Select(name => name.Stan)];
        string Unique(string text, string suffix = "")
        {
            string stem = Identifier(text), name = stem + suffix;
            for (int copy = 2; !taken.Add(name); copy++)
            {
                name = Text.Invariant($"{stem}_{copy}{suffix}");
            }

            return name;
        }

        // Names that are plain already choose first, so that they stay as they are.
        Variable[] variables = [.. Variables(columns)];
        foreach (Variable variable in variables.OrderBy(variable => Identifier(variable.Stem) != variable.Stem))
        {
            variable.Stem = Unique(variable.Stem);
        }

        return
        [
            .. Standard.Where(name => statistics.Contains(name.Ours)),
            .. statistics.Except(Standard.Select(name => name.Ours)).Select(name => (Unique(name, "__"), name)),
            .. from variable in variables
               from element in variable.Elements.OrderBy(element => Enumerable.Reverse(element.Indices).ToArray(), RowMajor)
               select (variable.Stem + string.Concat(element.Indices.Select(index => Text.Invariant($".{index + 1}"))), element.Name),
        ];
    }

    /// <summary>Our names for a header, with the last index of each array running fastest.</summary>
    public static (string Stan, string Ours)[] FromStan(IEnumerable<string> header) =>
    [
        .. header.Select(stan => (Stan: stan, Ours: Ours(stan)))
            .GroupBy(name => StanIndices.Replace(name.Stan, "."))
            .SelectMany(array => array.OrderBy(name => Indices(name.Ours), RowMajor)),
    ];

    private static string Ours(string stan) => IsStatistic(stan)
        ? Array.Find(Standard, name => name.Stan.Equals(stan, StringComparison.OrdinalIgnoreCase)).Ours ?? stan[..^2]
        : StanIndices.Replace(stan, match => $"[{string.Join(',', match.Value[1..].Split('.').Select(index => Number(index) - 1))}]");

    private static int Number(string digits) => int.Parse(digits, CultureInfo.InvariantCulture);

    private static int[] Indices(string ours) => [.. OurIndices.Matches(ours).SelectMany(match => match.Value[1..^1].Split(',')).Select(Number)];

    /// <summary>Readers would fill a ragged array wrongly, so its elements stand alone, counted from 1 like the rest.</summary>
    private static IEnumerable<Variable> Variables(IEnumerable<string> columns)
    {
        IEnumerable<(string Name, int[] Indices)> elements = columns.Select(name => (name, Indices(name)));
        foreach (var array in elements.GroupBy(e => (Stem: OurIndices.Replace(e.Name, ""), Rank: e.Indices.Length)))
        {
            int[][] axes = [.. Enumerable.Range(0, array.Key.Rank).Select(axis => array.Select(e => e.Indices[axis]).Distinct().ToArray())];
            double size = axes.Aggregate(1.0, (product, axis) => product * axis.Length);

            // Numbers that do not count up from 0 are labels, such as months or years, and stay as they are.
            bool areIndices = axes.All(axis => axis.Max() == axis.Length - 1);
            if (areIndices && size == array.Count() && size == array.DistinctBy(e => string.Join(',', e.Indices)).Count())
            {
                yield return new(array.Key.Stem, [.. array]);
                continue;
            }

            foreach ((string name, int[] indices) in array)
            {
                yield return new(areIndices ? $"{array.Key.Stem}_{string.Join('_', indices.Select(index => index + 1))}" : name, [(name, [])]);
            }
        }
    }

    /// <summary>A letter, then letters, digits and underscores: never a formula, markup or more than one cell.</summary>
    private static string Identifier(string text)
    {
        string plain = string.Concat(text.TrimEnd(']').Select(c => char.IsLetter(c) || char.IsAsciiDigit(c) ? c : '_')).Normalize().TrimStart('_');
        plain = IsStatistic(plain) ? plain.TrimEnd('_') : plain;
        return plain.Length > 0 && char.IsLetter(plain[0]) ? plain : "x" + plain;
    }

    private sealed class Variable(string stem, (string Name, int[] Indices)[] elements)
    {
        public string Stem { get; set; } = stem;

        public (string Name, int[] Indices)[] Elements => elements;
    }
}
