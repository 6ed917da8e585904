namespace Mcmc;

/// <summary>A function of a vector, written with <see cref="Expr"/>, that gives its own derivatives. Threads can share it.</summary>
public sealed class ExprFunction
{
    private readonly Lazy<Routine> _value, _derivative;

    private ExprFunction(Expr x, Expr y)
    {
        (InputLength, OutputLength) = (x.Size, y.Size);
        Expr weights = Expr.Input(y.Shape);
        _value = new(() => Compiler.Compile([], [x], [y]));
        _derivative = new(() =>
        {
            Expr root = Graph.Share([y])[0];
            return Compiler.Compile([], [x, weights], [root, Adjoints.Gradient(root, x, y.Size == 1 ? Expr.One : weights)]);
        });
    }

    /// <summary>The length of the argument.</summary>
    public int InputLength { get; }

    /// <summary>How many numbers the function gives.</summary>
    public int OutputLength { get; }

    /// <summary>Records a function of a vector of this length. The function is called once.</summary>
    public static ExprFunction Of(int length, Func<Expr, Expr> function)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(length);
        ArgumentNullException.ThrowIfNull(function);
        Expr x = Expr.Input(Shape.Vector(length));
        return new(x, Rolling.Sum(function(x) ?? throw new ArgumentException("The function returned null.", nameof(function))));
    }

    /// <summary>The numbers that the function gives at x. A matrix is given row by row.</summary>
    public Vec<double> Evaluate(ReadOnlySpan<double> x)
    {
        Machine machine = Start(_value.Value, x);
        machine.Run();
        var result = Vec.Of(machine.Output(0));
        machine.Return();
        return result;
    }

    /// <summary>Returns the value of a function that gives one number, and writes its gradient. It allocates nothing after the first call.</summary>
    public double Gradient(ReadOnlySpan<double> x, Span<double> gradient)
    {
        if (OutputLength != 1)
        {
            throw new InvalidOperationException(Text.Invariant($"The function gives {OutputLength} numbers, so it has a Jacobian and no gradient."));
        }

        Require.Length(gradient.Length, InputLength, nameof(gradient));
        Machine machine = Start(_derivative.Value, x);
        machine.Run();
        double value = machine.Output(0)[0];
        machine.Output(1).CopyTo(gradient);
        machine.Return();
        return value;
    }

    /// <summary>The matrix whose element (i, j) is the derivative of result i by x[j].</summary>
    public Mat Jacobian(ReadOnlySpan<double> x)
    {
        Machine machine = Start(_derivative.Value, x);
        double[] rows = new double[OutputLength * InputLength];
        for (int i = 0; i < OutputLength; i++)
        {
            machine.Input(1).Clear();
            machine.Input(1)[i] = 1;
            machine.Run();
            machine.Output(1).CopyTo(rows.AsSpan(i * InputLength));
        }

        machine.Return();
        return new Mat(OutputLength, InputLength, rows);
    }

    /// <summary>log |det| of the Jacobian at x, as a jump or a bijection needs. It is minus infinity where the function is not one to one.</summary>
    /// <exception cref="InvalidOperationException">The function does not give as many numbers as it takes.</exception>
    public double LogJacobian(ReadOnlySpan<double> x) => OutputLength == InputLength
        ? Lu.LogDeterminant(Jacobian(x))
        : throw new InvalidOperationException(
            Text.Invariant($"The dimensions do not match: the function takes {InputLength} numbers and gives {OutputLength}."));

    private Machine Start(Routine routine, ReadOnlySpan<double> x)
    {
        Require.Length(x.Length, InputLength, nameof(x));
        Machine machine = routine.Rent();
        x.CopyTo(machine.Input(0));
        return machine;
    }
}
