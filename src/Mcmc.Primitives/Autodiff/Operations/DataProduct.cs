using System.Runtime.CompilerServices;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace Mcmc;

/// <summary>A constant, finite matrix, or its transpose, times a vector. It streams along the rows, so the adjoint finds them in the cache.</summary>
internal sealed unsafe class DataProduct : Operation
{
    private const int FewRows = 32;

    private readonly Lazy<DesignMatrix> _design;
    private readonly bool _isTransposed;

    // With few rows, the vector multiplies this from the left, which needs no sums across lanes.
    private readonly Numbers? _small;
    private readonly int _inner, _length;

    public DataProduct(Expr matrix)
        : this(matrix, new(() => new(new Mat(matrix.Length, matrix.Columns, matrix.Values))), isTransposed: false)
    {
    }

    private DataProduct(Expr matrix, Lazy<DesignMatrix> design, bool isTransposed)
    {
        (Matrix, _design, _isTransposed) = (matrix, design, isTransposed);
        (_inner, _length) = isTransposed ? (matrix.Length, matrix.Columns) : (matrix.Columns, matrix.Length);
        _small = matrix.Length > FewRows ? null : (isTransposed ? matrix : Expr.Transpose(matrix)).Data;
    }

    public Expr Matrix { get; }

    /// <summary>What the vector is multiplied by: the matrix or its transpose.</summary>
    public Expr Factor => _isTransposed ? Expr.Transpose(Matrix) : Matrix;

    public override int Extent(Expr node) => Matrix.Length;

    public override bool StreamsInput(Expr node, int argument) => _isTransposed;

    public override bool StreamsOutput(int output) => !_isTransposed;

    public override bool SameAs(Operation other) =>
        other is DataProduct product && product._isTransposed == _isTransposed && Matrix.Values.SequenceEqual(product.Matrix.Values);

    [MethodImpl(AggressiveOptimization)]
    public override void Run(ref Call call)
    {
        if (_small is not null)
        {
            call.Run<Small>();
        }
        else
        {
            RunStrip(ref call);
        }
    }

    public override Expr Backpropagate(Expr node, int argument, Adjoint adjoint) =>
        adjoint.Through(node.Shape, dy => Expr.Node(new DataProduct(Matrix, _design, !_isTransposed), node.Args[0].Shape, [dy]));

    [MethodImpl(NoInlining)]
    private void RunStrip(ref Call call)
    {
        if (!_isTransposed)
        {
            _design.Value.Multiply(call.Start, call.Argument(0), new(call.Out[0], Numbers.RoundUp(call.Count)), LaneWidth.Widest);
            return;
        }

        if (call.Start == 0)
        {
            call.Result().Clear();
        }

        _design.Value.AddTransposed(call.Start, new(call.In[0], call.Count), call.Result(), LaneWidth.Widest);
    }

    private readonly struct Small : IPass
    {
        [MethodImpl(AggressiveInlining)]
        static void IPass.Run<T>(ref Call call)
        {
            var product = Unsafe.As<DataProduct>(call.Operation);
            fixed (double* matrix = product._small!.Span)
            {
                Products.MultiplySmall<T>(call.In[0], matrix, call.Out[0], 1, product._inner, product._length);
            }
        }
    }
}
