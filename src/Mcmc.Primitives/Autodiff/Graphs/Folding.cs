using System.Runtime.InteropServices;

namespace Mcmc;

/// <summary>Computes a node whose arguments are all constant.</summary>
internal static unsafe class Folding
{
    // A formula's vector loop takes milliseconds to compile, which a new process should not spend on so few elements.
    private const int Few = 64;

    public static Expr Evaluate(Expr node) =>
        node.Operation is Elementwise formula && node.Size <= Few ? OneByOne(formula, node) : InStrips(node.Operation!, node);

    private static Expr OneByOne(Elementwise formula, Expr node)
    {
        static double At(Expr x, int i) => x.Values[x.IsScalar ? 0 : i];
        double Element(int i) => formula.Apply(At(node.Args[0], i), At(node.Args[Math.Min(1, node.Args.Length - 1)], i), At(node.Args[^1], i));
        return node.IsScalar ? Element(0) : Expr.Constant(Vec.Init(node.Size, Element).Span, node.Shape);
    }

    private static Expr InStrips(Operation operation, Expr node)
    {
        Expr[] args = node.Args;
        Numbers result = Numbers.For(node.Shape);
        Numbers[] stores = [.. Array.ConvertAll(args, arg => arg.Data), result, Numbers.For(Shape.Vector(operation.ScratchLength(node)))];
        GCHandle[] pins = new GCHandle[stores.Length];
        try
        {
            for (int i = 0; i < stores.Length; i++)
            {
                pins[i] = GCHandle.Alloc(stores[i].Storage, GCHandleType.Pinned);
            }

            fixed (nint* table = new nint[args.Length + operation.Outputs(node)])
            {
                var call = new Call(node) { In = (double**)table, Out = (double**)table + args.Length, Scratch = stores[^1].Address };
                call.State = operation.CreateState(node, _ => null);
                int extent = call.Count;
                do
                {
                    for (int i = 0; i <= args.Length; i++)
                    {
                        bool streams = i < args.Length ? operation.StreamsInput(node, i) : operation.StreamsOutput(0);
                        call.In[i] = stores[i].Address + (streams ? call.Start : 0);
                    }

                    call.Count = Math.Min(Call.StripLength, extent - call.Start);
                    operation.Run(ref call);
                }
                while ((call.Start += Call.StripLength) < extent);
            }
        }
        finally
        {
            Free(pins);
        }

        return Expr.Constant(result, node.Shape);
    }

    private static void Free(GCHandle[] pins)
    {
        for (int i = 0; i < pins.Length && pins[i].IsAllocated; i++)
        {
            pins[i].Free();
        }
    }
}
