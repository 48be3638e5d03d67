using System.Text;
using AdModel.Autodiff;

namespace AdModel.Tracing.Library;

/// <summary>
/// The flags of <c>ios</c>, with the values that GNU's library gives them, since models print them by mistake.
/// </summary>
[Flags]
internal enum FormatFlags
{
    None = 0,
    Fixed = 4,
    Left = 32,
    Right = 128,
    Scientific = 256,
    ShowPoint = 1024,
    ShowPositive = 2048,
    Adjustment = Left | Right | 16,
    Notation = Fixed | Scientific,
}

/// <summary>How an output stream writes values: as C++ writes numbers, and as ADMB writes arrays.</summary>
internal sealed record StreamFormat(int Width = 0, int Precision = 6, char Fill = ' ', FormatFlags Flags = default)
{
    public StreamFormat Set(FormatFlags flags, FormatFlags field = default) =>
        this with { Flags = (Flags & ~field) | flags };

    /// <param name="read">Gives the number behind a scalar.</param>
    public void Append(StringBuilder text, Value value, Func<Scalar, double> read)
    {
        if (!value.IsArray)
        {
            string item = value.IsNumber ? Number(read(value.Number), value.Type) : value.Text;
            text.Append(Flags.HasFlag(FormatFlags.Left) ? item.PadRight(Width, Fill) : item.PadLeft(Width, Fill));
            return;
        }

        ArrayValue array = value.Array;
        for (int index = array.First; index <= array.Last; index++)
        {
            text.Append(array.Rank == 1 ? " " : "");
            Append(text, array.Element(index), read);
            text.Append(array.Rank > 3 || (array.Rank > 1 && index < array.Last) ? "\n" : "");
        }
    }

    private string Number(double number, NumberType type)
    {
        if (type == NumberType.Character)
        {
            return ((char)number).ToString();
        }

        char style = (Flags & FormatFlags.Notation) switch
        {
            FormatFlags.Fixed => 'f',
            FormatFlags.Scientific => 'e',
            _ => 'g',
        };
        string digits = type == NumberType.Integer
            ? NumberFormat.Format(number + 0.0, 'f', 0)
            : NumberFormat.Format(number, style, Precision, Flags.HasFlag(FormatFlags.ShowPoint));
        return Flags.HasFlag(FormatFlags.ShowPositive) && number >= 0 ? "+" + digits : digits;
    }
}

/// <summary>Something sent to a stream that changes its format.</summary>
internal sealed class Manipulator(Func<StreamFormat, StreamFormat> change, string text = "") : ObjectValue
{
    public override string Description => "a stream manipulator";

    public string Text => text;

    public StreamFormat Apply(StreamFormat format) => change(format);
}
