using AdModel.Autodiff;
using static AdModel.Autodiff.ScalarMath;
using static AdModel.Tracing.Library.ElementaryFunctions;

namespace AdModel.Tracing.Library;

/// <summary>
/// ADMB's distribution functions and quantiles, with its approximations, so that its objectives are met.
/// </summary>
internal static class CumulativeFunctions
{
    public static void AddTo(BuiltinTable table)
    {
        Add(table, "cumd_norm", ApproximateNormal);
        Add(table, "inv_cumd_norm", ApproximateQuantile);
        Add(table, "bounded_cumd_norm", (x, share) => (share * (ApproximateNormal(x) - 0.5)) + 0.5);
        Add(table, "cumd_cauchy", x => 0.5 + (Atan(x / Math.Sqrt(2)) / Math.PI));
        Add(table, "inv_cumd_cauchy", p => Math.Sqrt(2) * Tan(Math.PI * (p - 0.5)));
        Add(table, "cumd_gamma", GammaCdf);
        Add(table, "gammp", (shape, x) => GammaCdf(x, shape));
        Add(table, "inv_cumd_gamma", GammaQuantile);
        Add(table, "gamma_deviate", (x, shape) => GammaQuantile((0.9999 * ApproximateNormal(x)) + 0.00005, shape));
        Add(table, "betai", 3, x => BetaCdf(x[2], x[0], x[1]));

        // A fourth argument is the tolerance of ADMB's search; ours goes to full precision.
        foreach (int count in (int[])[3, 4])
        {
            Add(table, "inv_cumd_beta_stable", count, x => BetaQuantile(x[2], x[0], x[1]));
            Add(table, "beta_deviate", count, x =>
                BetaQuantile((0.9999999 * ApproximateNormal(x[2])) + 5e-8, x[0], x[1]));
        }

        Add(table, "plogis", 3, x => 1 / (1 + TamedExp((x[1] - x[0]) / x[2], guardBelow: false)));
        Add(table, "eplogis", 4, x => ExponentialLogistic(x[1] * (x[2] - x[0]), x[3]));
    }

    /// <summary>Abramowitz and Stegun 1964, formula 26.2.17; good to 8e-8.</summary>
    public static Scalar ApproximateNormal(Scalar x)
    {
        Scalar sign = Select(Less(x, 0), -1, 1);
        Scalar t = 1 / (1 + (0.2316419 * (sign * x)));
        Scalar series = t * Horner(t, 1.330274429, -1.821255978, 1.781477937, -0.356563782, 0.319381530);
        return ((1 + sign) / 2) - (sign * (0.3989422804 * Exp(-0.5 * Square(x)) * series));
    }

    /// <summary>Abramowitz and Stegun 1964, formula 26.2.23, and then one Newton step.</summary>
    private static Scalar ApproximateQuantile(Scalar p)
    {
        Scalar isLow = LessOrEqual(p, 0.5);
        Scalar t = Sqrt(-2 * Log(Select(isLow, p, 1 - p)));
        Scalar low = (Horner(t, 0.010328, 0.802853, 2.515517) / Horner(t, 0.001308, 0.189269, 1.432788, 1)) - t;
        Scalar x = Select(isLow, 1, -1) * low;
        return x + (2.50662827 * Exp(0.5 * Square(x)) * (p - ApproximateNormal(x)));
    }

    /// <summary>Thompson's (1994) dome, scaled to a peak of one.</summary>
    private static Scalar ExponentialLogistic(Scalar distance, Scalar dome) =>
        Pow((1 - dome) / dome, dome) / (1 - dome) * Exp(dome * distance) / (1 + Exp(distance));

    private static Scalar Horner(Scalar x, params ReadOnlySpan<double> highestFirst)
    {
        Scalar sum = highestFirst[0];
        foreach (double coefficient in highestFirst[1..])
        {
            sum = (sum * x) + coefficient;
        }

        return sum;
    }
}
