using AdModel.Diagnostics;

namespace AdModel.Data;

/// <summary>Where a cell's text lies in its file, without surrounding spaces or quotes.</summary>
internal readonly record struct Cell(int Start, int Length, bool Quoted)
{
    public ReadOnlySpan<char> In(SourceText source) => source.Text.AsSpan(Start, Length);

    public SourceSpan Span(SourceText source) => new(source, Start, Length);

    public bool IsBareNumber(SourceText source) => !Quoted && CellNumbers.LooksNumeric(In(source));
}

/// <summary>Splits delimited text into rows of cells, with the quoting of RFC 4180.</summary>
/// <param name="separator">The character between cells. A space stands for any run of spaces and tabs.</param>
internal sealed class RowSplitter(SourceText source, int start, char separator)
{
    private readonly string _text = source.Text;
    private int _position = start;

    /// <summary>The first misplaced quote. Splitting goes on past it, since the separator may be a guess.</summary>
    public Diagnostic? Fault { get; private set; }

    /// <summary>The rows from the start position on, without blank lines.</summary>
    public IEnumerable<Cell[]> Rows()
    {
        List<Cell> cells = [];
        while (_position < _text.Length)
        {
            cells.Clear();
            do
            {
                cells.Add(ReadCell());
            }
            while (PassSeparator());

            if (cells is not [{ Length: 0, Quoted: false }])
            {
                yield return [.. cells];
            }
        }
    }

    private char Current => _position < _text.Length ? _text[_position] : '\n';

    private bool AtCellEnd => Current == '\n' || Current == separator || (separator == ' ' && Current == '\t');

    private void SkipPadding()
    {
        while (Current == ' ' || (Current == '\t' && separator != '\t'))
        {
            _position++;
        }
    }

    /// <summary>Steps over the end of a cell, and says whether another follows in the same row.</summary>
    private bool PassSeparator()
    {
        SkipPadding();
        bool more = Current != '\n';
        _position += more && separator == ' ' ? 0 : 1;
        return more;
    }

    private Cell ReadCell()
    {
        SkipPadding();
        int first = _position;
        if (Current == '"' && ReadQuoted() is Cell quoted)
        {
            return quoted;
        }

        _position = first;
        while (!AtCellEnd)
        {
            _position++;
        }

        return new Cell(first, _text.AsSpan(first, _position - first).TrimEnd().Length, Quoted: false);
    }

    private Cell? ReadQuoted()
    {
        int opening = _position, closing = _text.IndexOf('"', opening + 1);
        while (closing >= 0 && _text.AsSpan(closing) is ['"', '"', ..])
        {
            closing = _text.IndexOf('"', closing + 2);
        }

        if (closing >= 0)
        {
            _position = closing + 1;
            if (separator != ' ')
            {
                SkipPadding();
            }

            if (AtCellEnd)
            {
                ReadOnlySpan<char> inside = _text.AsSpan(opening + 1, closing - opening - 1).TrimStart();
                return new Cell(closing - inside.Length, inside.TrimEnd().Length, Quoted: true);
            }
        }

        Fault ??= DataMessages.UnclosedQuote(new SourceSpan(source, opening, 1));
        return null;
    }
}
