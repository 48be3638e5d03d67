using AdModel.Randomness;
using MathNet.Numerics;

namespace AdModel.Tracing.Library;

/// <summary>The multinomial, the Dirichlet and their mixture. Their weights are the last parameter.</summary>
internal sealed class CompositionLaw(bool hasCounts, bool isDispersed) : Law
{
    public override bool HasFixedTotal => true;

    public static CompositionLaw? Find(string name) => name switch
    {
        "multinomial" => new(hasCounts: true, isDispersed: false),
        "dirichlet" => new(hasCounts: false, isDispersed: true),
        "dirichlet_multinomial" => new(hasCounts: true, isDispersed: true),
        _ => null,
    };

    public override double[] Fitted(double[] subject, double[][] parameters) => Scale(parameters[^1], subject.Sum());

    /// <summary>The last element is settled by the others, and has no residual.</summary>
    public override double[] Residuals(double[] subject, double[][] parameters, RandomStream random) =>
    [
        .. subject.Select((value, index) =>
        {
            (double left, double own, double rest) =
                (subject[index..].Sum(), parameters[^1][index], parameters[^1][(index + 1)..].Sum());
            return left <= 1e-9 || rest <= 0 ? double.NaN
                : !hasCounts ? Marginal.Beta(own, rest).Residual(value / left, random)
                : isDispersed ? BetaBinomial(Math.Round(left), own, rest).Residual(Math.Round(value), random)
                : Marginal.Binomial(left, own / (own + rest)).Residual(value, random);
        }),
    ];

    /// <summary>
    /// A total that is not whole, as an effective sample size may be, is rounded and then scaled back.
    /// </summary>
    public override double[] Draw(double[] subject, double[][] parameters, RandomStream random)
    {
        double[] weights = isDispersed
            ? Array.ConvertAll(parameters[^1], alpha => Math.Max(1e-300, random.Gamma(alpha))) : parameters[^1];
        double left = Math.Max(1, Math.Round(subject.Sum()));
        return Scale(hasCounts ? [.. weights.Select(Count)] : weights, subject.Sum());

        double Count(double weight, int index)
        {
            double chance = weight > 0 ? weight / weights[index..].Sum() : 0;
            double count = chance >= 1 ? left : Marginal.Binomial(left, chance).FromResidual(random.Normal());
            left -= count;
            return count;
        }
    }

    private static double[] Scale(double[] weights, double total) =>
        total / weights.Sum() is var factor ? Array.ConvertAll(weights, weight => weight * factor) : [];

    private static Marginal BetaBinomial(double size, double first, double second) => Marginal.Discrete(
        size * first / (first + second),
        size / 4,
        x => Enumerable.Range(0, (int)Math.Min(x, size) + 1).Sum(count => Math.Exp(
            SpecialFunctions.BinomialLn((int)size, count)
                + SpecialFunctions.BetaLn(count + first, size - count + second)
            - SpecialFunctions.BetaLn(first, second))));
}
