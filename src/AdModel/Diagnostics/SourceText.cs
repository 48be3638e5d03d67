namespace AdModel.Diagnostics;

/// <summary>The decoded text of a model or data file, with its line structure.</summary>
internal sealed class SourceText(string path, string text)
{
    private int[]? _lineStarts;

    /// <summary>The path as messages show it.</summary>
    public string Path { get; } = path;

    /// <summary>The contents. Every line ends in a single line feed.</summary>
    public string Text { get; } = text;

    /// <summary>The one-based line and column of a character offset.</summary>
    public (int Line, int Column) Locate(int offset)
    {
        int[] starts = _lineStarts ??= FindLineStarts();
        int found = Array.BinarySearch(starts, offset);
        int line = found >= 0 ? found : ~found - 1;
        return (line + 1, offset - starts[line] + 1);
    }

    /// <summary>The line that holds a character offset, without its line feed.</summary>
    public string LineAt(int offset)
    {
        int start = offset - Locate(offset).Column + 1;
        int end = Text.IndexOf('\n', start);
        return Text[start..(end < 0 ? Text.Length : end)];
    }

    private int[] FindLineStarts()
    {
        List<int> starts = [0];
        for (int end = Text.IndexOf('\n'); end >= 0; end = Text.IndexOf('\n', end + 1))
        {
            starts.Add(end + 1);
        }

        return [.. starts];
    }
}
