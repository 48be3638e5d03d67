using System.Text;

namespace AdModel.Results;

/// <summary>Writes UTF-8 text and numbers without making strings, since a covariance has millions of cells.</summary>
internal sealed class TextOutput(Stream stream)
{
    private readonly byte[] _buffer = new byte[1 << 16];
    private int _length;

    public TextOutput Write(string text)
    {
        if (Encoding.UTF8.GetMaxByteCount(text.Length) > _buffer.Length)
        {
            Flush();
            stream.Write(Encoding.UTF8.GetBytes(text));
            return this;
        }

        Span<byte> room = Room(Encoding.UTF8.GetMaxByteCount(text.Length));
        _length += Encoding.UTF8.GetBytes(text, room);
        return this;
    }

    public TextOutput Write(ReadOnlySpan<byte> text)
    {
        text.CopyTo(Room(text.Length));
        _length += text.Length;
        return this;
    }

    /// <summary>Writes short text that reads back as the same number; otherwise R's NaN, Inf or -Inf.</summary>
    public TextOutput Write(double value)
    {
        if (double.IsInfinity(value))
        {
            return Write(value > 0 ? "Inf"u8 : "-Inf"u8);
        }

        Span<byte> room = Room(RoundTripText.Longest);
        _length += RoundTripText.Write(value, room);
        return this;
    }

    public void Flush()
    {
        stream.Write(_buffer, 0, _length);
        _length = 0;
    }

    private Span<byte> Room(int bytes)
    {
        if (_length + bytes > _buffer.Length)
        {
            Flush();
        }

        return _buffer.AsSpan(_length);
    }
}
