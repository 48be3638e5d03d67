namespace AdModel.Tests.Tracing;

/// <summary>Each expected value is minus the sum of the log of the R 4.2 expression above it.</summary>
public class DistributionTests
{
    private const string Data = """
          vector x = {0.2, 0.5, 0.3}
          vector n = {3, 0, 4}
          vector a = {1.5, 2, 4}
          matrix S = {{2, 0.5, 0.2}, {0.5, 1, 0.3}, {0.2, 0.3, 1.5}}
        """;

    [Theory]
    // dnorm(1.3, 0.4, 2.5)
    [InlineData("1.3 ~ normal(0.4, 2.5)", 1.90002926507883)]
    // dnorm(x, a, 0.7)
    [InlineData("x ~ normal(a, 0.7)", 19.6765866861652)]
    // dlnorm(x, -1, a)
    [InlineData("x ~ lognormal(-1, a)", 1.83077090787388)]
    // dt(x, 3.5)
    [InlineData("x ~ student_t(3.5)", 3.2063489680982)]
    // dt((x - a) / 2, 3.5) - log(2)
    [InlineData("x ~ student_t(3.5, a, 2)", 7.17414791913835)]
    // dcauchy(x, a, 2)
    [InlineData("x ~ cauchy(a, 2)", 7.79903933592661)]
    // dgamma(x, a, 3)
    [InlineData("x ~ gamma(a, 3)", 1.54116961633679)]
    // dbeta(x, a, 0.6)
    [InlineData("x ~ beta(a, 0.6)", 4.46957032909822)]
    // dexp(x, a)
    [InlineData("x ~ exponential(a)", 0.0150933502119997)]
    // dunif(x, -1, a)
    [InlineData("x ~ uniform(-1, a)", 3.62434093297637)]
    // dpois(n, a)
    [InlineData("n ~ poisson(a)", 5.70824053077195)]
    // dbinom(n, 9, x)
    [InlineData("n ~ binomial(9, x)", 9.73766690142968)]
    // dnbinom(n, a, x)
    [InlineData("n ~ negative_binomial(a, x)", 6.3743654760333)]
    // dnbinom(n, a, mu = 2.5)
    [InlineData("n ~ negative_binomial_mean(a, 2.5)", 5.92908484218496)]
    // dmultinom(n, prob = a)
    [InlineData("n ~ multinomial(a)", 3.78740031350238)]
    // dmultinom(n, 7, x)
    [InlineData("n ~ multinomial(7, x)", 6.08885689311663)]
    // dbeta(0.2, 1.5, 6) + dbeta(0.5 / 0.8, 2, 4) - log(0.8)
    [InlineData("x ~ dirichlet(a)", -0.753602455411119)]
    // lchoose(7, 3) + lbeta(4.5, 10) - lbeta(1.5, 6) + lbeta(2, 8) - lbeta(2, 4)
    [InlineData("n ~ dirichlet_multinomial(a)", 3.46513284312589)]
    // dmvnorm(x, a, S)
    [InlineData("x ~ multivariate_normal(a, S)", 8.13253624981165)]
    // dmvnorm(x, a, solve(S))
    [InlineData("x ~ gmrf(a, S)", 18.9902196958667)]
    // dnorm(diff(x), 0, 0.7)
    [InlineData("x ~ random_walk(0.7)", 1.25718023975637)]
    // dmvnorm(x, rep(1, 3), toeplitz(0.6^(0:2)) * 0.49 / 0.64)
    [InlineData("x ~ ar1(1, 0.6, 0.7)", 2.49156697217325)]
    public void DensitiesAreThoseOfR(string statement, double expected) =>
        Assert.Equal(expected, SmallModel.Of(statement + ";", data: Data).Objective(), 1e-12);

    [Fact]
    public void EveryDistributionIsCheckedAgainstR()
    {
        string cases = File.ReadAllText(Checkout.PathOf("tests/AdModel.Tests/Tracing/DistributionTests.cs"));
        Assert.All(
            AdModel.Tracing.Library.BuiltinTable.Shared.Distributions.Keys,
            name => Assert.Matches($@"~ {name}\(.*"", -?\d", cases));
    }

    [Fact]
    public void AWeightMultipliesTheWholeTerm() =>
        Assert.Equal(3 * 1.90002926507883, SmallModel.Of("1.3 ~ normal(0.4, 2.5) weight(3);").Objective(), 1e-12);

    [Theory]
    [InlineData("x ~ normal(0, -1);")]
    [InlineData("x ~ poisson(2);")]
    [InlineData("n ~ lognormal(0, 1);")]
    [InlineData("n ~ binomial(3, 0.5);")]
    [InlineData("a ~ dirichlet(a);")]
    [InlineData("n ~ multinomial(8, x);")]
    [InlineData("a ~ uniform(0, 3);")]
    public void DataOutsideADistributionsDomainAreRefused(string statement) =>
        Assert.Equal("outside-domain", SmallModel.Of(statement, data: Data).Mistake().Code);
}
