using MathNet.Numerics;

namespace AdModel.Autodiff;

/// <summary>The value of each operation on plain numbers. Vector kernels must agree with these.</summary>
internal static class Operations
{
    public const double TameLimit = 60;

    public static bool IsStep(Operation operation) => operation is >= Operation.Floor and <= Operation.NotEqual;

    public static double Unary(Operation operation, double x) => operation switch
    {
        Operation.Negate => -x,
        Operation.Exp => Math.Exp(x),
        Operation.Log => Math.Log(x),
        Operation.Log1p => GammaFunctions.Log1p(x),
        Operation.Expm1 => Math.Abs(x) < 0.5 ? 2 * Math.Exp(x / 2) * Math.Sinh(x / 2) : Math.Exp(x) - 1,
        Operation.Sqrt => Math.Sqrt(x),
        Operation.Sin => Math.Sin(x),
        Operation.Cos => Math.Cos(x),
        Operation.Tan => Math.Tan(x),
        Operation.Asin => Math.Asin(x),
        Operation.Acos => Math.Acos(x),
        Operation.Atan => Math.Atan(x),
        Operation.Sinh => Math.Sinh(x),
        Operation.Cosh => Math.Cosh(x),
        Operation.Tanh => Math.Tanh(x),
        Operation.Abs => Math.Abs(x),
        Operation.LogGamma => GammaFunctions.LogGamma(x),
        Operation.NormalCdf => SpecialFunctions.Erfc(-x / Constants.Sqrt2) / 2,
        Operation.NormalQuantile =>
            x is >= 0 and <= 1 ? -Constants.Sqrt2 * SpecialFunctions.ErfcInv(2 * x) : double.NaN,
        Operation.Floor => Math.Floor(x),
        Operation.Ceiling => Math.Ceiling(x),
        Operation.Truncate => Math.Truncate(x) + 0.0,
        Operation.Round => Math.Round(x, MidpointRounding.AwayFromZero),
        _ => x,
    };

    public static double Binary(Operation operation, double a, double b) => operation switch
    {
        Operation.Add => a + b,
        Operation.Subtract => a - b,
        Operation.Multiply => a * b,
        Operation.Divide => a / b,
        Operation.Less => a < b ? 1 : 0,
        Operation.LessOrEqual => a <= b ? 1 : 0,
        Operation.Equal => a == b ? 1 : 0,
        Operation.NotEqual => a != b ? 1 : 0,
        Operation.AbsorbingMultiply => a == 0 || b == 0 ? 0 : a * b,
        Operation.Pow => Math.Pow(a, b),
        Operation.Atan2 => Math.Atan2(a, b),
        Operation.Max => Math.Max(a, b),
        Operation.Min => Math.Min(a, b),
        Operation.Polygamma => GammaFunctions.Polygamma((int)b, a),
        Operation.TamedExp => a > TameLimit || a < b ? Tamed(a, 0) : Math.Exp(a),
        _ => IncompleteIntegrals.GammaQuantile(a, b),
    };

    /// <summary>Any operation but a call.</summary>
    public static double Evaluate(Operation operation, ReadOnlySpan<double> x) => operation switch
    {
        < Operation.Less => Unary(operation, x[0]),
        < Operation.Select => Binary(operation, x[0], x[1]),
        Operation.Select => x[0] != 0 ? x[1] : x[2],
        Operation.TamedSlope => x[0] > TameLimit || x[0] < x[1] ? Tamed(x[0], (int)x[3]) : x[2],
        Operation.GammaCdf => IncompleteIntegrals.GammaCdf(x[0], x[1], (int)x[2], (int)x[3]),
        Operation.BetaCdf => IncompleteIntegrals.BetaCdf(x[0], x[1], x[2], [(int)x[3], (int)x[4], (int)x[5]]),
        Operation.BetaQuantile => IncompleteIntegrals.BetaQuantile(x[0], x[1], x[2]),
        Operation.Sum => Sum(x),
        _ => Dot(x),
    };

    private static double Sum(ReadOnlySpan<double> terms)
    {
        double sum = 0;
        foreach (double term in terms)
        {
            sum += term;
        }

        return sum;
    }

    private static double Dot(ReadOnlySpan<double> pairs)
    {
        double sum = 0;
        for (int index = 0; index < pairs.Length; index += 2)
        {
            sum += pairs[index] * pairs[index + 1];
        }

        return sum;
    }

    /// <summary>
    /// A derivative of mfexp beyond its limits. With d the distance past the limit, the function is
    /// e^60 (2 - 1/(1 + d)) above, and e^-60 (1 + 1/(1 + 2d))/2 below.
    /// </summary>
    private static double Tamed(double x, int order)
    {
        double past = Math.Abs(x) - TameLimit;
        double factorial = SpecialFunctions.Factorial(order);
        return x > 0
            ? Math.Exp(TameLimit) * (
                (order == 0 ? 2 : 0) - (factorial * Math.Pow(-1, order) / Math.Pow(1 + past, order + 1)))
            : Math.Exp(-TameLimit) / 2 * (
                (order == 0 ? 1 : 0) + (factorial * Math.Pow(2, order) / Math.Pow(1 + (2 * past), order + 1)));
    }
}
