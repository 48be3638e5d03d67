using MathNet.Numerics;
using static AdModel.Autodiff.ScalarMath;

namespace AdModel.Autodiff;

/// <summary>
/// The one table of derivative rules. Given nodes, a rule builds nodes, which can be differentiated again; given
/// constants, it folds to a number. Gradients, Hessians and third derivatives all come from here.
/// </summary>
internal static class Derivatives
{
    /// <summary>
    /// True if the operation can cut an operand off, so that a NaN behind that operand must not get through.
    /// </summary>
    public static bool Masks(Operation operation) =>
        operation is Operation.Select or Operation.Max or Operation.Min or Operation.AbsorbingMultiply;

    /// <summary>Whether a derivative can pass from an operand to the result at all.</summary>
    /// <param name="throughDetach">
    /// False for a gradient. True when differentiating a gradient, whose detached values do vary with the point.
    /// </param>
    public static bool Passes(Operation operation, int operand, bool throughDetach) => operation switch
    {
        Operation.Select => operand > 0,
        Operation.TamedSlope => operand == 0,
        Operation.Detach => throughDetach,
        _ => !Operations.IsStep(operation),
    };

    /// <summary>
    /// The partial derivative of the result y with respect to one of the operands x. A call has its own rule.
    /// </summary>
    public static Scalar Partial(Operation operation, int operand, ReadOnlySpan<Scalar> x, Scalar y) => operation switch
    {
        Operation.Add or Operation.Sum or Operation.Detach => 1,
        Operation.Subtract => operand == 0 ? 1 : -1,
        Operation.Multiply or Operation.AbsorbingMultiply or Operation.Dot => x[operand ^ 1],
        Operation.Divide => operand == 0 ? 1 / x[1] : -(y * (1 / x[1])),
        Operation.Negate => -1,
        Operation.Exp => y,
        Operation.Log => 1 / x[0],
        Operation.Log1p => 1 / (1 + x[0]),
        Operation.Expm1 => Exp(x[0]),
        Operation.Sqrt => 0.5 / y,
        Operation.Sin => Cos(x[0]),
        Operation.Cos => -Sin(x[0]),
        Operation.Tan => 1 + Square(y),
        Operation.Asin => 1 / Sqrt((1 - x[0]) * (1 + x[0])),
        Operation.Acos => -1 / Sqrt((1 - x[0]) * (1 + x[0])),
        Operation.Atan => 1 / (1 + Square(x[0])),
        Operation.Atan2 => (operand == 0 ? x[1] : -x[0]) / (Square(x[0]) + Square(x[1])),
        Operation.Sinh => Cosh(x[0]),
        Operation.Cosh => Sinh(x[0]),
        Operation.Tanh => 1 - Square(y),
        Operation.Abs => Select(Less(x[0], 0), -1, 1),
        Operation.Max => operand == 0 ? LessOrEqual(x[1], x[0]) : Less(x[0], x[1]),
        Operation.Min => operand == 0 ? LessOrEqual(x[0], x[1]) : Less(x[1], x[0]),
        Operation.Select => operand == 1 ? NotEqual(x[0], 0) : Not(x[0]),
        Operation.Pow => operand == 0 ? x[1] * Pow(x[0], x[1] - 1) : PowerLog(x[0], y),
        Operation.TamedExp => Simplifier.Apply(Operation.TamedSlope, x[0], x[1], y, 1),
        Operation.TamedSlope => Simplifier.Apply(Operation.TamedSlope, x[0], x[1], x[2], x[3] + 1),
        Operation.LogGamma => Polygamma(0, x[0]),
        Operation.Polygamma => Polygamma((int)x[1].Value + 1, x[0]),
        Operation.NormalCdf => Constants.InvSqrt2Pi * Exp(-0.5 * Square(x[0])),
        Operation.NormalQuantile => Constants.Sqrt2Pi * Exp(0.5 * Square(y)),
        Operation.GammaCdf or Operation.BetaCdf => RaiseOrder(operation, operand, x),
        Operation.GammaQuantile => InvertCdf(Operation.GammaCdf, operand, [y, x[1], 0, 0]),
        Operation.BetaQuantile => InvertCdf(Operation.BetaCdf, operand, [y, x[1], x[2], 0, 0, 0]),
        _ => 0,
    };

    /// <summary>y log x, with its limit of zero where the base is zero.</summary>
    private static Scalar PowerLog(Scalar x, Scalar y) =>
        x.IsConstant && x.Value > 0 ? y * Log(x) : AbsorbingMultiply(y, Log(x));

    /// <summary>The second half of the operands counts the derivatives taken in each of the first half.</summary>
    private static Scalar RaiseOrder(Operation operation, int operand, ReadOnlySpan<Scalar> x)
    {
        Scalar[] raised = [.. x];
        raised[(x.Length / 2) + operand] += 1;
        return Simplifier.Apply(operation, raised);
    }

    /// <summary>The inverse function rule, for a quantile.</summary>
    private static Scalar InvertCdf(Operation cdf, int operand, ReadOnlySpan<Scalar> at) =>
        (operand == 0 ? 1 : -RaiseOrder(cdf, operand, at)) / RaiseOrder(cdf, 0, at);
}
