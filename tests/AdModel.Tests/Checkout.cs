using System.Globalization;

namespace AdModel.Tests;

/// <summary>The files of the repository that the tests were built in.</summary>
internal static class Checkout
{
    public static string Root { get; } = FindRoot(AppContext.BaseDirectory);

    public static string PathOf(string name) => Path.Combine(Root, name);

    public static Model Model(string name) => AdModel.Model.Load(PathOf("models/" + name));

    private static string FindRoot(string folder) =>
        File.Exists(Path.Combine(folder, "AdModel.sln")) ? folder : FindRoot(Path.GetDirectoryName(folder)!);
}

/// <summary>A row of a CSV file, read without the code under test.</summary>
internal sealed class CsvRow(string[] header, string[] cells)
{
    public double this[string column] => double.Parse(Text(column), CultureInfo.InvariantCulture);

    public static CsvRow[] Read(string path)
    {
        string[][] lines = [.. File.ReadLines(path).Select(Split)];
        return [.. lines.Skip(1).Select(line => new CsvRow(lines[0], line))];
    }

    public string Text(string column) => cells[Array.IndexOf(header, column) is >= 0 and int at
        ? at
        : throw new KeyNotFoundException($"{column} is not among {string.Join(", ", header)}")];

    private static string[] Split(string line) => Array.ConvertAll(
        string.Concat(line.Split('"').Select((part, at) => at % 2 == 1 ? part.Replace(',', '\0') : part)).Split(','),
        cell => cell.Replace('\0', ','));
}
