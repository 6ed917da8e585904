using System.Runtime.CompilerServices;

namespace Mcmc;

/// <summary>
/// Turns the many like expressions on numbers that a user's loop has made into one expression on vectors. It goes down all of
/// them in step, so it looks at each node about once, and all later passes see only the small graph that results.
/// </summary>
internal sealed class Rolling
{
    /// <summary>Fewer terms than this compile quickly as they are.</summary>
    public const int LeastTerms = 64;

    // A taller expression is a recursion written out, whose levels would each be computed again.
    private const int Tallest = 48;
    private const int LeastAlike = 8, VisitsOfEachTerm = 400;

    private readonly Dictionary<Expr, (Expr[] Column, Expr Result)> _done = [];
    private long _visitsLeft;

    private Rolling(int terms) => _visitsLeft = (long)VisitsOfEachTerm * terms;

    /// <summary>The vector of these numbers.</summary>
    public static Expr Concat(Expr[] numbers) => Column(numbers).Fill(Shape.Vector(numbers.Length));

    /// <summary>The same, or just the number if they are all one.</summary>
    public static Expr Column(Expr[] numbers) => new Rolling(numbers.Length).Roll(numbers);

    /// <summary>A long sum that was built term by term, or a short formula of such sums, with each as the sum of a vector.</summary>
    public static Expr Sum(Expr total, int depth = 6)
    {
        if (total.Height < LeastTerms || depth == 0 || total.Operation is not { IsPointwise: true })
        {
            return total;
        }

        List<Expr> terms = [];
        List<double> signs = [];
        (Expr rest, double sign) = (total, 1);
        while (rest is { IsScalar: true, Code: Code.Add or Code.Subtract })
        {
            // The running total is the taller argument.
            (Expr left, Expr right, double ofRight) = (rest.Args[0], rest.Args[1], rest.Code == Code.Add ? sign : -sign);
            bool goesLeft = left.Height >= right.Height;
            terms.Add(goesLeft ? right : left);
            signs.Add(goesLeft ? ofRight : sign);
            (rest, sign) = goesLeft ? (left, sign) : (right, ofRight);
        }

        terms.Reverse();
        signs.Reverse();
        return terms.Count < LeastTerms
            ? total.Operation.Rebuild(total, Array.ConvertAll(total.Args, arg => Sum(arg, depth - 1)))
            : Expr.Dot(signs.ToArray(), Concat([.. terms])) + sign * rest;
    }

    /// <summary>Nodes of one kind differ only in their constants, offsets and arguments. The default is no kind.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static (object? What, int Size) KindOf(Expr node) => node.Operation switch
    {
        null => node.IsConstant ? (Expr.One, -1) : default,
        Marker { Code: Code.View } => (node.Args[0], 0),
        _ when node.Height > Tallest => default,
        { IsPointwise: true } => (node.Operation, node.Args.Length),
        Pick => (node.Args[0], 1),
        SumOfProducts when node.Args is [var a, var b] && a.IsConstant != b.IsConstant => (a.IsConstant ? b : a, 2),
        LogSumExpOperation when Patchwork.JoinsNumbers(node.Args[0]) => (node.Operation, node.Args[0].Size),
        _ => default,
    };

    private static Expr Flat(Expr x) => x.View(0, Shape.Vector(x.Size));

    private static Expr Constants(Expr[] column)
    {
        double[] values = Array.ConvertAll(column, node => node.Values[0]);
        return values.AsSpan().ContainsAnyExcept(values[0]) ? values : column[0];
    }

    private static Expr Elements(Expr[] column)
    {
        int[] offsets = Array.ConvertAll(column, node => node.Offset);
        return offsets.AsSpan().ContainsAnyExcept(offsets[0]) ? Flat(column[0].Args[0])[offsets] : column[0];
    }

    /// <summary>Rows of data, each times one vector.</summary>
    private static Expr Products(Expr[] column, Expr vector)
    {
        Expr rows = Expr.Join(Array.ConvertAll(column, node => node.Args[node.Args[0].IsConstant ? 0 : 1]));
        return Expr.Dot(rows.Reshape(column.Length, vector.Size), Flat(vector));
    }

    /// <summary>A vector with an element for each, or a number if they are all the same.</summary>
    private Expr Roll(Expr[] column)
    {
        if (Array.TrueForAll(column, node => node == column[0]))
        {
            return column[0];
        }

        if (_done.TryGetValue(column[^1], out var known) && known.Column.SequenceEqual(column, ReferenceEqualityComparer.Instance))
        {
            return known.Result;
        }

        (object? What, int Size) kind = KindOf(column[0]);
        _visitsLeft -= column.Length;
        Expr result = column.Length < LeastAlike || _visitsLeft < 0 ? Expr.Join(column)
            : Array.TrueForAll(column, node => KindOf(node) is var (what, size) && what == kind.What && size == kind.Size) ? RollAlike(column, kind.What)
            : RollByKind(column);
        _done[column[^1]] = (column, result);
        return result;
    }

    private Expr RollAlike(Expr[] column, object? what)
    {
        Expr first = column[0];
        return first.Operation switch
        {
            _ when what is null => Expr.Join(column),
            null => Constants(column),
            Marker => Elements(column),
            Pick => Flat(first.Args[0])[Roll(Array.ConvertAll(column, node => node.Args[1]))],
            SumOfProducts => Products(column, (Expr)what),
            LogSumExpOperation => Expr.LogAddExp(RollArguments(Array.ConvertAll(column, node => node.Args[0]))),
            _ => first.Operation.Rebuild(first, RollArguments(column)),
        };
    }

    /// <summary>One pass takes all the arguments, since each visit to a node is a miss in the cache.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Expr[] RollArguments(Expr[] column)
    {
        Expr[][] arguments = Array.ConvertAll(column[0].Args, _ => new Expr[column.Length]);
        for (int k = 0; k < column.Length; k++)
        {
            for (int i = 0; i < arguments.Length; i++)
            {
                arguments[i].AsSpan()[k] = column[k].Args[i];
            }
        }

        return Array.ConvertAll(arguments, Roll);
    }

    /// <summary>Rolls each kind apart, and puts the elements back in their order.</summary>
    private Expr RollByKind(Expr[] column)
    {
        int[][] kinds = [.. Enumerable.Range(0, column.Length).GroupBy(i => KindOf(column[i])).Select(kind => kind.ToArray())];
        Expr all = Expr.Join(Array.ConvertAll(kinds, kind => Roll(Array.ConvertAll(kind, i => column[i])).Fill(Shape.Vector(kind.Length))));
        int[] places = new int[column.Length];
        foreach ((int place, int i) in kinds.SelectMany(kind => kind).Index())
        {
            places[i] = place;
        }

        return all[places];
    }
}
