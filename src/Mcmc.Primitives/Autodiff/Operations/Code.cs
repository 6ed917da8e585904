namespace Mcmc;

/// <summary>What a node or an instruction does. The elementwise codes come first, in the order of <see cref="Formulas"/>.</summary>
internal enum Code
{
    Add,
    Subtract,
    Multiply,
    Divide,
    MultiplyAdd,
    MultiplySubtract,

    /// <summary>c - a b.</summary>
    SubtractProduct,
    MultiplyThree,

    /// <summary>a b b + c.</summary>
    AddScaledSquare,
    Exp,
    Log,
    Sqrt,
    Log1p,
    Expm1,
    Log1pExp,
    Sigmoid,
    Tanh,
    LogGamma,
    Digamma,
    NormalLogCdf,

    /// <summary>The derivative of NormalLogCdf.</summary>
    NormalHazard,
    Abs,
    Floor,
    Max,
    Less,
    LessOrEqual,
    Equal,
    Where,

    /// <summary>A product that is 0 where its first factor is, whatever the second.</summary>
    Times,

    /// <summary>A number repeated to a shape.</summary>
    Fill,
    Input,
    Constant,

    /// <summary>Consecutive elements of the argument, which need no storage of their own.</summary>
    View,
    Part,
    Draw,

    /// <summary>Any other operation.</summary>
    Call,

    /// <summary>Calls that go through long vectors together, strip by strip.</summary>
    Loop,

    /// <summary>Instructions that become machine code once they have run often.</summary>
    Straight,
}
