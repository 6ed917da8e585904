namespace Mcmc;

/// <summary>The values that a variable can take, and a map onto them from unconstrained coordinates.</summary>
internal abstract record Support
{
    /// <summary>How far a sum, a diagonal or a symmetry may be off through rounding.</summary>
    protected const double Tolerance = 1e-8;

    /// <summary>Whether the values are their own coordinates.</summary>
    public virtual bool IsReal => false;

    public virtual bool IsDiscrete => false;

    /// <summary>The expressions that the support depends on.</summary>
    public virtual IEnumerable<Expr> Bounds => [];

    /// <summary>The support without the bounds that depend on parameters.</summary>
    public virtual Support Widest => this;

    public virtual int Dimension(Shape shape) => shape.Size;

    /// <summary>Zero where x is in the support and positive elsewhere, for each element if that has a meaning.</summary>
    public abstract Expr Outside(Expr x);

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
