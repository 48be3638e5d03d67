using System.Globalization;

namespace AdModel.Results.Admb;

/// <summary>ADMB's .plt: a profile as a density of unit area with its limits, and the normal approximation.</summary>
internal static class ProfileFile
{
    private const int Cells = 2000;
    private const int CellsPerLine = 10;
    private static readonly double[] Levels = [0.9, 0.95, 0.975];

    /// <param name="roots">
    /// The signed root of the deviance at rising values, between which it is nearly straight.
    /// </param>
    public static OutputFile Of(string name, (double Value, double Root)[] roots, double estimate, double error) =>
        OutputFile.Text(name[..Math.Min(8, name.Length)] + ".plt", text =>
        {
            text.Write($"{name}:\nProfile likelihood\n");
            WriteCurve(text, name, "profile likelihood", roots);
            text.Write("\nNormal approximation\n");
            WriteCurve(text, name, "Normal approximation", [(estimate - (4 * error), -4), (estimate + (4 * error), 4)]);
        });

    private static void WriteCurve(TextOutput text, string name, string kind, (double Value, double Root)[] roots)
    {
        double width = (roots[^1].Value - roots[0].Value) / Cells;
        double[] values = [.. Enumerable.Range(0, Cells).Select(cell => roots[0].Value + ((cell + 0.5) * width))];
        double[] masses = Array.ConvertAll(values, value => Math.Exp(-Math.Pow(Interpolate(roots, value), 2) / 2));
        System.Numerics.Tensors.TensorPrimitives.Divide(masses, masses.Sum(), masses);
        for (int cell = CellsPerLine / 2; cell < Cells; cell += CellsPerLine)
        {
            text.Write($" {Show(values[cell])} {Show(masses[cell] / width)}\n");
        }

        text.Write("Minimum width confidence limits:\n significance level  lower bound  upper bound\n"u8);
        foreach (double level in Levels)
        {
            int[] held = Holding(Enumerable.Range(0, Cells).OrderByDescending(cell => masses[cell]), level);
            text.Write($"{Show(level),19} {Show(values[held.Min()]),12} {Show(values[held.Max()]),12}\n");
        }

        text.Write($"\nOne sided confidence limits for the {kind}:\n");
        foreach (string side in (string[])["greater", "less"])
        {
            IEnumerable<int> cells = side == "less" ? Enumerable.Range(0, Cells) : Enumerable.Range(0, Cells).Reverse();
            text.EndLine().Write(string.Concat(Levels.Select(level =>
                $"The probability is {Show(level),7} that {name} is {side} than "
                + $"{Show(values[Holding(cells, level)[^1]])}\n")));
        }

        int[] Holding(IEnumerable<int> cells, double level, double total = 0) =>
            [.. cells.TakeWhile(cell => !((total += masses[cell]) - masses[cell] >= level))];
    }

    private static double Interpolate((double Value, double Root)[] roots, double value)
    {
        int next = Math.Max(1, Array.FindIndex(roots, point => point.Value >= value));
        return double.Lerp(
            roots[next - 1].Root, roots[next].Root,
            (value - roots[next - 1].Value) / (roots[next].Value - roots[next - 1].Value));
    }

    private static string Show(double number) => number.ToString("g6", CultureInfo.InvariantCulture);
}
