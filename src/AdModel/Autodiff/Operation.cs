namespace AdModel.Autodiff;

/// <summary>
/// The kinds of node. <see cref="Operations"/> gives their values and <see cref="Derivatives"/> their partials.
/// </summary>
internal enum Operation : byte
{
    Constant,
    Input,

    /// <summary>One of the graph's <see cref="DataValues"/>.</summary>
    Datum,
    Placeholder,

    Negate,
    Exp,
    Log,
    Log1p,
    Expm1,
    Sqrt,
    Sin,
    Cos,
    Tan,
    Asin,
    Acos,
    Atan,
    Sinh,
    Cosh,
    Tanh,
    Abs,
    LogGamma,
    NormalCdf,
    NormalQuantile,
    Detach,

    // Step functions, which have no derivative.
    Floor,
    Ceiling,
    Truncate,
    Round,
    Less,
    LessOrEqual,
    Equal,
    NotEqual,

    Add,
    Subtract,
    Multiply,
    Divide,

    /// <summary>A product that is zero if either factor is, even when the other is not finite.</summary>
    AbsorbingMultiply,
    Pow,
    Atan2,
    Max,
    Min,

    /// <summary>(x, order).</summary>
    Polygamma,

    /// <summary>(x, the point below which it is tamed).</summary>
    TamedExp,

    /// <summary>(p, shape).</summary>
    GammaQuantile,

    /// <summary>(condition, when true, when false).</summary>
    Select,

    /// <summary>(x, the point below which it is tamed, the value of TamedExp, the order of derivative).</summary>
    TamedSlope,

    /// <summary>(x, shape, and the order of derivative in each).</summary>
    GammaCdf,

    /// <summary>(x, a, b, and the order of derivative in each).</summary>
    BetaCdf,

    /// <summary>(p, a, b).</summary>
    BetaQuantile,
    Sum,

    /// <summary>The sum of the products of adjacent pairs of operands.</summary>
    Dot,

    /// <summary>A <see cref="Subfunction"/> of its operands.</summary>
    Call,

    // Fused forms, which only compiled programs hold.

    /// <summary>a b + c.</summary>
    MultiplyAdd,

    /// <summary>c - a b.</summary>
    SubtractProduct,

    /// <summary>a b + c d.</summary>
    TwoProducts,
}
