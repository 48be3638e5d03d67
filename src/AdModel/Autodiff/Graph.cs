using System.Numerics;
using System.Runtime.CompilerServices;

namespace AdModel.Autodiff;

/// <summary>
/// An expression graph in flat arrays. Operands always come before the nodes that use them, and equal
/// subexpressions are one node (hash consing). Node 0 is unused, so that a zero <see cref="Scalar.Node"/> means a
/// constant.
/// </summary>
internal sealed class Graph
{
    private const int MostListed = 6;
    private const ulong Mixer = 0x9E3779B97F4A7C15;

    [ThreadStatic]
    private static Graph? _current;

    private readonly List<int> _inputs = [];
    private readonly Dictionary<int, double> _guards = [];
    private readonly Dictionary<int, Subfunction> _functions = [];
    private readonly Dictionary<int, int> _datumIndices = [];
    private readonly Dictionary<int, int> _datumNodes = [];
    private readonly List<int> _openPlaceholders = [];
    private Entry[] _nodes = new Entry[256];
    private int[] _operands = new int[512];
    private int _operandCount;
    private int _tableCount;

    /// <summary>
    /// Open addressing; each entry holds a node's hash above its number, so that most probes touch nothing else.
    /// </summary>
    private long[] _table = new long[1024];

    /// <summary>The graph that arithmetic on this thread adds to.</summary>
    public static Graph? Current => _current;

    public int Count { get; private set; } = 1;

    /// <summary>A tag for the place in the source, which new nodes remember.</summary>
    public int Position { get; set; }

    public DataValues? Data { get; init; }

    public IReadOnlyList<int> Inputs => _inputs;

    /// <summary>The graph is valid only at points where each of these nodes has the given value.</summary>
    public IReadOnlyDictionary<int, double> Guards => _guards;

    public Scalar this[int node] => new(_nodes[node].Value, OperationOf(node) == Operation.Constant ? 0 : node);

    public Operation OperationOf(int node) => (Operation)_nodes[node].Tag;

    public int PositionOf(int node) => _nodes[node].Tag >>> 8;

    public Subfunction FunctionOf(int node) => _functions[node];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<int> OperandsOf(int node) =>
        _operands.AsSpan(_nodes[node].Start, _nodes[node + 1].Start - _nodes[node].Start);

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

    /// <summary>The node that reads one of the <see cref="Data"/>.</summary>
    public Scalar Datum(int index, double? value = null)
    {
        if (!_datumNodes.TryGetValue(index, out int node))
        {
            _datumIndices[_datumNodes[index] = node = Append(Operation.Datum, 0, value ?? Data!.Values[index])] = index;
        }

        return this[node];
    }

    /// <summary>Which of the data a value is; null if it is none of them.</summary>
    public int? DatumIndex(Scalar value) => _datumIndices.TryGetValue(value.Node, out int index) ? index : null;

    /// <summary>The present value of a data node, which need not be the one at recording.</summary>
    public double DatumOf(int node) => Data!.Values[_datumIndices[node]];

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

    public Scalar AddCall(Subfunction function, ReadOnlySpan<Scalar> operands, double value)
    {
        Stage(operands);
        int node = Append(Operation.Call, operands.Length, value);
        _functions[node] = function;
        return this[node];
    }

    /// <summary>
    /// The node for an operation, as it stands and without simplification. An equal node would be listed under the
    /// newest operand, which is nearly always in cache; only when that list is full is the hash table asked.
    /// </summary>
    public Scalar Add(Operation operation, ReadOnlySpan<Scalar> operands, double value)
    {
        Span<int> staged = Stage(operands);
        (int newest, int listed) = (0, 0);
        foreach (int operand in staged)
        {
            newest = Math.Max(newest, operand);
        }

        for (int user = _nodes[newest].FirstUser; user != 0; user = _nodes[user].NextUser, listed++)
        {
            if (Matches(user, operation, staged, value))
            {
                return new Scalar(value, user);
            }
        }

        if (listed == MostListed)
        {
            return new Scalar(value, FindOrAppend(operation, staged, value));
        }

        int node = Append(operation, staged.Length, value);
        (_nodes[node].NextUser, _nodes[newest].FirstUser) = (_nodes[newest].FirstUser, node);
        return new Scalar(value, node);
    }

    /// <summary>The node behind a value; a constant gets one if it has none yet.</summary>
    public int NodeOf(Scalar value) =>
        value.IsVariable ? value.Node : FindOrAppend(Operation.Constant, [], value.Value);

    /// <summary>Writes the operands' nodes at the end of the pool, where <see cref="Append"/> may claim them.</summary>
    private Span<int> Stage(ReadOnlySpan<Scalar> operands)
    {
        if (_operandCount + operands.Length > _operands.Length)
        {
            Grow(ref _operands, _operandCount + operands.Length);
        }

        Span<int> staged = _operands.AsSpan(_operandCount, operands.Length);
        for (int index = 0; index < staged.Length; index++)
        {
            staged[index] = operands[index].IsVariable ? operands[index].Node : NodeOf(operands[index]);
        }

        return staged;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool Matches(int node, Operation operation, ReadOnlySpan<int> operands, double value) =>
        OperationOf(node) == operation && (operation == Operation.Constant
            ? BitConverter.DoubleToInt64Bits(_nodes[node].Value) == BitConverter.DoubleToInt64Bits(value)
            : OperandsOf(node).SequenceEqual(operands));

    private int FindOrAppend(Operation operation, ReadOnlySpan<int> operands, double value)
    {
        if (_tableCount > _table.Length / 2)
        {
            GrowTable();
        }

        ulong bits = operands.IsEmpty ? BitConverter.DoubleToUInt64Bits(value) : (ulong)operation;
        bits = (bits ^ (bits >> 32)) * Mixer;
        foreach (int operand in operands)
        {
            bits = (BitOperations.RotateLeft(bits, 26) ^ (uint)operand) * Mixer;
        }

        int hash = (int)(bits >> 33);
        int slot = hash & (_table.Length - 1);
        for (; _table[slot] != 0; slot = (slot + 1) & (_table.Length - 1))
        {
            if (_table[slot] >> 32 == hash && Matches((int)_table[slot], operation, operands, value))
            {
                return (int)_table[slot];
            }
        }

        (_table[slot], _tableCount) = (((long)hash << 32) | (uint)Count, _tableCount + 1);
        return Append(operation, operands.Length, value);
    }

    private int Append(Operation operation, int operandCount, double value)
    {
        if (Count + 1 == _nodes.Length)
        {
            Grow(ref _nodes, _nodes.Length);
        }

        _nodes[Count] = new Entry(value, _operandCount, (Position << 8) | (int)operation);
        _nodes[Count + 1].Start = _operandCount += operandCount;
        return Count++;
    }

    /// <summary>The new part is not cleared, so the system gives it memory only as it is used.</summary>
    private static void Grow<T>(ref T[] items, int least)
    {
        long factor = least < 1 << 20 ? 4 : least < 1 << 22 ? 8 : 2;
        T[] larger = GC.AllocateUninitializedArray<T>((int)Math.Min(Array.MaxLength, factor * least));
        items.CopyTo(larger, 0);
        items = larger;
    }

    private void GrowTable()
    {
        long[] larger = new long[_table.Length * 2];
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

    /// <param name="Start">Where its operands begin; they end where the next node's begin.</param>
    /// <param name="Tag">The position, above eight bits of operation.</param>
    private record struct Entry(double Value, int Start, int Tag, int FirstUser = 0, int NextUser = 0);
}
