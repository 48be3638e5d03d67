using System.ComponentModel;
using System.Text.RegularExpressions;

namespace AdModel.Benchmarks;

/// <summary>Repeated measurements of two things that are to be compared.</summary>
/// <param name="Unit">"s" or "B".</param>
internal sealed record Row(string Work, double[] First, double[] Second, string Unit = "s")
{
    public double Ratio => Median(Second) / Median(First);

    public static double Median(double[] values) => MathNet.Numerics.Statistics.Statistics.Median(values);
}

/// <summary>Prints rows as they come, in Markdown. A row whose answers disagree gets no ratio.</summary>
internal sealed class Table(string wanted)
{
    public int Failures { get; private set; }

    public static void Agree(string what, double ours, double theirs, double tolerance)
    {
        if (!(Math.Abs(ours - theirs) <= tolerance))
        {
            throw new InvalidOperationException($"{what} is {ours} for us and {theirs} for the peer");
        }
    }

    /// <summary>
    /// Runs a comparison if its name is wanted. A peer that is absent or fails does not stop the rest.
    /// </summary>
    public Row[] Add(string name, Func<IEnumerable<Row>> compare)
    {
        try
        {
            Row[] rows = Regex.IsMatch(name, wanted) ? [.. compare()] : [];
            Array.ForEach(rows, row => Print(name, row));
            return rows;
        }
        catch (Exception failure) when (failure is InvalidOperationException or Win32Exception or IOException)
        {
            Failures++;
            Console.WriteLine($"| {name} | NOT COMPARED: {failure.Message.ReplaceLineEndings(" ")} | | | |");
            return [];
        }
    }

    private static void Print(string name, Row row) => Console.WriteLine(
        $"| {name} | {row.Work} | {Show(Row.Median(row.First), row.Unit)} | {Show(Row.Median(row.Second), row.Unit)} | "
        + $"{row.Ratio:0.0} ({row.Second.Min() / row.First.Max():0.0}-{row.Second.Max() / row.First.Min():0.0}) |");

    private static string Show(double value, string unit) => value switch
    {
        >= 1e6 => $"{value / 1e6:0} M{unit}",
        >= 1 => $"{value:G3} {unit}",
        >= 1e-3 => $"{value * 1e3:G3} m{unit}",
        _ => $"{value * 1e6:G3} µ{unit}",
    };
}
