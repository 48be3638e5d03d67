using AdModel.Diagnostics;

namespace AdModel.Data;

/// <summary>
/// Reads a .dat or .pin file: values separated by white space and matched to variables by position alone. What ADMB
/// would misread in silence gets a warning, once for each variable.
/// </summary>
/// <param name="lenient">Read exactly as ADMB does, with no warnings and no missing values.</param>
/// <param name="hasComments">False for a plain C++ stream, to which # means nothing.</param>
internal sealed class DataReader(SourceText source, bool lenient, Action<Diagnostic> warn, bool hasComments = true)
{
    private readonly string _text = source.Text;
    private readonly string _fileName = Path.GetFileName(source.Path);
    private readonly HashSet<(string Kind, string Target)> _warned = [];
    private int _position;
    private Datum? _pastEnd;

    /// <summary>After a failed read, ADMB's stream takes every later token one character at a time.</summary>
    private bool _derailed;

    public SourceText Source => source;

    public int Position
    {
        get => _position;
        set => _position = Math.Clamp(value, 0, _text.Length);
    }

    /// <summary>The token or line that was read last.</summary>
    public SourceSpan LastSpan { get; private set; } = new(source, 0, 0);

    /// <summary>Whether only white space and comments remain.</summary>
    public bool AtEnd => NextTokenStart() == _text.Length;

    /// <param name="target">The variable being filled, for messages.</param>
    public Datum ReadNumber(string target, bool integer)
    {
        ReadOnlySpan<char> token = ReadToken();
        if (lenient)
        {
            return new Datum(integer ? IntegerAsAdmb(token) : NumberAsAdmb(token), LastSpan, null);
        }

        if (token.IsEmpty)
        {
            return PastEnd(target);
        }

        int length = NumberText.ReadPrefix(token, out double written);
        double value = written;
        if (integer)
        {
            NumberText.ReadIntegerPrefix(token, out value);
        }

        if (length == 0 || Math.Abs(value) > (integer ? int.MaxValue : double.MaxValue))
        {
            return Unusable(target, isWord: length == 0);
        }

        if ((value != written || !IsHarmless(token[length..])) && _warned.Add(("cut", target)))
        {
            warn(DataMessages.CutShort(LastSpan, target, value, asInteger: value != written));
        }

        return new Datum(value, LastSpan, null);
    }

    /// <summary>The next token as text, or null at the end of the file.</summary>
    public string? ReadWord() => ReadToken() is { IsEmpty: false } token ? token.ToString() : null;

    /// <summary>From the next token to the end of its line, as ADMB reads a line_adstring; null at the end.</summary>
    public string? ReadLine()
    {
        _position = NextTokenStart();
        return ReadRestOfLine();
    }

    /// <summary>What is left of the current line, comments included, as getline reads it; null at the end.</summary>
    public string? ReadRestOfLine()
    {
        if (_position == _text.Length)
        {
            return null;
        }

        int end = EndOfLine(_position);
        LastSpan = new SourceSpan(source, _position, end - _position);
        _position = Math.Min(end + 1, _text.Length);
        return LastSpan.Text;
    }

    /// <summary>Warns if values remain, which often means that the file was read out of step.</summary>
    public void ReportUnread()
    {
        if (lenient || AtEnd)
        {
            return;
        }

        (int position, SourceSpan last) = (_position, LastSpan);
        ReadToken();
        SourceSpan first = LastSpan;
        int count = 1;
        while (!ReadToken().IsEmpty)
        {
            count++;
        }

        (_position, LastSpan) = (position, last);
        warn(DataMessages.Unread(first, count));
    }

    private static bool IsSpace(char character) => character is ' ' or (>= '\t' and <= '\r');

    private int EndOfLine(int position) => _text.IndexOf('\n', position) is >= 0 and int end ? end : _text.Length;

    private int NextTokenStart()
    {
        int position = _position;
        while (position < _text.Length && (IsSpace(_text[position]) || (hasComments && _text[position] == '#')))
        {
            position = _text[position] == '#' ? EndOfLine(position) : position + 1;
        }

        return position;
    }

    private ReadOnlySpan<char> ReadToken()
    {
        int start = NextTokenStart(), end = start;
        int limit = _derailed ? Math.Min(start + 1, _text.Length) : _text.Length;
        while (end < limit && !IsSpace(_text[end]))
        {
            end++;
        }

        _position = end;
        LastSpan = end > start ? new SourceSpan(source, start, end - start) : LastSpan;
        return _text.AsSpan(start, end - start);
    }

    /// <summary>Whether nothing is lost with the rest of a token. A comment glued on must be a single word.</summary>
    private bool IsHarmless(ReadOnlySpan<char> rest) =>
        rest is [] or [',' or ';'] || (rest[0] == '#' && NextTokenStart() >= EndOfLine(_position));

    private Datum PastEnd(string target)
    {
        if (_warned.Add(("end", target)))
        {
            warn(DataMessages.PastEnd(LastSpan, target));
        }

        return _pastEnd ??= Datum.Missing(LastSpan, $"a value past the end of {_fileName}");
    }

    private Datum Unusable(string target, bool isWord)
    {
        if (_warned.Add((isWord ? "word" : "size", target)))
        {
            warn(isWord ? DataMessages.Word(LastSpan, target) : DataMessages.TooLarge(LastSpan, target));
        }

        string kind = isWord ? "word" : "oversized number";
        return Datum.Missing(LastSpan, $"the {kind} {DataMessages.Quote(LastSpan.Text)} in {_fileName}");
    }

    private double NumberAsAdmb(ReadOnlySpan<char> token)
    {
        int length = NumberText.ReadPrefix(token, out double value, extended: false);
        bool emptyExponent = token[length..] is ['e' or 'E', ..] && !token[..length].ContainsAny('e', 'E');
        _derailed |= length == 0 || emptyExponent || double.IsInfinity(value);
        return emptyExponent ? 0 : Math.Clamp(value, double.MinValue, double.MaxValue);
    }

    private double IntegerAsAdmb(ReadOnlySpan<char> token)
    {
        // ADMB blanks leading zeros first, so that it fails on 0.5 where it reads 1.5 as 1.
        while (token is ['0', _, ..])
        {
            token = token[1..];
        }

        double value = 0;
        bool failed = token is [> '\u007f', ..] || NumberText.ReadIntegerPrefix(token, out value) == 0;
        _derailed |= failed || value is < int.MinValue or > int.MaxValue;
        return Math.Clamp(value, int.MinValue, int.MaxValue);
    }
}
