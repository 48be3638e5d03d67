using System.Globalization;
using System.Text;
using System.Text.Json;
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

    /// <summary>The rows of numbers under a "# title" line of the model's report.</summary>
    public static double[][] Reported(this FitResult fit, string title) =>
    [
        .. Encoding.UTF8.GetString(fit.Files.Single(file => Path.GetExtension(file.Name) == ".rep").Bytes).Split('\n')
            .SkipWhile(line => line != "# " + title).Skip(1).TakeWhile(line => line is [not '#', ..]).Select(Numbers),
    ];

    public static double[] Numbers(string text) => Array.ConvertAll(
        text.Split([' ', '\n', '\t'], StringSplitOptions.RemoveEmptyEntries),
        word => double.Parse(word, CultureInfo.InvariantCulture));

    /// <summary>Options from settings such as <c>run=gulf-base</c>.</summary>
    public static FitOptions Settings(params string[] settings) =>
        new() { Set = settings.Select(text => text.Split('=')).ToDictionary(pair => pair[0], pair => pair[1]) };

    /// <summary>The entry of a JSON list that has a name.</summary>
    public static JsonElement Entry(this JsonElement result, string list, string name) =>
        result.GetProperty(list).EnumerateArray().First(entry => entry.GetProperty("name").GetString() == name);

    public static double Number(this JsonElement entry, string member) => entry.GetProperty(member).GetDouble();

    public static string[] WarningCodes(this JsonElement result) =>
        [.. result.GetProperty("warnings").EnumerateArray().Select(entry => entry.GetProperty("code").GetString()!)];

    public static void AssertRelative(double expected, double actual, double tolerance) =>
        Assert.Equal(expected, actual, tolerance * Math.Abs(expected));
}
