namespace Mcmc;

/// <summary>Draws one number, given that element of each argument.</summary>
internal delegate double ElementDraw(ReadOnlySpan<double> arguments, Rng rng);

/// <summary>An operation whose result is new at every run. With these in a graph, a whole simulation is one routine.</summary>
internal abstract class Drawing : Operation
{
    public sealed override Code Code => Code.Draw;

    public sealed override void Run(ref Call call) => throw new System.Diagnostics.UnreachableException();

    public abstract void Run(ref Call call, Rng rng);
}

/// <summary>Independent draws.</summary>
internal sealed unsafe class RandomDraw(ElementDraw draw) : Drawing
{
    public static Expr Of(Shape shape, ElementDraw draw, params Expr[] args) =>
        Expr.Node(new RandomDraw(draw), shape, Array.ConvertAll(args, arg => arg.IsScalar ? arg : arg.Fill(shape)));

    public override void Run(ref Call call, Rng rng)
    {
        Span<double> arguments = stackalloc double[call.Node.Args.Length];
        for (int k = 0; k < call.Node.Size; k++)
        {
            for (int i = 0; i < arguments.Length; i++)
            {
                arguments[i] = call.Element(i, k);
            }

            call.Out[0][k] = draw(arguments, rng);
        }
    }
}
