using MathNet.Numerics;

namespace AdModel.Autodiff;

/// <summary>The log gamma function and its derivatives of any order.</summary>
internal static class GammaFunctions
{
    private static readonly double[] Bernoulli =
        [1.0 / 6, -1.0 / 30, 1.0 / 42, -1.0 / 30, 5.0 / 66, -691.0 / 2730, 7.0 / 6];

    /// <summary>log(1 + x) without cancellation (Goldberg 1991, theorem 4).</summary>
    public static double Log1p(double x)
    {
        double sum = 1 + x;
        return sum == 1 || double.IsPositiveInfinity(sum) ? x : Math.Log(sum) * (x / (sum - 1));
    }

    /// <summary>The logarithm of the absolute value of the gamma function.</summary>
    public static double LogGamma(double x) =>
        x is 1 or 2 ? 0
        : double.IsPositiveInfinity(x) || (x <= 0 && double.IsInteger(x)) ? double.PositiveInfinity
        : x < 0 ? Math.Log(Math.PI / Math.Abs(double.SinPi(x))) - SpecialFunctions.GammaLn(1 - x)
        : SpecialFunctions.GammaLn(x);

    /// <summary>
    /// By recurrence up to a large argument, then the asymptotic series (Abramowitz and Stegun 6.4.6 and 6.4.11).
    /// </summary>
    public static double Polygamma(int order, double x)
    {
        if (!(x > -1e6))
        {
            return double.NaN;
        }

        double steps = 0;
        for (; x < 12 + (2 * order); x++)
        {
            steps += Power(1 / x, order + 1);
        }

        (double inverse, double factorial) = (1 / x, SpecialFunctions.Factorial(order));
        double power = Power(inverse, order);
        double sum = (order == 0 ? -Math.Log(x) : factorial / order * power)
            + (factorial * (steps + (power * inverse / 2)));
        double coefficient = factorial * (order + 1) / 2;
        for (int k = 1; k <= Bernoulli.Length; k++)
        {
            power *= inverse * inverse;
            sum += Bernoulli[k - 1] * coefficient * power;
            coefficient *= ((2.0 * k) + order) * ((2 * k) + order + 1) / (((2 * k) + 1) * ((2 * k) + 2));
        }

        return order % 2 == 0 ? -sum : sum;
    }

    private static double Power(double x, int exponent) => exponent == 0 ? 1 : x * Power(x, exponent - 1);
}
