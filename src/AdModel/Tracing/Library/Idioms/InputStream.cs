using AdModel.Data;
using AdModel.Diagnostics;
using AdModel.Language.Syntax;

namespace AdModel.Tracing.Library;

/// <summary>A text file that a model reads with <c>&gt;&gt;</c>. A number that is not there is missing.</summary>
/// <param name="hasComments">True for ADMB's <c>cifstream</c>, where # starts a comment.</param>
internal class InputStream(bool hasComments) : ObjectValue
{
    protected const string Purpose = "a value read with >>";

    private bool _isWatched;

    public override string Description => "an input stream";

    public string Name { get; private set; } = "";

    public override bool IsTrue => Watched.IsOpen && !HasFailed;

    /// <summary>The stream, once it has noted that the model checks its state.</summary>
    public InputStream Watched
    {
        get
        {
            _isWatched = true;
            return this;
        }
    }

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
        (Name, HasFailed, HasEnded) = (name, false, false);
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
        else if (_isWatched && Reader is { AtEnd: true })
        {
            // A model that looks for the end expects C++'s rule: the read that finds it changes nothing.
            Note(succeeded: false);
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
        (DataReader? reader, int position, bool hasFailed, bool hasEnded) =
            (Reader, Reader?.Position ?? 0, HasFailed, HasEnded);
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
            ? Reader!.ReadNumber(Purpose, target.IsWhole)
            : Absent(machine);
        Note(isThere);
        return new Value(machine.Missing.ToScalar(datum), target.Type);
    }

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
    public override DataReader? Reader => owner.Data.CanRead ? owner.Data.Reader : null;

    public override void Assign(Machine machine, Value source)
    {
        if (source.Object is InputStream { Reader: { } reader })
        {
            machine.Data.Reader = reader;
        }
        else if (source.Object is InputStream absent)
        {
            machine.Data.ChangeToAbsent(absent.Name);
        }
    }

    protected override Value ReadNumber(Machine machine, Value target) =>
        new(machine.Missing.ToScalar(owner.Data.Reader.ReadNumber(Purpose, target.IsWhole)), target.Type);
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
