using System.Globalization;

namespace AdModel.Results.Admb;

/// <summary>
/// The .std and .cor files. Their readers need a number in every place, so a parameter on a bound, which is held
/// fixed, has a zero error and zero correlations. An error that could not be estimated is NaN.
/// </summary>
internal static class ErrorTables
{
    public static void WriteErrors(TextOutput text, FitResult fit)
    {
        Estimate[] entries = [.. fit.Parameters, .. fit.Derived];
        int width = NameWidth(entries);
        text.Write($" index   {"name".PadRight(width)}   value      std.dev\n");
        for (int row = 0; row < entries.Length; row++)
        {
            WriteRowStart(text, row, entries[row], width).EndLine();
        }
    }

    public static void WriteCorrelations(TextOutput text, FitResult fit)
    {
        CovarianceTable covariance = fit.Covariance!.Value;
        IReadOnlyList<Estimate> entries = covariance.Entries;
        int width = NameWidth(entries);
        text.Write(" The logarithm of the determinant of the hessian = "u8).Write(fit.LogDeterminant).EndLine();
        text.Write($" index   {"name".PadRight(width)}    value      std.dev   ");
        text.Write(string.Concat(Enumerable.Range(1, entries.Count).Select(column => $" {column,4}   "))).EndLine();

        double[] errors = [.. entries.Select(entry => entry.StandardError ?? 0)];
        for (int row = 0; row < errors.Length; row++)
        {
            WriteRowStart(text, row, entries[row], width).Write(" "u8);
            ReadOnlySpan<double> values = covariance.Row(row);
            for (int column = 0; column < row; column++)
            {
                bool varies = errors[row] > 0 && errors[column] > 0;
                WriteCorrelation(text, varies ? values[column] / errors[row] / errors[column] : 0);
            }

            text.Write("  1.0000\n"u8);
        }
    }

    private static int NameWidth(IEnumerable<Estimate> entries) =>
        entries.Select(entry => entry.AdmbName.Length).Append("name".Length).Max();

    private static TextOutput WriteRowStart(TextOutput text, int row, Estimate entry, int width)
    {
        double error = entry.StandardError ?? (entry.AtBound ? 0 : double.NaN);
        string name = entry.AdmbName.PadRight(width);
        return text.Write($"  {row + 1,4}   {name} {Scientific(entry.Value),11} {Scientific(error),10}");
    }

    /// <summary>C's %.4e. The framework pads the exponent to three digits where C pads it to two.</summary>
    private static string Scientific(double value)
    {
        string text = value.ToString("e4", CultureInfo.InvariantCulture);
        return double.IsFinite(value) && text[^3] == '0' ? text.Remove(text.Length - 3, 1) : text;
    }

    /// <summary>A space and C's %7.4f, by hand, since a large model has over a million of them.</summary>
    private static void WriteCorrelation(TextOutput text, double correlation)
    {
        if (double.IsNaN(correlation))
        {
            text.Write("     NaN"u8);
            return;
        }

        int units = (int)Math.Round(Math.Min(Math.Abs(correlation), 1) * 10_000);
        text.Write([
            (byte)' ', (byte)(correlation < 0 ? '-' : ' '), Digit(units / 10_000), (byte)'.',
            Digit(units / 1000), Digit(units / 100), Digit(units / 10), Digit(units)]);

        static byte Digit(int number) => (byte)('0' + (number % 10));
    }
}
