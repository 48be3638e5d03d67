using System.Buffers.Binary;
using AdModel.Data;
using AdModel.Diagnostics;

namespace AdModel.Tracing;

/// <summary>
/// The file of start values: <c>MODEL.pin</c>, or the binary <c>MODEL.bin</c>. As in ADMB it is used whenever it
/// exists, is read by position, and holds every parameter, estimated or not.
/// </summary>
internal sealed class StartFile(Machine machine)
{
    private bool _isOpen;
    private string _name = "";
    private DataReader? _text;
    private ReadOnlyMemory<byte>? _binary;

    public bool Exists
    {
        get
        {
            Open();
            return _text is not null || _binary is not null;
        }
    }

    public void Read(Member member, Value parameter)
    {
        if (!Exists)
        {
            return;
        }

        machine.Data.ReadAsFirst(member, parameter, target =>
        {
            foreach (NamedCell cell in NamedCell.ListOf(member.Name, [], target))
            {
                cell.Number = _text is null ? ReadBinary(cell) : ReadText(_text, cell);
            }
        });
    }

    public void ReportUnread()
    {
        _text?.ReportUnread();
        if (_binary is { IsEmpty: false })
        {
            machine.Warn(ParameterMessages.StartFileTooLong(_name));
        }
    }

    private double ReadText(DataReader reader, NamedCell cell)
    {
        Datum datum = reader.ReadNumber(cell.Name, integer: false);
        return datum.Problem is null
            ? datum.Value
            : throw new ModelException(ParameterMessages.StartMissing(datum.Span, cell.Label, _name));
    }

    private double ReadBinary(NamedCell cell)
    {
        if (_binary is not { Length: >= sizeof(double) } bytes)
        {
            throw new ModelException(ParameterMessages.StartMissing(default, cell.Label, _name));
        }

        _binary = bytes[sizeof(double)..];
        return BinaryPrimitives.ReadDoubleLittleEndian(bytes.Span);
    }

    private void Open()
    {
        if (_isOpen)
        {
            return;
        }

        _isOpen = true;
        RunSettings settings = machine.Settings;
        string? chosen = settings.PinFile ?? machine.Data.PinFile;
        if (settings.BinaryPinFile is not null || chosen is null)
        {
            _name = settings.BinaryPinFile ?? settings.ModelName + ".bin";
            if (settings.Files.TryReadBytes(_name) is { } bytes)
            {
                _binary = bytes;
                return;
            }

            if (settings.BinaryPinFile is not null)
            {
                throw new ModelException(RunMessages.NoSuchFile(_name));
            }
        }

        _name = chosen ?? settings.ModelName + ".pin";
        _text = chosen is null && settings.Files.TryReadText(_name) is null ? null : machine.Data.Open(_name);
    }
}
