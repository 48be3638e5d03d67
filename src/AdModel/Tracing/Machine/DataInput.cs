using AdModel.Autodiff;
using AdModel.Data;
using AdModel.Diagnostics;

namespace AdModel.Tracing;

/// <summary>The data file that <c>init_</c> declarations read from. It is opened when first needed.</summary>
internal sealed class DataInput(Machine machine)
{
    private readonly List<DataReader> _opened = [];
    private string _name = machine.Settings.DataFile ?? machine.Settings.ModelName + ".dat";
    private DataReader? _reader;

    /// <summary>The file of start values that the template has chosen in place of the default.</summary>
    public string? PinFile { get; set; }

    /// <summary>The stretch of a file that each declaration was read from.</summary>
    public Dictionary<Member, SourceSpan> Origins { get; } = new(ReferenceEqualityComparer.Instance);

    /// <summary>The value that each single number had when it was declared, before any code could change it.</summary>
    public Dictionary<Member, double> DeclaredNumbers { get; } = new(ReferenceEqualityComparer.Instance);

    public DataReader Reader
    {
        get => _reader ??= Track(Open(_name));
        set => _reader = Track(value);
    }

    public bool CanRead => _reader is not null || machine.Settings.Files.TryReadText(_name) is not null;

    /// <summary>Changes to a file that is not there, which is a mistake only if something is read from it.</summary>
    public void ChangeToAbsent(string name) => (_name, _reader) = (name, null);

    /// <summary>How far the present file has been read.</summary>
    public int Position => _reader?.Position ?? 0;

    /// <summary>A reader on a file that must exist.</summary>
    public DataReader Open(string name) => new(
        machine.Settings.Files.TryReadText(name) ?? throw new ModelException(RunMessages.NoSuchFile(name)),
        machine.Settings.Lenient,
        machine.Warn);

    /// <summary>
    /// Fills a place or an array from a reader, and gives the positions of the first and last values.
    /// </summary>
    public SourceSpan Read(DataReader reader, Value target, string name)
    {
        machine.RequireRealBranch();
        if (!target.IsArray)
        {
            return ReadCell(reader, target.Cells, target.Offset, target.IsWhole, name);
        }

        (SourceSpan whole, List<(int Length, SourceSpan End)> rows) = (default, []);
        foreach (ArrayValue vector in target.Array.Vectors())
        {
            for (int index = 0; index < vector.Length; index++)
            {
                SourceSpan span = ReadCell(reader, vector.Cells, vector.Offset + index, target.IsWhole, name);
                whole = whole.Source is null ? span : whole.Through(span);
            }

            rows.AddRange(vector.Length > 0 ? [(vector.Length, reader.LastSpan)] : []);
        }

        if (!machine.Settings.Lenient && RowAlignment.FindSlip(whole, rows) is int slip)
        {
            machine.Warn(DataMessages.RowEndsInMidLine(
                rows[slip].End, name, slip + (target.Rank == 2 ? target.Array.First : 1), rows[slip].Length));
        }

        return whole;
    }

    /// <summary>
    /// Fills a declared variable, passing over all that it held in the first run of a <see cref="ReadLayout"/>.
    /// </summary>
    public void ReadAsFirst(Member member, Value variable, Action<Value> read)
    {
        if (machine.Settings.Layout is { } layout)
        {
            layout.Read(machine, member, variable, read);
        }
        else
        {
            read(variable);
        }
    }

    public string ReadText(string name, bool wholeLine) =>
        (wholeLine ? Reader.ReadLine() : Reader.ReadWord()) ?? (machine.Settings.Lenient
            ? ""
            : throw new ModelException(RunMessages.NoTextLeft(name)));

    public void ReportUnread() => _opened.ForEach(reader => reader.ReportUnread());

    private DataReader Track(DataReader reader)
    {
        _opened.RemoveAll(earlier => earlier.Source == reader.Source);
        _opened.Add(reader);
        return reader;
    }

    private SourceSpan ReadCell(DataReader reader, Scalar[] cells, int offset, bool whole, string name)
    {
        Datum datum = reader.ReadNumber(name, whole);
        cells[offset] = machine.Missing.ToScalar(datum, whole ? null : name);
        return datum.Span;
    }
}
