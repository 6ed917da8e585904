namespace Mcmc;

/// <summary>The values that a variable can take, and a map onto them from unconstrained coordinates.</summary>
internal abstract record Support
{
    /// <summary>How far a sum, a diagonal or a symmetry may be off through rounding.</summary>
    protected const double Tolerance = 1e-8;

    protected const double SmallestNormal = 2.2250738585072014e-308;

    /// <summary>Whether the values are their own coordinates.</summary>
    public virtual bool IsReal => false;

    public virtual bool IsDiscrete => false;

    /// <summary>The expressions that the support depends on.</summary>
    public virtual IEnumerable<Expr> Bounds => [];

    /// <summary>The support without the bounds that depend on parameters.</summary>
    public virtual Support Widest => this;

    /// <summary>The support with its ends.</summary>
    public virtual Support Closure => this;

    public virtual int Dimension(Shape shape) => shape.Size;

    /// <summary>Zero where x is in the support and positive elsewhere, for each element if that has a meaning.</summary>
    public abstract Expr Outside(Expr x);

    /// <summary>Not zero where an element is at a bound.</summary>
    public virtual Expr IsAtEnd(Expr x) => Expr.Zero;

    /// <summary>The nearest value in the support, for one that rounding may have put on an end that the support lacks.</summary>
    public virtual Expr Interior(Expr x) => x;

    /// <summary>
    /// The log of each element's distance from its lower or upper bound, from the coordinates, which keep it where the value rounds
    /// onto the bound. With it comes that bound. Null if there is none.
    /// </summary>
    public virtual (Expr Bound, Expr LogGap)? Gap(Expr u, Shape shape, bool toUpper) => null;

    /// <summary>The value at a vector of coordinates. The log Jacobian is the sum of all elements of the second result.</summary>
    public abstract (Expr Value, Expr LogJacobian) Constrain(Expr u, Shape shape);

    /// <summary>The coordinates of a value, in any shape.</summary>
    public abstract Expr Unconstrain(Expr x);

    /// <summary>What the support is, to follow "must be".</summary>
    public abstract string Describe(int index);

    protected static Expr Unless(Expr condition) => Expr.Equal(condition, 0);

    /// <summary>A value that has rounded onto its bound still gets finite coordinates.</summary>
    protected static Expr LogOfGap(Expr gap) => Expr.Log(Expr.Max(gap, double.Epsilon));

    protected static Expr Reverse(Expr x) => x.Arrange(x.Shape, (i, _) => x.Length - 1 - i);
}
