namespace AdModel.Tracing;

/// <summary>The parameters and derived quantities that a run has declared, in order.</summary>
internal sealed class ParameterSet(Machine machine)
{
    private readonly List<ParameterBlock> _blocks = [];
    private readonly Dictionary<(object Storage, int Offset), ParameterBlock> _blocksByStorage = [];
    private readonly Dictionary<(object Storage, int Offset), Value> _initialValues = [];

    public IReadOnlyList<ParameterBlock> Blocks => _blocks;

    public List<DerivedQuantity> Derived { get; } = [];

    public List<DerivedQuantity> Projected { get; } = [];

    public StartFile StartFile { get; } = new(machine);

    public int HighestPhase => _blocks.Select(block => block.Phase).Append(1).Max();

    public void Add(ParameterBlock block)
    {
        _blocks.Add(block);
        _blocksByStorage[Identify(block.Storage)] = block;
    }

    /// <summary>The block that a variable, or an item of a group, stands for.</summary>
    public ParameterBlock? FindBlock(Value value) => value.Kind is ValueKind.Place or ValueKind.Array
        ? _blocksByStorage.GetValueOrDefault(Identify(value))
        : null;

    public DerivedQuantity? FindDerived(Value value) => value.Kind is ValueKind.Place or ValueKind.Array
        ? Derived.Find(quantity => Identify(quantity.Storage) == Identify(value))
        : null;

    /// <summary>The numbers that a phase estimates.</summary>
    public ParameterCell[] EstimatedIn(int phase) =>
    [
        .. _blocks.Where(block => block.IsActiveIn(phase) && block.Lower < block.Upper)
            .SelectMany(block => block.Cells).Where(cell => !cell.IsFixed),
    ];

    /// <summary>Keeps the value of a <c>set_initial_value</c> call until the parameter is declared.</summary>
    public void KeepInitialValue(Value parameter, Value start) => _initialValues[Identify(parameter)] = start.Loaded;

    public Value? TakeInitialValue(Value parameter) =>
        _initialValues.Remove(Identify(parameter), out Value start) ? start : (Value?)null;

    private static (object Storage, int Offset) Identify(Value value) =>
        value.IsArray ? (value.Array, 0) : (value.Cells, value.Offset);
}
