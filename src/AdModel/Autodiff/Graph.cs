using System.Numerics;

namespace AdModel.Autodiff;

/// <summary>
/// An expression graph in flat arrays. Operands always come before the nodes that use them, and equal
/// subexpressions are one node (hash consing). Node 0 is unused, so that a zero <see cref="Scalar.Node"/> means a constant.
/// </summary>
internal sealed class Graph
{
    [ThreadStatic]
    private static Graph? _current;

    private readonly List<int> _inputs = [];
    private readonly Dictionary<int, double> _guards = [];
    private readonly Dictionary<int, RootEquation> _equations = [];
    private readonly List<int> _openPlaceholders = [];
    private Entry[] _nodes = new Entry[256];
    private int[] _operands = new int[512];
    private int _operandCount;

    /// <summary>Open addressing; each entry holds a node's hash above its number, so that most probes touch nothing else.</summary>
    private long[] _table = new long[1024];

    /// <summary>The graph that arithmetic on this thread adds to.</summary>
    public static Graph? Current => _current;

    public int Count { get; private set; } = 1;

    /// <summary>A tag for the place in the source, which new nodes remember.</summary>
    public int Position { get; set; }

    public IReadOnlyList<int> Inputs => _inputs;

    /// <summary>The graph is valid only at points where each of these nodes has the given value.</summary>
    public IReadOnlyDictionary<int, double> Guards => _guards;

    public Scalar this[int node] => new(_nodes[node].Value, _nodes[node].Operation == Operation.Constant ? 0 : node);

    public Operation OperationOf(int node) => _nodes[node].Operation;

    public int PositionOf(int node) => _nodes[node].Position;

    public RootEquation EquationOf(int node) => _equations[node];

    public ReadOnlySpan<int> OperandsOf(int node) => _operands.AsSpan(_nodes[node].Start, _nodes[node].Count);

    /// <summary>Makes this the current graph until the scope is disposed.</summary>
    public Scope Record()
    {
        var scope = new Scope(_current);
        _current = this;
        return scope;
    }

    public Scalar Input(double value)
    {
        _inputs.Add(Append(Operation.Input, 0, value));
        return this[_inputs[^1]];
    }

    public void Guard(Scalar value)
    {
        if (value.IsVariable)
        {
            _guards[value.Node] = value.Value;
        }
    }

    /// <summary>The unknown of an equation that <see cref="Root"/> will solve.</summary>
    public Scalar Placeholder(double value)
    {
        _openPlaceholders.Add(Append(Operation.Placeholder, 0, value));
        return this[_openPlaceholders[^1]];
    }

    public bool DependsOnPlaceholder(Scalar value) => _openPlaceholders.Exists(
        placeholder => value.Node >= placeholder && GraphWalks.Dependents(this, placeholder, value.Node)[^1]);

    public Scalar Root(Scalar placeholder, Scalar residual, Scalar lower, Scalar upper)
    {
        _openPlaceholders.Remove(placeholder.Node);
        (RootEquation equation, Scalar[] captured) = RootEquation.Extract(this, placeholder, residual);
        return equation.Apply([lower, upper, .. captured]);
    }

    public Scalar AddRoot(RootEquation equation, ReadOnlySpan<Scalar> operands, double value)
    {
        Stage(operands);
        int node = Append(Operation.Root, operands.Length, value);
        _equations[node] = equation;
        return this[node];
    }

    /// <summary>The node for an operation, as it stands and without simplification.</summary>
    public Scalar Add(Operation operation, ReadOnlySpan<Scalar> operands, double value)
    {
        ulong hash = (ulong)operation;
        foreach (int operand in Stage(operands))
        {
            hash = (BitOperations.RotateLeft(hash, 26) ^ (uint)operand) * 0x9E3779B97F4A7C15;
        }

        return new Scalar(value, FindOrAppend(hash, operation, operands.Length, value));
    }

    /// <summary>The node behind a value; a constant gets one if it has none yet.</summary>
    public int NodeOf(Scalar value)
    {
        ulong bits = BitConverter.DoubleToUInt64Bits(value.Value);
        return value.IsVariable
            ? value.Node
            : FindOrAppend((bits ^ (bits >> 32)) * 0x9E3779B97F4A7C15, Operation.Constant, 0, value.Value);
    }

    /// <summary>Writes the operands' nodes at the end of the pool, where <see cref="Append"/> may claim them.</summary>
    private Span<int> Stage(ReadOnlySpan<Scalar> operands)
    {
        if (_operandCount + operands.Length > _operands.Length)
        {
            Array.Resize(ref _operands, (_operandCount + operands.Length) * 3 / 2);
        }

        Span<int> staged = _operands.AsSpan(_operandCount, operands.Length);
        for (int index = 0; index < staged.Length; index++)
        {
            staged[index] = operands[index].IsVariable ? operands[index].Node : NodeOf(operands[index]);
        }

        return staged;
    }

    private int FindOrAppend(ulong fullHash, Operation operation, int operandCount, double value)
    {
        if (Count > _table.Length / 2)
        {
            GrowTable();
        }

        int hash = (int)(fullHash >> 33);
        int slot = hash & (_table.Length - 1);
        for (; _table[slot] != 0; slot = (slot + 1) & (_table.Length - 1))
        {
            int node = (int)_table[slot];
            if (_table[slot] >> 32 == hash && _nodes[node].Operation == operation && (operation == Operation.Constant
                ? BitConverter.DoubleToInt64Bits(_nodes[node].Value) == BitConverter.DoubleToInt64Bits(value)
                : OperandsOf(node).SequenceEqual(_operands.AsSpan(_operandCount, operandCount))))
            {
                return node;
            }
        }

        _table[slot] = ((long)hash << 32) | (uint)Count;
        return Append(operation, operandCount, value);
    }

    private int Append(Operation operation, int operandCount, double value)
    {
        if (Count == _nodes.Length)
        {
            Array.Resize(ref _nodes, Count < 1 << 20 ? Count * 2 : Count / 2 * 3);
        }

        _nodes[Count] = new Entry(value, _operandCount, operandCount, Position, operation);
        _operandCount += operandCount;
        return Count++;
    }

    private void GrowTable()
    {
        long[] larger = new long[BitOperations.RoundUpToPowerOf2((uint)Count) * 2];
        foreach (long entry in _table)
        {
            int slot = (int)(entry >> 32) & (larger.Length - 1);
            while (entry != 0 && larger[slot] != 0)
            {
                slot = (slot + 1) & (larger.Length - 1);
            }

            larger[slot] |= entry;
        }

        _table = larger;
    }

    internal readonly struct Scope(Graph? previous) : IDisposable
    {
        public void Dispose() => _current = previous;
    }

    private readonly record struct Entry(double Value, int Start, int Count, int Position, Operation Operation);
}
