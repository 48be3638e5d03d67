using MathNet.Numerics.LinearAlgebra;

namespace AdModel.Tests.Inference;

public class LaplaceTests
{
    /// <summary>Davies and Goldsmith's (1972) dyestuff yields: six batches of five.</summary>
    private static readonly double[] Yields =
    [
        1545, 1440, 1440, 1520, 1580, 1540, 1555, 1490, 1560, 1495, 1595, 1550, 1605, 1510, 1560,
        1445, 1440, 1595, 1465, 1545, 1595, 1630, 1515, 1635, 1625, 1520, 1455, 1450, 1480, 1445,
    ];

    private const string Series = "  vector y = {1.2, 0.7, 2.1, 1.9, 3.3, 2.4, 1.1, 0.2}";
    private static readonly double[] Observed = [1.2, 0.7, 2.1, 1.9, 3.3, 2.4, 1.1, 0.2];

    /// <summary>Searle, Casella and McCulloch 1992, section 3.7.</summary>
    [Theory]
    [InlineData("random_effects_vector batch(1, 6)", null)]
    [InlineData("random_effects_bounded_vector batch(1, 6, -500, 500)", null)]
    [InlineData("init_vector batch(1, 6)", "batch")]
    public void ABalancedMixedModelHasItsClosedForm(string declaration, string? random)
    {
        FitResult fit = Dyestuff(declaration).Fit(new FitOptions { Random = random is null ? [] : [random] });
        double within = Yields.Chunk(5).Sum(batch => batch.Sum(y => Math.Pow(y - batch.Average(), 2))) / 24;
        double between = Yields.Chunk(5).Sum(batch => 5 * Math.Pow(batch.Average() - 1527.5, 2)) / 6;
        double shrinkage = 1 - (within / between);

        Assert.True(fit.Trusted);
        Assert.Equal(
            (15 * (1 + Math.Log(2 * Math.PI))) + (12 * Math.Log(within)) + (3 * Math.Log(between)), fit.Objective,
            1e-8);
        AssertRelative(1527.5, fit.Value("mu"), 1e-8);
        AssertRelative(within, Math.Exp(2 * fit.Value("log_sd")), 1e-8);
        AssertRelative((between - within) / 5, Math.Exp(2 * fit.Value("log_batch_sd")), 1e-8);
        AssertRelative(shrinkage * (1505 - 1527.5), fit.Value("batch[1]"), 1e-8);
        AssertRelative(Math.Sqrt(between / 30), fit.Error("mu"), 1e-8);
    }

    /// <summary>lme4 1.1: lmer(Yield ~ 1 + (1 | Batch), Dyestuff, REML = FALSE).</summary>
    [Fact]
    public void DyestuffAgreesWithLme4()
    {
        FitResult fit = Dyestuff("random_effects_vector batch(1, 6)").Fit();

        Assert.Equal(163.66352994, fit.Objective, 1e-7);
        Assert.Equal(37.26034616, Math.Exp(fit.Value("log_batch_sd")), 1e-4);
        Assert.Equal(49.51009979, Math.Exp(fit.Value("log_sd")), 1e-4);
        Assert.Equal(17.69455374, fit.Error("mu"), 1e-4);
        Assert.Equal(-16.62822185, fit.Value("batch[1]"), 1e-4);
    }

    /// <summary>lme4 1.1: glmer(cbind(incidence, size - incidence) ~ period + (1 | herd), cbpp, binomial).</summary>
    [Fact]
    public void CbppAgreesWithLme4()
    {
        FitResult fit = Checkout.Model("glmm/model.tpl").Fit();

        Assert.Equal(92.0262818715, fit.Objective, 1e-6);
        Assert.Equal(-1.3985321438, fit.Value("period_logit[1]"), 1e-5);
        Assert.Equal(-1.5803139023, fit.Value("period_logit[4]") - fit.Value("period_logit[1]"), 1e-5);
        Assert.Equal(0.6422614300, fit.Value("herd_sd"), 1e-5);
        Assert.Equal(0.2324718, fit.Error("period_logit[1]"), 1e-5);
        Assert.Equal(0.5900200104, fit.Value("herd_effect[1]"), 1e-5);
    }

    [Fact]
    public void AnAutoregressionWithNoiseHasTheKalmanFiltersLikelihoodAndGradient()
    {
        var start = SmallModel.Of(
            "state ~ ar1(1.5, phi, 0.8); y ~ normal(state, noise);",
            "  init_number phi = 0.6\n  init_number noise = 0.5\n  random_effects_vector state(1, 8)",
            Series).Evaluate();

        Assert.Equal(Kalman(0.6, 0.5).Objective, start.Objective, 1e-10);
        Assert.Equal(
            (Kalman(0.6 + 1e-5, 0.5).Objective - Kalman(0.6 - 1e-5, 0.5).Objective) / 2e-5, start.Gradient[0], 1e-8);
        Assert.Equal(
            (Kalman(0.6, 0.5 + 1e-5).Objective - Kalman(0.6, 0.5 - 1e-5).Objective) / 2e-5, start.Gradient[1], 1e-8);
    }

    [Fact]
    public void TheLastStateHasTheKalmanFiltersMeanAndVariance()
    {
        FitResult fit = SmallModel.Of(
            "state ~ ar1(1.5, 0.6, 0.8); y ~ normal(state, 0.5); f += square(spare); twice = 2 * state(8);",
            "  init_number spare\n  random_effects_vector state(1, 8)\n  sdreport_number twice",
            Series).Fit();

        Assert.Equal(1.5 + Kalman(0.6, 0.5).Mean, fit.Value("state[8]"), 1e-10);
        Assert.Equal(2 * Math.Sqrt(Kalman(0.6, 0.5).Variance), fit.Error("twice"), 1e-10);
    }

