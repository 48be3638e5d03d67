using System.Globalization;
using System.Text.RegularExpressions;
using AdModel.Tracing;
using AdModel.Workflows;

namespace AdModel.Benchmarks;

/// <summary>
/// Writes the data and start values that our model holds, for the twin that asks for them by name. A missing value
/// becomes -1.
/// </summary>
internal sealed partial class TwinInputs(Subject subject, string twinText)
{
    private readonly Session _session = subject.Open();

    private List<ParameterBlock> Blocks => [.. _session.Machine.Parameters.Blocks];

    private IEnumerable<(string Name, Value Value)> Data =>
        from declared in DataDeclaration().Matches(twinText.Split("PARAMETER_SECTION")[0])
        join member in _session.Model.Bound.Members on declared.Groups[1].Value equals member.Name
        select (member.Name, _session.Machine.Globals[member.Slot]);

    public string AdmbData => string.Concat(Data.Select(entry => Join(entry.Value, " ") + "\n"));

    public string AdmbStart => string.Concat(Blocks.Select(block => Join(block.Storage, " ") + "\n"));

    public string RSource => $"""
        numbers <- function(text) scan(text = text, quiet = TRUE)
        data <- list({string.Join(",\n", Data.Select(entry => $"{entry.Name} = {InR(entry.Value)}"))})
        parameters <- list({string.Join(",\n", Blocks.Select(block => $"{block.Label} = {InR(block.Storage)}"))})
        fixed <- c({string.Join(", ", Blocks.Where(block => block.Phase < 0).Select(block => $"'{block.Label}'"))})
        random <- c({string.Join(", ", Blocks.Where(block => block.IsRandom).Select(block => $"'{block.Label}'"))})
        lower <- c({string.Join(", ", Blocks.Select(block => $"{block.Label} = {Text(block.Lower)}"))})
        upper <- c({string.Join(", ", Blocks.Select(block => $"{block.Label} = {Text(block.Upper)}"))})

        """;

    private static string Text(double number) => double.IsNaN(number)
        ? "-1"
        : number.ToString(CultureInfo.InvariantCulture).Replace("Infinity", "Inf", StringComparison.Ordinal);

    private static string Join(Value value, string separator) =>
        string.Join(
            separator, (value.IsArray ? value.Array.Flatten() : [value.Number]).Select(number => Text(number.Value)));

    /// <summary>Our last index runs fastest, and R's first.</summary>
    private static string InR(Value value) => value.Rank < 2
        ? $"numbers('{Join(value, " ")}')"
        : $"aperm(array(numbers('{Join(value, " ")}'), c({string.Join(", ", InnermostFirst(value.Array))})))";

    private static int[] InnermostFirst(ArrayValue array) =>
        [.. array.Rank > 1 ? InnermostFirst(array.Rows[0]) : [], array.Length];

    [GeneratedRegex(@"(?:\bDATA_[A-Z]+\(|\binit_\w+ )(\w+)")]
    private static partial Regex DataDeclaration();
}
