using MathNet.Numerics;

namespace AdModel.Autodiff;

/// <summary>
/// The gamma and beta distribution functions, their mixed derivatives of any order, and their quantiles. A derivative
/// in x comes from the density; the others from the power series (DLMF 8.7.1 and 8.17.8).
/// </summary>
internal static class IncompleteIntegrals
{
    private const int MaximumTerms = 100_000;

    public static double GammaCdf(double x, double shape, int inX, int inShape)
    {
        if (!(shape > 0) || double.IsNaN(x))
        {
            return double.NaN;
        }

        if (x <= 0 || x > 50 + shape + (15 * Math.Sqrt(shape)) && inX == 0)
        {
            return x > 0 && inShape == 0 ? 1 : 0;
        }

        if (inX + inShape == 0)
        {
            return SpecialFunctions.GammaLowerRegularized(shape, x);
        }

        HyperDual[] seeded = HyperDual.Seed([x, shape], [Math.Max(0, inX - 1), inShape]);
        (HyperDual t, HyperDual a) = (seeded[0], seeded[1]);
        HyperDual density = (((a + -1) * t.Log()) - t - a.LogGamma()).Exp();
        return (inX > 0 ? density : Series(density * t / a, k => t / (a + k))).Derivative;
    }

    public static double BetaCdf(double x, double first, double second, int[] orders)
    {
        if (!(first > 0 && second > 0) || double.IsNaN(x))
        {
            return double.NaN;
        }

        if (x <= 0 || x >= 1 || orders.Sum() == 0)
        {
            return orders.Sum() > 0 ? 0 : SpecialFunctions.BetaRegularized(first, second, Math.Clamp(x, 0, 1));
        }

        HyperDual[] seeded = HyperDual.Seed([x, first, second], [Math.Max(0, orders[0] - 1), orders[1], orders[2]]);
        (HyperDual t, HyperDual rest, HyperDual a, HyperDual b) =
            (seeded[0], (seeded[0] * -1) + 1, seeded[1], seeded[2]);
        HyperDual density =
            (((a + -1) * t.Log()) + ((b + -1) * rest.Log()) + (a + b).LogGamma() - a.LogGamma() - b.LogGamma()).Exp();
        return orders[0] > 0 ? density.Derivative
            : x < (first + 1) / (first + second + 2)
                ? Series(density * t * rest / a, k => t * (a + b + (k - 1)) / (a + k)).Derivative
            : -Series(density * t * rest / b, k => rest * (a + b + (k - 1)) / (b + k)).Derivative;
    }

    public static double GammaQuantile(double p, double shape) =>
        !(shape > 0 && p is >= 0 and <= 1) ? double.NaN
        : p == 1 ? double.PositiveInfinity
        : SolveOnLogScale(
            x => p < 0.5 ? GammaCdf(x, shape, 0, 0) - p : 1 - p - SpecialFunctions.GammaUpperRegularized(shape, x),
            60 + shape + (15 * Math.Sqrt(shape)));

    public static double BetaQuantile(double p, double a, double b) =>
        a > 0 && b > 0 && p is >= 0 and <= 1 ? SolveOnLogScale(x => BetaCdf(x, a, b, [0, 0, 0]) - p, 1) : double.NaN;

    private static double SolveOnLogScale(Func<double, double> excess, double upper) =>
        excess(Math.Exp(-700)) >= 0
            ? 0
            : Math.Exp(BracketedRoot.Solve(log => excess(Math.Exp(log)), -700, Math.Log(upper)));

    private static HyperDual Series(HyperDual first, Func<int, HyperDual> ratio)
    {
        HyperDual sum = first;
        HyperDual term = first;
        for (int k = 1; term.Size > 1e-18 * sum.Size; k++)
        {
            sum += k < MaximumTerms ? term *= ratio(k) : term *= double.NaN;
        }

        return sum;
    }
}
