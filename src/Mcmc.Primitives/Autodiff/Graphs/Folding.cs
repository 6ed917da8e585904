using System.Runtime.InteropServices;

namespace Mcmc;

/// <summary>Computes a node whose arguments are all constant.</summary>
internal static unsafe class Folding
{
    public static Expr Evaluate(Expr node)
    {
        Operation operation = node.Operation!;
        Expr[] args = node.Args;
        if (node.IsScalar && operation is Elementwise formula)
        {
            return formula.Apply(args[0].Values[0], args[Math.Min(1, args.Length - 1)].Values[0], args[^1].Values[0]);
        }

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
            for (int i = 0; i < pins.Length && pins[i].IsAllocated; i++)
            {
                pins[i].Free();
            }
        }

        return Expr.Constant(result, node.Shape);
    }
}
