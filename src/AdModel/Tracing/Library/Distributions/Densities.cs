using AdModel.Autodiff;
using static AdModel.Autodiff.ScalarMath;

namespace AdModel.Tracing.Library;

/// <summary>Negative log densities with all their constants (Johnson, Kotz and Balakrishnan 1994 and 1997).</summary>
internal static class Densities
{
    public const double HalfLogTwoPi = 0.91893853320467274178;

    public static Scalar Normal(Scalar x, Scalar mean, Scalar sd) =>
        HalfLogTwoPi + Log(sd) + (0.5 / Square(sd) * Square(x - mean));

    public static Scalar Lognormal(Scalar x, Scalar meanLog, Scalar sdLog) => Normal(Log(x), meanLog, sdLog) + Log(x);

    public static Scalar StudentT(Scalar x, Scalar freedom) =>
        LogGamma(freedom / 2) - LogGamma((freedom + 1) / 2) + (0.5 * Log(Math.PI * freedom))
        + ((freedom + 1) / 2 * Log1p(Square(x) / freedom));

    public static Scalar Gamma(Scalar x, Scalar shape, Scalar rate) =>
        LogGamma(shape) - (shape * Log(rate)) - TimesLog(shape - 1, x) + (rate * x);

    public static Scalar Beta(Scalar x, Scalar a, Scalar b) =>
        LogGamma(a) + LogGamma(b) - LogGamma(a + b) - TimesLog(a - 1, x) - TimesLog(b - 1, 1 - x);

    public static Scalar Poisson(Scalar x, Scalar mean) => mean - TimesLog(x, mean) + LogGamma(x + 1);

    public static Scalar Binomial(Scalar x, Scalar size, Scalar chance) =>
        -ElementaryFunctions.LogChoose(size, x) - TimesLog(x, chance) - TimesLog(size - x, 1 - chance);

    public static Scalar NegativeBinomial(Scalar x, Scalar size, Scalar mean) =>
        LogGamma(size) - LogGamma(x + size) + LogGamma(x + 1)
        + (size * Log1p(mean / size)) - TimesLog(x, mean / (mean + size));

    /// <summary>The shares need not sum to one, nor the counts be whole.</summary>
    public static Scalar Multinomial(Scalar[] counts, Scalar[] shares) =>
        Arrangements(counts) + TimesLog(Sum(counts), Sum(shares)) - Sum([.. counts.Zip(shares, TimesLog)]);

    public static Scalar Dirichlet(Scalar[] x, Scalar[] alpha) =>
        Sum([.. x.Zip(alpha, (share, weight) => LogGamma(weight) - TimesLog(weight - 1, share))])
        - LogGamma(Sum(alpha));

    public static Scalar DirichletMultinomial(Scalar[] counts, Scalar[] alpha) =>
        Arrangements(counts) + LogGamma(Sum(counts) + Sum(alpha)) - LogGamma(Sum(alpha))
        + Sum([.. counts.Zip(alpha, (count, weight) => count.Is(0) ? 0 : LogGamma(weight) - LogGamma(count + weight))]);

    /// <param name="factor">The rows of the covariance's Cholesky factor.</param>
    public static Scalar MultivariateNormal(Scalar[] residuals, Scalar[][] factor)
    {
        var whitened = new Scalar[residuals.Length];
        for (int i = 0; i < whitened.Length; i++)
        {
            whitened[i] = (residuals[i] - Dot(factor[i].AsSpan(0, i), whitened.AsSpan(0, i))) / factor[i][i];
        }

        return Sum([.. factor.Select((row, i) => HalfLogTwoPi + Log(row[i]))]) + (0.5 * Dot(whitened, whitened));
    }

    /// <summary>Minus the logarithm of the multinomial coefficient.</summary>
    private static Scalar Arrangements(Scalar[] counts) =>
        Sum([.. counts.Select(count => LogGamma(count + 1))]) - LogGamma(Sum(counts) + 1);

    /// <summary>x log y, which is zero where x is, whatever y is.</summary>
    private static Scalar TimesLog(Scalar x, Scalar y) =>
        x.Is(0) && !y.IsMissing ? 0 : x * Log(IsDatum(x, depth: 1) && !Is(y, Operation.Exp) ? y + Not(x) : y);

    /// <summary>Whether a count is one that other data sets will replace, or is a step from one.</summary>
    private static bool IsDatum(Scalar x, int depth) => Is(x, Operation.Datum) || (depth > 0 && x.IsVariable
        && Graph.Current is { Data: not null } graph
        && graph.OperandsOf(x.Node).ToArray() is [_, ..] operands
        && Array.TrueForAll(operands, operand => graph[operand].IsConstant || IsDatum(graph[operand], depth - 1)));

    private static bool Is(Scalar x, Operation operation) =>
        x.IsVariable && Graph.Current!.OperationOf(x.Node) == operation;
}
