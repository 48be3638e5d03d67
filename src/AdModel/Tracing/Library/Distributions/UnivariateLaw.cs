using AdModel.Autodiff;
using AdModel.Randomness;
using MathNet.Numerics;
using MathNet.Numerics.Distributions;

namespace AdModel.Tracing.Library;

/// <summary>A distribution of one number, by its maps to and from a standard normal.</summary>
internal sealed class UnivariateLaw(Func<double[], Marginal> of, bool isContinuous = true) : Law
{
    public bool IsContinuous => isContinuous;

    public static new UnivariateLaw? Find(string name, int parameters) => name switch
    {
        "normal" => new(p => new Marginal(p[0], (x, _) => (x - p[0]) / p[1], z => p[0] + (z * p[1]))),
        "lognormal" => new(p =>
            new Marginal(Math.Exp(p[0]), (x, _) => (Math.Log(x) - p[0]) / p[1], z => Math.Exp(p[0] + (z * p[1])))),
        "student_t" => new(p => parameters == 1 ? Student(p[0], 0, 1) : Student(p[0], p[1], p[2])),
        "cauchy" => new(p => Student(1, p[0], p[1])),
        "gamma" => new(p => Gamma(p[0], p[1])),
        "exponential" => new(p => Gamma(1, p[0])),
        "beta" => new(p => Marginal.Beta(p[0], p[1])),
        "uniform" => new(p => Marginal.Continuous(
            (p[0] + p[1]) / 2, x => (x - p[0]) / (p[1] - p[0]), u => p[0] + (u * (p[1] - p[0])))),
        "poisson" => new(p => Marginal.Discrete(
            p[0], p[0], x => p[0] == 0 ? 1 : SpecialFunctions.GammaUpperRegularized(x + 1, p[0])), isContinuous: false),
        "binomial" => new(p => Marginal.Binomial(p[0], p[1]), isContinuous: false),
        "negative_binomial" => new(p => NegativeBinomial(p[0], p[1]), isContinuous: false),
        "negative_binomial_mean" => new(p => NegativeBinomial(p[0], p[0] / (p[0] + p[1])), isContinuous: false),
        _ => null,
    };

    public override double[] Fitted(double[] subject, double[][] parameters) => [Of(parameters).Centre];

    public override double[] Residuals(double[] subject, double[][] parameters, RandomStream random) =>
        [Of(parameters).Residual(subject[0], random)];

    public override double[] Draw(double[] subject, double[][] parameters, RandomStream random) =>
        [FromResidual(random.Normal(), parameters)];

    public double FromResidual(double residual, double[][] parameters) => Of(parameters).FromResidual(residual);

    private static Marginal Gamma(double shape, double rate) => Marginal.Continuous(
        shape / rate,
        x => IncompleteIntegrals.GammaCdf(x * rate, shape, 0, 0),
        u => IncompleteIntegrals.GammaQuantile(u, shape) / rate);

    /// <summary>
    /// The quantile comes through the beta distribution (Abramowitz and Stegun 1964, formula 26.7.1).
    /// </summary>
    private static Marginal Student(double freedom, double location, double scale) => Marginal.Continuous(
        location,
        x => StudentT.CDF(location, scale, freedom, x),
        u => location + (Math.Sign(u - 0.5) * scale * Math.Sqrt(
            freedom * ((1 / IncompleteIntegrals.BetaQuantile(2 * Math.Min(u, 1 - u), freedom / 2, 0.5)) - 1))));

    private static Marginal NegativeBinomial(double size, double chance) => Marginal.Discrete(
        size * (1 - chance) / chance,
        size * (1 - chance) / (chance * chance),
        x => SpecialFunctions.BetaRegularized(size, x + 1, chance));

    private Marginal Of(double[][] parameters) => of(Array.ConvertAll(parameters, numbers => numbers[0]));
}

/// <summary>One number's distribution with its parameters filled in.</summary>
internal sealed record Marginal(
    double Centre, Func<double, RandomStream, double> Residual, Func<double, double> FromResidual)
{
    private const double LeastTail = 1e-16;

    public static Marginal Continuous(double centre, Func<double, double> below, Func<double, double> quantile) =>
        new(centre, (x, _) => Score(below(x)), z => quantile(Share(z)));

    /// <summary>
    /// A residual lies at random within its count's step; a count that is not whole takes the middle.
    /// </summary>
    public static Marginal Discrete(double mean, double variance, Func<double, double> upTo) => new(
        mean,
        (x, random) => Score(double.Lerp(
            x <= 0 ? 0 : upTo(x - 1), upTo(x), Math.Abs(x - Math.Round(x)) < 1e-9 ? random.Uniform() : 0.5)),
        z => LeastCount(upTo, Share(z), Math.Max(0, Math.Floor(mean + (z * Math.Sqrt(variance))))));

    public static Marginal Binomial(double size, double chance) => Discrete(
        size * chance,
        size * chance * (1 - chance),
        x => x >= size - 1e-9 ? 1 : SpecialFunctions.BetaRegularized(size - x, x + 1, Math.Clamp(1 - chance, 0, 1)));

    public static Marginal Beta(double first, double second) => Continuous(
        first / (first + second),
        x => SpecialFunctions.BetaRegularized(first, second, Math.Clamp(x, 0, 1)),
        u => IncompleteIntegrals.BetaQuantile(u, first, second));

    private static double Score(double share) =>
        Operations.Unary(Operation.NormalQuantile, Math.Clamp(share, LeastTail, 1 - LeastTail));

    private static double Share(double score) =>
        Math.Clamp(Operations.Unary(Operation.NormalCdf, score), LeastTail, 1 - (10 * LeastTail));

    /// <summary>Brackets the count by doubling steps from a guess, and then halves the bracket.</summary>
    private static double LeastCount(Func<double, double> upTo, double share, double guess)
    {
        (double low, double high) = (guess - 1, guess);
        for (double step = 1; upTo(high) < share && step < 1e15; step *= 2)
        {
            (low, high) = (high, high + step);
        }

        for (double step = 1; low >= 0 && upTo(low) >= share; step *= 2)
        {
            (low, high) = (Math.Max(-1, low - step), low);
        }

        while (high - low > 1 && Math.Floor((low + high) / 2) is var middle)
        {
            (low, high) = upTo(middle) >= share ? (low, middle) : (middle, high);
        }

        return high;
    }
}
