using System.Globalization;

namespace AdModel.Cli.Display;

/// <summary>Numbers rounded for reading. The result files have all the digits.</summary>
internal static class Numbers
{
    public static string Objective(double value) => Digits(value, "g10");

    public static string Estimate(double value) => Digits(value, "g6");

    public static string Error(double value) => Digits(value, "g4");

    public static string Rough(double value) => Digits(value, "g2");

    public static string Count(int count, string noun) => $"{count} {noun}{(count == 1 ? "" : "s")}";

    private static string Digits(double value, string format) => value.ToString(format, CultureInfo.InvariantCulture);
}
