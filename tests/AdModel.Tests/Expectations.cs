namespace AdModel.Tests;

/// <summary>Short forms for what tests ask of results.</summary>
internal static class Expectations
{
    /// <summary>The parameter or derived quantity with a label such as <c>ssb[1981]</c>.</summary>
    public static Estimate Find(this FitResult fit, string label) =>
        fit.Parameters.Concat(fit.Derived).Single(estimate => estimate.Label == label);

    public static double Value(this FitResult fit, string label) => fit.Find(label).Value;

    public static double Error(this FitResult fit, string label) => fit.Find(label).StandardError!.Value;

    public static double Component(this FitResult fit, string name) =>
        fit.Components.Single(component => component.Name == name).Value;

    public static string[] WarningCodes(this FitResult fit) => [.. fit.Diagnostics.Select(warning => warning.Code)];

    public static void AssertRelative(double expected, double actual, double tolerance) =>
        Assert.Equal(expected, actual, tolerance * Math.Abs(expected));
}
