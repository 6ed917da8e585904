namespace Mcmc;

/// <summary>A function of up to three numbers that has no SIMD form, applied to one element at a time.</summary>
internal sealed unsafe class Mapped(Func<double, double, double, double> function, Func<Expr, int, Expr?> partial) : Operation
{
    public static readonly Mapped Sin = new((x, _, _) => Math.Sin(x), (y, _) => Expr.Cos(y.Args[0]));
    public static readonly Mapped Cos = new((x, _, _) => Math.Cos(x), (y, _) => -Expr.Sin(y.Args[0]));
    public static readonly Mapped Tan = new((x, _, _) => Math.Tan(x), (y, _) => 1 + y * y);
    public static readonly Mapped Atan = new((x, _, _) => Math.Atan(x), (y, _) => 1 / (1 + Expr.Square(y.Args[0])));

    // As for Sqrt, an infinite slope at 0 is taken as 0.
    private static readonly Mapped PowSlope = new((x, power, _) => power == 0 || (x == 0 && power < 1) ? 0 : power * Math.Pow(x, power - 1), (_, _) => null);

    public static readonly Mapped Pow = new(
        (x, power, _) => Math.Pow(x, power),
        (y, argument) => argument == 0
            ? PowSlope.Of(y.Args[0], y.Args[1])
            : Algebra.Apply(Code.Times, y, Expr.Log(y.Args[0])));

    public override bool IsPointwise => true;

    public Expr Of(params Expr[] args) => Expr.Node(this, Algebra.Conform(args), args);

    public override void Run(ref Call call)
    {
        int last = call.Node.Args.Length - 1;
        for (int k = 0; k < call.Count; k++)
        {
            call.Out[0][k] = function(call.Element(0, k), call.Element(Math.Min(1, last), k), call.Element(last, k));
        }
    }

    public override Expr? Backpropagate(Expr node, int argument, Adjoint adjoint) => partial(node, argument) is { } slope ? adjoint.Times(slope) : null;
}
