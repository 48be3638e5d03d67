using AdModel.Diagnostics;

namespace AdModel.Results;

/// <summary>What a model read and declared, with nothing fitted.</summary>
/// <param name="Objective">The objective at the start values; NaN if it could not be evaluated.</param>
/// <param name="Diagnostics">Warnings, and errors for all that is unsupported. Any error gives exit status 2.</param>
internal sealed record CheckResult(
    IReadOnlyList<DataSummary> Data,
    IReadOnlyList<ParameterSummary> Parameters,
    double Objective,
    IReadOnlyList<Diagnostic> Diagnostics);

/// <summary>One data object.</summary>
/// <param name="Kind">The declaration's keyword, such as "init_matrix".</param>
/// <param name="Shape">The index ranges, such as "1981..2013 x 0..10"; empty for a number.</param>
/// <param name="Origin">Where the values came from, such as "m.dat:12-44", "--set" or "computed".</param>
/// <param name="FirstValues">The first few values as text.</param>
/// <param name="Count">The number of values in all.</param>
internal sealed record DataSummary(
    string Name, string Kind, string Shape, string Origin, IReadOnlyList<string> FirstValues, int Count, int Missing);

/// <summary>One declared parameter.</summary>
/// <param name="Phase">The first phase in which it is estimated; negative for never.</param>
/// <param name="Lower">The lower bound, or negative infinity.</param>
/// <param name="Upper">The upper bound, or positive infinity.</param>
/// <param name="Start">The start values, or the first few.</param>
internal sealed record ParameterSummary(
    string Name, string Shape, int Count, int Phase, double Lower, double Upper, IReadOnlyList<double> Start);
