namespace Mcmc;

/// <summary>
/// Finds the continuous parameters along which the density jumps, so that a gradient misleads. The graph shows which may: those that
/// reach a comparison or a floor. Bisection then tells a jump, as at a change point, from a mere kink, as in a broken stick.
/// </summary>
internal static class Discontinuities
{
    // Without a gradient each element costs evaluations of its own, so a long vector that has a slope keeps it.
    private const int LongestWithSlope = 8;
    private const int Lines = 8, Halvings = 40;

    // A change over the last interval, as a share of the whole range, that no slope explains.
    private const double Jump = 1e-6;

    public static HashSet<Quantity> Find(Layout layout, Term[] terms)
    {
        Expr[] inputs = [.. terms.SelectMany(term => term.Inputs).Where(input => !input.IsConstant).Distinct()];
        Dictionary<Expr, Expr[]> insides = [];
        List<Expr> steps = StepsIn(inputs, insides);
        HashSet<Expr> tested = [.. Graph.Order(steps)];
        HashSet<Expr> walls = [.. Graph.Order(terms.SelectMany(Walls))];
        HashSet<Expr> sloping = WithSlope(inputs, insides);
        var watched = new Lazy<Routine>(() => layout.Compile(Expr.Concat(inputs)));
        var points = new RandomPoints(layout, []);
        bool Jumps(Quantity variable) =>
            (tested.Contains(variable.Node) && !sloping.Contains(variable.Node))
            || (variable.Shape.Size <= LongestWithSlope && (
                walls.Contains(variable.Node) || (tested.Contains(variable.Node) && IsSeenToJump(variable, layout, watched.Value, points))));
        return [.. layout.Variables.Where(variable => !variable.IsDiscrete && Jumps(variable))];
    }

    private static bool IsStep(Expr node) => node.Code is Code.Less or Code.LessOrEqual or Code.Equal or Code.Floor;

    /// <summary>The bounds of continuous data, up to which the density need not fall away.</summary>
    private static IEnumerable<Expr> Walls(Term term) =>
        term.Observation?.Distribution.Support is Interval { IsWhole: false, IsOpen: false } range ? range.Bounds : [];

    /// <summary>The nodes that reach an input other than through a step.</summary>
    private static HashSet<Expr> WithSlope(Expr[] inputs, Dictionary<Expr, Expr[]> insides) =>
        Graph.Reach(inputs, node => IsStep(node) ? [] : insides.GetValueOrDefault(node, node.Args));

    /// <summary>The steps on the way to the inputs, those inside loops too. It notes what each loop reads.</summary>
    private static List<Expr> StepsIn(Expr[] inputs, Dictionary<Expr, Expr[]> insides) =>
        [.. Graph.Reach(inputs, node => node.Operation is Looping loop ? insides[node] = loop.Inside(node) : node.Args).Where(IsStep)];

    private static bool IsSeenToJump(Quantity variable, Layout layout, Routine watched, RandomPoints points)
    {
        var rng = new Rng(0);
        for (int line = 0; line < Lines; line++)
        {
            PointSource source = line % 4 == 0 ? PointSource.NearOrigin : PointSource.Prior;
            if (points.TryDraw(source, rng) is not { } from || points.TryDraw(source, rng) is not { } to)
            {
                continue;
            }

            double[] At(double share)
            {
                double[] values = layout.ValuesOf(from).ToArray();
                for (int i = variable.Offset; i < variable.Offset + variable.Shape.Size; i++)
                {
                    values[i] += share * (to.Numbers[i] - values[i]);
                }

                return layout.Evaluate(watched, layout.PointAt(values));
            }

            if (JumpsAlong(At))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>Follows the half that is the less straight. A curve straightens as it is halved, and a jump does not.</summary>
    private static bool JumpsAlong(Func<double, double[]> at)
    {
        (double[] left, double[] middle, double[] right) = (at(0), at(0.5), at(1));
        double[] ranges = [.. middle.Select((value, i) => Math.Abs(left[i] - value) + Math.Abs(right[i] - value) + 1e-6 * Math.Abs(value))];
        double Bend(double[] a, double[] b, double[] c) =>
            ranges.Select((range, i) => Math.Abs(a[i] - 2 * b[i] + c[i]) / range).Where(double.IsFinite).DefaultIfEmpty().Max();
        double start = 0, length = 1;
        for (int halving = 0; halving < Halvings && Bend(left, middle, right) > Jump; halving++)
        {
            length /= 2;
            (double[] first, double[] second) = (at(start + length / 2), at(start + 3 * length / 2));
            (start, left, middle, right) = Bend(left, first, middle) >= Bend(middle, second, right)
                ? (start, left, first, middle)
                : (start + length, middle, second, right);
        }

        return Bend(left, middle, right) > Jump;
    }
}
