using System.Text;
using AdModel.Autodiff;
using AdModel.Language.Syntax;

namespace AdModel.Tracing.Library;

/// <summary>
/// The console or a file that a model writes to. While the objective is being recorded it does nothing.
/// </summary>
internal class OutputStream : ObjectValue
{
    public override string Description => "an output stream";

    public StreamFormat Format { get; set; } = new();

    /// <summary>Null while the stream is closed.</summary>
    public Action<string>? Sink { get; set; }

    public override Value? Operate(Machine machine, BinaryOperator operation, Value left, Value right)
    {
        if (operation != BinaryOperator.ShiftLeft || left.Object != this)
        {
            return null;
        }

        if (TakesEffect(machine))
        {
            Send(machine, right);
        }

        return left;
    }

    public virtual bool TakesEffect(Machine machine) => !machine.IsSilent;

    public virtual void Open(Machine machine, string name, bool append)
    {
        (MemoryStream file, long position) = (machine.Settings.Files.OpenWrite(name, append), 0);
        Sink = text =>
        {
            // Each stream has its own place in a file, as when a model opens its own .rep beside 'report'.
            file.Position = append ? file.Length : position;
            file.Write(Encoding.UTF8.GetBytes(text));
            position = file.Position;
        };
    }

    protected virtual double Read(Machine machine, Scalar number) => number.Value;

    protected virtual void Send(Machine machine, Value item)
    {
        if (item.Object is Manipulator manipulator)
        {
            Format = manipulator.Apply(Format);
            Sink?.Invoke(manipulator.Text);
            return;
        }

        var text = new StringBuilder();
        Format.Append(text, item, number => Read(machine, number));
        Format = Format.Width == 0 ? Format : Format with { Width = 0 };
        Sink?.Invoke(text.ToString());
    }
}

/// <summary>ADMB's <c>uostream</c>: raw four-byte integers and eight-byte reals.</summary>
internal sealed class BinaryOutputStream : OutputStream
{
    private MemoryStream? _file;

    public override void Open(Machine machine, string name, bool append)
    {
        _file = machine.Settings.Files.OpenWrite(name, append);
        Sink = _ => { };
    }

    protected override void Send(Machine machine, Value item)
    {
        foreach (Scalar number in Sink is null ? [] : Reductions.Elements(item))
        {
            _file!.Write(item.IsWhole ? BitConverter.GetBytes((int)number.Value) : BitConverter.GetBytes(number.Value));
        }
    }
}

/// <summary>A <c>stringstream</c>. Its text can steer the model, so it works during a recording too.</summary>
internal sealed class TextStream : OutputStream
{
    private InputStream? _reading;

    public TextStream(string content) => (Content, Sink) = (content, text => Content += text);

    public string Content { get; private set; }

    public override bool IsTrue => _reading?.IsTrue ?? true;

    public void Reset(string content) => (Content, _reading) = (content, null);

    public override Value? Operate(Machine machine, BinaryOperator operation, Value left, Value right)
    {
        if (operation != BinaryOperator.ShiftRight)
        {
            return base.Operate(machine, operation, left, right);
        }

        (_reading ??= InputStream.OnText(machine, Content)).Read(machine, right);
        return left;
    }

    public override bool TakesEffect(Machine machine)
    {
        machine.RequireRealBranch();
        return true;
    }

    public override Action Snapshot()
    {
        (string content, StreamFormat format) = (Content, Format);
        return () => (Content, Format, _reading) = (content, format, null);
    }

    protected override double Read(Machine machine, Scalar number) => machine.Fix(number, "a text");
}
