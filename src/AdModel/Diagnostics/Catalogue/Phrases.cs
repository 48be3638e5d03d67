using System.Globalization;

namespace AdModel.Diagnostics;

/// <summary>Pieces of wording that messages share.</summary>
internal static class Phrases
{
    public static string Show(double number) => number.ToString("G10", CultureInfo.InvariantCulture).Replace('E', 'e');

    /// <summary>A number rounded to a few significant digits.</summary>
    public static string Brief(double number, int digits = 3) =>
        Show(double.Parse(
            number.ToString("G" + Show(digits), CultureInfo.InvariantCulture), CultureInfo.InvariantCulture));

    public static string Count(long count, string noun) => $"{Show(count)} {noun}{(count == 1 ? "" : "s")}";

    public static string Suggest(string? nearest, string otherwise) =>
        nearest is null ? otherwise : $"did you mean '{nearest}'?";

    public static string List(IEnumerable<string> items, int most = 20)
    {
        string[] shown = [.. items.Take(most + 1)];
        return string.Join(", ", shown.Take(most)) + (shown.Length > most ? ", ..." : "");
    }
}
