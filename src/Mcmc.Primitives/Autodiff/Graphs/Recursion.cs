namespace Mcmc;

/// <summary>
/// Builds a scan. What a step computes from its inputs alone is lifted into passes over all steps at once. If the rest is
/// a h + b in a single number h, it becomes one <see cref="Recurrence"/>; otherwise a <see cref="Sweep"/>.
/// </summary>
internal static class Recursion
{
    public static Expr Build(Expr initial, Expr[] series, Func<Expr, Expr[], Expr> step)
    {
        int steps = series[0].Length;
        if (Array.Exists(series, inputs => inputs.IsScalar || inputs.Length != steps))
        {
            string given = string.Join(" and ", series.Select(inputs => inputs.Shape));
            throw new ArgumentException($"Scan needs inputs that are vectors or matrices of one length, but is given {given}.");
        }

        Expr state = Expr.Input(initial.Shape);
        Expr[] current = Array.ConvertAll(series, inputs => Expr.Input(inputs.Rank == 2 ? Shape.Vector(inputs.Columns) : Shape.Scalar));
        Expr next = step(state, current);
        if (next?.Shape != state.Shape)
        {
            string given = next?.Shape.ToString() ?? "null";
            throw new ArgumentException($"The step of a scan must give {state.Shape}, as its state is, but gives {given}.", nameof(step));
        }

        List<Expr> order = Graph.Order([next]);
        HashSet<Expr> varying = Graph.Dependents(order, [state, .. current]);
        order.RemoveAll(node => !varying.Contains(node));

        // For each node that the state does not reach, its value at every step.
        Dictionary<Expr, Expr> lifted = current.Zip(series).ToDictionary();
        foreach (Expr node in order)
        {
            bool isFreeOfState = Array.TrueForAll(node.Args, arg => lifted.ContainsKey(arg) || !varying.Contains(arg));
            if (isFreeOfState && node.IsScalar && node.Operation is { IsPointwise: true })
            {
                lifted[node] = Graph.Rebuild(node, lifted).Fill(Shape.Vector(steps));
            }
            else if (node.IsScalar && node.Code == Code.View && lifted.TryGetValue(node.Args[0], out Expr? rows) && rows.Rank == 2)
            {
                lifted[node] = rows.Column(node.Offset);
            }
            else if (node.IsScalar && node.Operation is Pick && !varying.Contains(node.Args[0]) && lifted.TryGetValue(node.Args[1], out Expr? indices))
            {
                lifted[node] = node.Args[0].View(0, Shape.Vector(node.Args[0].Size))[indices];
            }
            else if (isFreeOfState && node.Operation is SumOfProducts)
            {
                Expr[] factors = Array.ConvertAll(node.Args, arg => lifted.GetValueOrDefault(arg, arg.View(0, Shape.Vector(arg.Size))));
                lifted[node] = Expr.RowSums(factors.Aggregate((a, b) => a * b));
            }
        }

        order.RemoveAll(node => node == state || lifted.ContainsKey(node));
        if (state.IsScalar && Affine(order, state, next, lifted) is var (slope, intercept))
        {
            return Recurrence.Forward.Of(slope, intercept.Fill(Shape.Vector(steps)), initial);
        }

        Shape shape = state.IsScalar ? Shape.Vector(steps + 1) : Shape.Matrix(steps + 1, state.Size);
        return (steps == 0 ? initial : Sweep.Of(order, state, next, lifted, initial, steps)).View(0, shape);
    }

    private static (Expr Slope, Expr Intercept)? Affine(List<Expr> body, Expr state, Expr next, Dictionary<Expr, Expr> lifted)
    {
        Dictionary<Expr, (Expr, Expr)> lines = new() { [state] = (Expr.One, Expr.Zero) };
        (Expr, Expr) Line(Expr node) => lines.TryGetValue(node, out var line) ? line : (Expr.Zero, lifted.GetValueOrDefault(node, node));
        static Expr Scaled(Expr x, Expr factor) => x.Is(0) ? x : x * factor;

        foreach (Expr node in body)
        {
            if (!node.IsScalar || node.Code is not (Code.Add or Code.Subtract or Code.Multiply or Code.Divide))
            {
                return null;
            }

            ((Expr a, Expr b), (Expr c, Expr d)) = (Line(node.Args[0]), Line(node.Args[1]));
            (Expr, Expr)? line = node.Code switch
            {
                Code.Add => (a + c, b + d),
                Code.Subtract => (a - c, b - d),
                Code.Multiply when c.Is(0) => (Scaled(a, d), Scaled(b, d)),
                Code.Multiply when a.Is(0) => (Scaled(c, b), Scaled(d, b)),
                Code.Divide when c.Is(0) => (Scaled(a, 1 / d), Scaled(b, 1 / d)),
                _ => null,
            };
            if (line is null)
            {
                return null;
            }

            lines[node] = line.Value;
        }

        return Line(next);
    }
}
