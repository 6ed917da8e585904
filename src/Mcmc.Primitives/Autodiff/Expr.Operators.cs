namespace Mcmc;

// F# applies no conversion to the operands of an operator, so numbers and arrays have overloads of their own.
public sealed partial class Expr
{
    /// <summary>The sum, element by element.</summary>
    public static Expr operator +(Expr x, Expr y) => Algebra.Apply(Code.Add, x, y);

    /// <summary>The sum, element by element.</summary>
    public static Expr operator +(Expr x, double y) => Algebra.Apply(Code.Add, x, y);

    /// <summary>The sum, element by element.</summary>
    public static Expr operator +(double x, Expr y) => Algebra.Apply(Code.Add, x, y);

    /// <summary>The sum, element by element.</summary>
    public static Expr operator +(Expr x, int y) => x + (double)y;

    /// <summary>The sum, element by element.</summary>
    public static Expr operator +(int x, Expr y) => (double)x + y;

    /// <summary>The sum, element by element.</summary>
    public static Expr operator +(Expr x, double[] y) => Algebra.Apply(Code.Add, x, y);

    /// <summary>The sum, element by element.</summary>
    public static Expr operator +(double[] x, Expr y) => Algebra.Apply(Code.Add, x, y);

    /// <summary>The difference, element by element.</summary>
    public static Expr operator -(Expr x, Expr y) => Algebra.Apply(Code.Subtract, x, y);

    /// <summary>The difference, element by element.</summary>
    public static Expr operator -(Expr x, double y) => Algebra.Apply(Code.Subtract, x, y);

    /// <summary>The difference, element by element.</summary>
    public static Expr operator -(double x, Expr y) => Algebra.Apply(Code.Subtract, x, y);

    /// <summary>The difference, element by element.</summary>
    public static Expr operator -(Expr x, int y) => x - (double)y;

    /// <summary>The difference, element by element.</summary>
    public static Expr operator -(int x, Expr y) => (double)x - y;

    /// <summary>The difference, element by element.</summary>
    public static Expr operator -(Expr x, double[] y) => Algebra.Apply(Code.Subtract, x, y);

    /// <summary>The difference, element by element.</summary>
    public static Expr operator -(double[] x, Expr y) => Algebra.Apply(Code.Subtract, x, y);

    /// <summary>The product, element by element.</summary>
    public static Expr operator *(Expr x, Expr y) => Algebra.Apply(Code.Multiply, x, y);

    /// <summary>The product, element by element.</summary>
    public static Expr operator *(Expr x, double y) => Algebra.Apply(Code.Multiply, x, y);

    /// <summary>The product, element by element.</summary>
    public static Expr operator *(double x, Expr y) => Algebra.Apply(Code.Multiply, x, y);

    /// <summary>The product, element by element.</summary>
    public static Expr operator *(Expr x, int y) => x * (double)y;

    /// <summary>The product, element by element.</summary>
    public static Expr operator *(int x, Expr y) => (double)x * y;

    /// <summary>The product, element by element.</summary>
    public static Expr operator *(Expr x, double[] y) => Algebra.Apply(Code.Multiply, x, y);

    /// <summary>The product, element by element.</summary>
    public static Expr operator *(double[] x, Expr y) => Algebra.Apply(Code.Multiply, x, y);

    /// <summary>The quotient, element by element.</summary>
    public static Expr operator /(Expr x, Expr y) => Algebra.Apply(Code.Divide, x, y);

    /// <summary>The quotient, element by element.</summary>
    public static Expr operator /(Expr x, double y) => Algebra.Apply(Code.Divide, x, y);

    /// <summary>The quotient, element by element.</summary>
    public static Expr operator /(double x, Expr y) => Algebra.Apply(Code.Divide, x, y);

    /// <summary>The quotient, element by element.</summary>
    public static Expr operator /(Expr x, int y) => x / (double)y;

    /// <summary>The quotient, element by element.</summary>
    public static Expr operator /(int x, Expr y) => (double)x / y;

    /// <summary>The quotient, element by element.</summary>
    public static Expr operator /(Expr x, double[] y) => Algebra.Apply(Code.Divide, x, y);

    /// <summary>The quotient, element by element.</summary>
    public static Expr operator /(double[] x, Expr y) => Algebra.Apply(Code.Divide, x, y);

    /// <summary>The negation of each element.</summary>
    public static Expr operator -(Expr x) => MinusOne * x;

    /// <summary>1 where x is less than y, and 0 elsewhere.</summary>
    public static Expr operator <(Expr x, Expr y) => Less(x, y);

    /// <summary>1 where x is greater than y, and 0 elsewhere.</summary>
    public static Expr operator >(Expr x, Expr y) => Less(y, x);

    /// <summary>1 where x is at most y, and 0 elsewhere.</summary>
    public static Expr operator <=(Expr x, Expr y) => LessOrEqual(x, y);

    /// <summary>1 where x is at least y, and 0 elsewhere.</summary>
    public static Expr operator >=(Expr x, Expr y) => LessOrEqual(y, x);

    /// <summary>1 where both conditions hold, and 0 elsewhere.</summary>
    public static Expr operator &(Expr x, Expr y) => Where(x, Where(y, One, Zero), Zero);

    /// <summary>1 where either condition holds, and 0 elsewhere.</summary>
    public static Expr operator |(Expr x, Expr y) => Where(x, One, Where(y, One, Zero));

    /// <summary>1 where x is less than y, and 0 elsewhere.</summary>
    public static Expr Less(Expr x, Expr y) => Algebra.Apply(Code.Less, x, y);

    /// <summary>1 where x is at most y, and 0 elsewhere.</summary>
    public static Expr LessOrEqual(Expr x, Expr y) => Algebra.Apply(Code.LessOrEqual, x, y);

    /// <summary>1 where x equals y, and 0 elsewhere.</summary>
    public static Expr Equal(Expr x, Expr y) => Algebra.Apply(Code.Equal, x, y);

    /// <summary>x where the condition is not 0, and y elsewhere. The branch not taken may be NaN, and adds nothing to the gradient.</summary>
    public static Expr Where(Expr condition, Expr x, Expr y) => Algebra.Apply(Code.Where, condition, x, y);
}
