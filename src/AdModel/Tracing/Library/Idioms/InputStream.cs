using AdModel.Data;
using AdModel.Diagnostics;
using AdModel.Language.Syntax;

namespace AdModel.Tracing.Library;

/// <summary>A text file that a model reads with <c>&gt;&gt;</c>. A number that is not there is missing.</summary>
/// <param name="hasComments">True for ADMB's <c>cifstream</c>, where # starts a comment.</param>
internal class InputStream(bool hasComments) : ObjectValue
{
    public override string Description => "an input stream";

    public override bool IsTrue => IsOpen && !HasFailed;

    public virtual DataReader? Reader { get; set; }

    public virtual bool IsOpen => Reader is not null;

    public bool HasFailed { get; set; }

    /// <summary>As in C++, this is known only after a read has run into the end.</summary>
    public bool HasEnded { get; set; }

    public static InputStream OnText(Machine machine, string text) => new(hasComments: false)
    {
        Reader = new DataReader(new SourceText("a string stream", text), machine.Settings.Lenient, machine.Warn, false),
    };

    public virtual void Open(Machine machine, string name)
    {
        Reader = machine.Settings.Files.TryReadText(name) is { } source
            ? new DataReader(source, machine.Settings.Lenient, machine.Warn, hasComments)
            : null;
        (HasFailed, HasEnded) = (false, false);
    }

    public override Value? Operate(Machine machine, BinaryOperator operation, Value left, Value right)
    {
        if (operation == BinaryOperator.ShiftRight && left.Object == this)
        {
            Read(machine, right);
            return left;
        }

        // A pointer to a stream is the stream itself here, and is null if the stream is not open.
        return operation is BinaryOperator.Equal or BinaryOperator.NotEqual && right.IsNumber
            ? Value.Boolean(IsOpen == (operation == BinaryOperator.NotEqual))
            : (Value?)null;
    }

    public void Read(Machine machine, Value target)
    {
        machine.RequireRealBranch();
        if (target.Object is TextList list)
        {
            list.Items.ForEach(item => Read(machine, item));
        }
        else if (target.IsArray)
        {
            for (int index = target.Array.First; index <= target.Array.Last; index++)
            {
                Read(machine, target.Array.Element(index));
            }
        }
        else
        {
            Assignment.Assign(machine, target, target.IsNumber ? ReadNumber(machine, target) : ReadText(false));
        }
    }

    public TextValue ReadText(bool wholeLine)
    {
        string? text = wholeLine ? Reader?.ReadRestOfLine() : Reader?.ReadWord();
        Note(text is not null);
        return new TextValue(text ?? "");
    }

    public override Action Snapshot()
    {
        (DataReader? reader, int position, bool hasFailed, bool hasEnded) = (Reader, Reader?.Position ?? 0, HasFailed, HasEnded);
        return () =>
        {
            (Reader, HasFailed, HasEnded) = (reader, hasFailed, hasEnded);
            reader?.Position = position;
        };
    }

    protected virtual Value ReadNumber(Machine machine, Value target)
    {
        bool isThere = Reader is { AtEnd: false };
        Datum datum = isThere
            ? Reader!.ReadNumber("a value read with >>", target.IsWhole)
            : Absent(machine);
        Note(isThere);
        return new Value(machine.Missing.ToScalar(datum), target.Type);
    }

    /// <summary>There is no warning, because reading until the end is the usual way to find it.</summary>
    protected static Datum Absent(Machine machine) => machine.Settings.Lenient
        ? new Datum(0, machine.Span, null)
        : Datum.Missing(machine.Span, "a value read past the end of its file, or from a file that is not there");

    private void Note(bool succeeded)
    {
        HasFailed |= !succeeded;
        HasEnded |= !succeeded || Reader!.Position == Reader.Source.Text.Length;
    }
}

/// <summary><c>global_datafile</c>: the file that <c>init_</c> declarations read.</summary>
internal sealed class DataFileStream(Machine owner) : InputStream(hasComments: true)
{
    public override DataReader? Reader => owner.Data.Reader;

    public override void Assign(Machine machine, Value source)
    {
        if (source.Object is InputStream stream)
        {
            machine.Data.Reader = stream.Reader ?? throw new ModelException(RunMessages.NoSuchFile("opened for the data"));
        }
    }

    protected override Value ReadNumber(Machine machine, Value target) =>
        new(machine.Missing.ToScalar(Reader!.ReadNumber("a value read with >>", target.IsWhole)), target.Type);
}

/// <summary>ADMB's <c>uistream</c>: raw four-byte integers and eight-byte reals.</summary>
internal sealed class BinaryInputStream() : InputStream(hasComments: false)
{
    private byte[]? _bytes;
    private int _position;

    public override bool IsOpen => _bytes is not null;

    public override void Open(Machine machine, string name) =>
        (_bytes, _position, HasFailed, HasEnded) = (machine.Settings.Files.TryReadBytes(name), 0, false, false);

    public override Action Snapshot()
    {
        (int position, Action restore) = (_position, base.Snapshot());
        return restore + (() => _position = position);
    }

    protected override Value ReadNumber(Machine machine, Value target)
    {
        int start = _position;
        _position += target.IsWhole ? sizeof(int) : sizeof(double);
        if (_bytes is null || _position > _bytes.Length)
        {
            HasFailed = HasEnded = true;
            return new Value(machine.Missing.ToScalar(Absent(machine)), target.Type);
        }

        return Value.Plain(target.IsWhole ? BitConverter.ToInt32(_bytes, start) : BitConverter.ToDouble(_bytes, start));
    }
}