    [Fact]
    public void ARandomEffectsErrorIncludesTheUncertaintyOfTheFixedEffects()
    {
        // With unit variances the effect is (y - mean) / 2: variance 1/2 given the mean, plus a quarter of 2/8.
        FitResult fit = SmallModel.Of(
            "u ~ normal(0, 1); y ~ normal(mu + u, 1);", "  init_number mu\n  random_effects_vector u(1, 8)", Series)
            .Fit();

        Assert.Equal(Math.Sqrt(0.5 + (0.25 * 2 / 8)), fit.Error("u[3]"), 1e-8);
    }

    [Theory]
    [InlineData("u ~ gmrf(0, tau * sparse_symmetric(i, j, entries));")]
    [InlineData("matrix Q(1, 8, 1, 8); for (int k = 1; k <= 16; k++) Q(i(k), j(k)) = Q(j(k), i(k)) = entries(k);"
        + " u ~ multivariate_normal(0, inv(tau * Q));")]
    public void AFieldOnARingHasTheMarginalNormalLikelihood(string prior)
    {
        var start = SmallModel.Of(
            prior + " y ~ normal(u, 0.5);",
            "  init_number tau = 2\n  random_effects_vector u(1, 8)",
            Series + """

                  ivector i = {1, 2, 3, 4, 5, 6, 7, 8, 1, 2, 3, 4, 5, 6, 7, 8}
                  ivector j = {1, 2, 3, 4, 5, 6, 7, 8, 2, 3, 4, 5, 6, 7, 8, 1}
                  vector entries = {3, 3, 3, 3, 3, 3, 3, 3, -1, -1, -1, -1, -1, -1, -1, -1}
                """).Evaluate();

        Assert.Equal(Marginal(2), start.Objective, 1e-10);
        Assert.Equal((Marginal(2 + 1e-5) - Marginal(2 - 1e-5)) / 2e-5, start.Gradient[0], 1e-8);

        static double Marginal(double tau)
        {
            var ring = Matrix<double>.Build.Dense(8, 8, (i, j) => i == j ? 3 : Math.Abs(i - j) is 1 or 7 ? -1 : 0);
            Matrix<double> covariance = (tau * ring).Inverse() + (0.25 * Matrix<double>.Build.DenseIdentity(8));
            var y = Vector<double>.Build.Dense(Observed);
            return (4 * Math.Log(2 * Math.PI))
                + (0.5 * (Math.Log(covariance.Determinant()) + (y * covariance.Solve(y))));
        }
    }

    [Fact]
    public void AWeightedSeparableCallCountsAsThatManyCalls()
    {
        const string Function = """
            SEPARABLE_FUNCTION void one(const dvariable& mu, const dvariable& u, double count, double times = 1)
              f += times * (0.5 * square(u) + exp(mu + u) - count * (mu + u));
            """;
        var weighted = SmallModel.Of(
            "one(mu, u(1), 2, 2); one(mu, u(2), 5);",
            "  init_number mu = 0.3\n  random_effects_vector u(1, 2)\n  !! set_multinomial_weights(w);",
            "  vector w = {2, 1}",
            Function).Evaluate();
        var repeated = SmallModel.Of(
            "one(mu, u(1), 2); one(mu, u(2), 2); one(mu, u(3), 5);",
            "  init_number mu = 0.3\n  random_effects_vector u(1, 3)",
            rest: Function).Evaluate();

        Assert.Equal(repeated.Objective, weighted.Objective, 1e-10);
        Assert.Equal(repeated.Gradient[0], weighted.Gradient[0], 1e-10);
    }

    [Fact]
    public void ARandomEffectWithoutADensityIsNamed()
    {
        SmallModel model = SmallModel.Of(
            "f = square(x); u(1, 3) ~ normal(x, 1);", "  init_number x\n  random_effects_vector u(1, 4)");

        Assert.Contains("u[4]", Assert.Throws<ModelException>(() => model.Fit()).Message, StringComparison.Ordinal);
    }

    private static SmallModel Dyestuff(string declaration) => SmallModel.Of(
        "batch ~ normal(0, exp(log_batch_sd)); for (int i = 1; i <= 6; i++) y(i) ~ normal(mu + batch(i), exp(log_sd));",
        $"  init_number mu = 1500\n  init_number log_sd = 3\n  init_number log_batch_sd = 3\n  {declaration}",
        "  init_matrix y(1, 6, 1, 5)").With("model.dat", string.Join(' ', Yields));

    /// <summary>Harvey 1989, section 3.4. The mean and variance are those of the last state.</summary>
    private static (double Objective, double Mean, double Variance) Kalman(double phi, double noise)
    {
        (double objective, double mean, double variance) = (0, 0, 0.64 / (1 - (phi * phi)));
        foreach (double y in Observed)
        {
            (mean, variance) = (phi * mean, (phi * phi * variance) + 0.64);
            (double innovation, double total) = (y - 1.5 - mean, variance + (noise * noise));
            objective += 0.5 * (Math.Log(2 * Math.PI * total) + (innovation * innovation / total));
            (mean, variance) = (mean + (variance / total * innovation), variance * (1 - (variance / total)));
        }

        return (objective, mean, variance);
    }
}
