using System.Text;

namespace AdModel.Cli.Display;

/// <summary>Plain aligned columns, which read the same in a terminal, a log and an email.</summary>
/// <param name="alignments">For each column, '&lt;' for left or '&gt;' for right.</param>
internal sealed class TextTable(string alignments, params string[] header)
{
    private readonly List<string[]> _rows = [header];

    /// <summary>Adds a row. Control characters in a user's text must not reach the terminal.</summary>
    public void Add(params string[] cells) => _rows.Add(Array.ConvertAll(
        cells, cell => string.Concat(cell.Select(character => char.IsControl(character) ? ' ' : character))));

    public override string ToString()
    {
        var widths = new int[alignments.Length];
        foreach ((int column, string cell) in _rows.SelectMany(row => row.Index()))
        {
            widths[column] = Math.Max(widths[column], cell.Length);
        }

        var text = new StringBuilder();
        foreach (string[] row in _rows)
        {
            IEnumerable<string> cells = row.Select((cell, column) =>
                alignments[column] == '<' ? cell.PadRight(widths[column]) : cell.PadLeft(widths[column]));
            text.Append(string.Join("  ", cells).TrimEnd()).Append('\n');
        }

        return text.ToString();
    }
}
