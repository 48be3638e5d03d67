using AdModel.Randomness;
using AdModel.Tracing.Library;

namespace AdModel.Tests.Tracing;

/// <summary>
/// Each distribution's draws have its textbook mean and variance, and their quantile residuals are standard normal.
/// </summary>
public class SimulationLawTests
{
    private const int Draws = 4000;

    // Parameters are separated by |. A vector's moments are those of its second element.
    [Theory]
    [InlineData("normal", "1|2", 1, 4)]
    [InlineData("lognormal", "0|0.3", 1.046028, 0.103043)]
    [InlineData("student_t", "10", 0, 1.25)]
    [InlineData("student_t", "10|1|2", 1, 5)]
    [InlineData("gamma", "3|2", 1.5, 0.75)]
    [InlineData("exponential", "2", 0.5, 0.25)]
    [InlineData("beta", "2|3", 0.4, 0.04)]
    [InlineData("uniform", "1|7", 4, 3)]
    [InlineData("poisson", "2.5", 2.5, 2.5)]
    [InlineData("poisson", "5000", 5000, 5000)]
    [InlineData("binomial", "10|0.3", 3, 2.1)]
    [InlineData("negative_binomial", "3|0.25", 9, 36)]
    [InlineData("negative_binomial_mean", "3|9", 9, 36)]
    [InlineData("multinomial", "2 3 5", 3, 2.1, "10 0 0")]
    [InlineData("dirichlet", "2 3 5", 0.3, 0.21 / 11, "1 0 0")]
    [InlineData("dirichlet_multinomial", "2 3 5", 3, 2.1 * 20 / 11, "10 0 0")]
    [InlineData("multivariate_normal", "1 2|4 1 1 3", 2, 3, "0 0")]
    [InlineData("random_walk", "2", 7, 4, "7 0 0")]
    [InlineData("ar1", "1 2|0.6|2", 2, 6.25, "0 0")]
    [InlineData("gmrf", "1 2|0 0 2 1 0 1 1 1 1", 2, 2, "0 0")]
    public void DrawsAndResidualsFollowTheDistribution(
        string name, string parameters, double mean, double variance, string subject = "0")
    {
        (double[][] values, var random) =
            ([.. parameters.Split('|').Select(Numbers)], new RandomStream(1, RandomUse.Data, 0));
        var law = Law.Find(name, values.Length);
        double[][] draws = [.. Enumerable.Range(0, Draws).Select(_ => law.Draw(Numbers(subject), values, random))];
        int element = Math.Min(1, draws[0].Length - 1);

        AssertMoments(mean, variance, [.. draws.Select(draw => draw[element])]);
        AssertMoments(
            0, 1, [.. draws.Select(draw => law.Residuals(draw, values, random)[element]).Where(double.IsFinite)]);
    }

    [Fact]
    public void ACauchyHasItsQuartilesOneScaleOut() => Assert.Equal(
        5, ((UnivariateLaw)Law.Find("cauchy", 2)).FromResidual(0.6744897501960817, [[3], [2]]), 1e-9);

    private static void AssertMoments(double mean, double variance, double[] values)
    {
        Assert.Equal(mean, values.Average(), 4 * Math.Sqrt(variance / Draws));
        AssertRelative(variance, values.Average(value => Math.Pow(value - mean, 2)), 0.12);
    }
}
