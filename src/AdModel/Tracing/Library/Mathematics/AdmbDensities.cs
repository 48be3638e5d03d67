using AdModel.Autodiff;
using AdModel.Language.Syntax;
using static AdModel.Autodiff.ScalarMath;
using static AdModel.Tracing.Library.ElementaryFunctions;

namespace AdModel.Tracing.Library;

/// <summary>
/// ADMB's densities and objective functions. The <c>d...</c> family gives a negative log density summed over the
/// elements; the <c>log_...</c> family gives a log density for each.
/// </summary>
internal static class AdmbDensities
{
    public static void AddTo(BuiltinTable table)
    {
        Add(table, "log_density_poisson", (x, mean) => -Densities.Poisson(x, mean));
        Add(table, "log_gamma_density", 3, x => -Densities.Gamma(x[0], x[1], x[2]));
        Add(table, "gamma_density", 3, x => Exp(-Densities.Gamma(x[0], x[1], x[2])));
        Add(table, "log_negbinomial_density", 3, x => -Overdispersed(x));
        Add(table, "negbinomial_density", 3, x => Exp(-Overdispersed(x)));
        AddSum(table, "dnorm", 2, x => Densities.Normal(x[0], 0, x[1]));
        AddSum(table, "dnorm", 3, x => Densities.Normal(x[0], x[1], x[2]));
        AddSum(table, "dlnorm", 3, x => Densities.Lognormal(x[0], x[1], x[2]));
        AddSum(table, "dgamma", 3, x => Densities.Gamma(x[0], x[1], x[2]));
        AddSum(table, "dinvgamma", 3, x => Densities.Gamma(1 / x[0], x[1], x[2]) + (2 * Log(x[0])));
        AddSum(table, "dbeta", 3, x => Densities.Beta(x[0], x[1], x[2]));
        AddSum(table, "dunif", 3, x => Log(x[2] - x[1]));
        AddSum(table, "dpois", 2, x => Densities.Poisson(x[0], x[1]));
        AddSum(table, "dnbinom", 3, x => Densities.NegativeBinomial(x[0], x[2], x[1]));
        AddSum(table, "dnbinom_tau", 3, Overdispersed);
        AddSum(table, "dstudent_t", 2, x => Densities.StudentT(x[0], x[1]));
        table.Function("dnorm", 1, call => call.Real(Concentrated(call.Vector(0), divisor: 1)));
        table.Function("dnorm", 4, NormalOnEitherScale);
        table.Function("dbinom", 3, Binomial);
        table.Function("regression", 2, call => call.Real(Concentrated(Residuals(call), call.Vector(0).Length)));
        table.Function("robust_regression", 2, 3, RobustRegression);
    }

    private static void AddSum(BuiltinTable table, string name, int count, Func<Scalar[], Scalar> term) =>
        table.Function(name, count, call => call.Arguments is [{ Rank: > 1 }, ..]
            ? throw call.Wrong(0, "a number or a vector")
            : call.Real(Broadcast.Sum(call, term)));

    private static Value NormalOnEitherScale(Call call)
    {
        Scalar negativeLog = Broadcast.Sum(call, x => Densities.Normal(x[0], x[1], x[2]));
        return call.Real(Select(call.Number(3), negativeLog, TamedExp(-negativeLog, guardBelow: true)));
    }

    /// <summary>A negative binomial by its mean and its ratio of variance to mean.</summary>
    private static Scalar Overdispersed(Scalar[] x) =>
        Densities.NegativeBinomial(x[0], x[1] / (1e-120 + (x[2] - 1)), x[1]);

    /// <summary>
    /// ADMB's vector forms give the binomial coefficient the wrong sign; a fit's objective depends on it.
    /// </summary>
    private static Value Binomial(Call call)
    {
        double error = call[0].IsArray || call[1].IsArray ? 2 : 0;
        return call.Real(
            Broadcast.Sum(call, x => Densities.Binomial(x[0], x[1], x[2]) + (error * LogChoose(x[1], x[0]))));
    }

    private static ArrayValue Residuals(Call call) =>
        Arithmetic.Apply(call.Machine, BinaryOperator.Subtract, call.Vector(0), call.Vector(1)).Array;

    /// <summary>The normal likelihood with the variance at its estimate.</summary>
    private static Scalar Concentrated(ArrayValue residuals, int divisor) =>
        0.5 * residuals.Length * Log(Reductions.SumOfSquares(residuals) / divisor);

    /// <summary>Fournier's mixture of a normal with 5% of a fat-tailed density, from ADMB's manual.</summary>
    private static Value RobustRegression(Call call)
    {
        const double Contamination = 0.05, Width = 3;
        ArrayValue residuals = Residuals(call);
        Scalar variance = Square(call.Count == 3 ? call.Number(2) : 0.7)
            * ((Reductions.SumOfSquares(residuals) / residuals.Length) + 1e-80);

        // ADMB widens the tail only when the cutoff is of a differentiable type.
        double spread = call.Count == 3 && call[2].Type == NumberType.Differentiable ? Width * Width : 1;
        double tail = 2 * Contamination / (Width * Math.Sqrt(Math.PI));
        Scalar[] terms = [.. residuals.Flatten().Select(residual => Square(residual) / variance)
            .Select(size => Log(((1 - Contamination) * Exp(-0.5 * size)) + (tail / (1 + Square(size / spread)))))];
        return call.Real((0.5 * residuals.Length * Log(variance)) - Sum(terms));
    }
}
