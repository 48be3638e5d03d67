namespace AdModel.Tests.Workflows;

/// <summary>Small models whose posteriors, profiles and sampling distributions have closed forms.</summary>
internal static class KnownModels
{
    /// <summary>The mean of <see cref="Normal"/>'s data, and the sum of their squares about it.</summary>
    public const double Mean = 5, Squares = 40;

    public const int Count = 10;

    public static SmallModel Normal(string parameters = "", string procedure = "", string rest = "") => SmallModel.Of(
        "y(1, n) ~ normal(mu, exp(log_sd));\n variance = exp(2 * log_sd);\n" + procedure,
        "init_number mu\n init_number log_sd\n sdreport_number variance\n" + parameters,
        "vector y = {2, 8, 4, 6, 5, 5, 3, 7, 2.5505102572168221, 7.4494897427831779}\n int n = 10",
        rest);

    /// <summary>A line with a known standard deviation of 2, through x = -3..3.</summary>
    public static SmallModel Line() => SmallModel.Of(
        "y ~ normal(a + b * x, 2);\n at_five = a + 5 * b;",
        "init_number a\n init_number b\n sdreport_number at_five",
        "vector x = {-3, -2, -1, 0, 1, 2, 3}\n vector y = {-4, -4, 2, 0, 5, 3, 5}");
}
