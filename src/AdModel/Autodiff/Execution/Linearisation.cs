using System.Collections.Concurrent;
using System.Runtime.InteropServices;

namespace AdModel.Autodiff;

/// <summary>A multiple of the tangent in a slot.</summary>
internal record struct Edge(int Source, double Weight);

/// <summary>
/// The Jacobian of some results at one point, in forward mode. Every partial derivative is worked out once, as a
/// number, which leaves a sparse linear map that many directions go through together. Applied to a gradient's nodes
/// it gives the exact Hessian. Zero partials are dropped, so nothing comes through from an arm not taken.
/// </summary>
internal sealed class Linearisation
{
    private const int EdgesWorthAThread = 200_000;

    private readonly Graph _graph;
    private readonly int[] _nodes;
    private readonly Scalar[] _wanted;
    private readonly bool _throughDetach;
    private readonly double[] _values;
    private readonly Edge[] _tangents;
    private readonly NodePartials _rules;
    private readonly List<(int Slot, int Count)> _rows;
    private readonly List<Edge> _edges;
    private readonly List<int> _slots = [];
    private readonly ConcurrentStack<AlignedBuffer> _buffers = [];
    private Edge[] _results = [];
    private int _inputCount;
    private int _slotCount;

    /// <summary>
    /// Its arrays serve point after point, since new memory costs more than the arithmetic done in it.
    /// </summary>
    public Linearisation(Graph graph, IReadOnlyList<Scalar> results, bool throughDetach)
    {
        (_graph, _wanted, _throughDetach) = (graph, [.. results], throughDetach);
        _nodes = GraphWalks.Needed(graph, results);
        (_rows, _edges) = (new(_nodes.Length / 2), new(_nodes.Length * 3 / 2));
        (_values, _tangents) = (new double[graph.Count], new Edge[graph.Count]);
        _rules = new NodePartials(graph, _values);
    }

    public double[] Values =>
        Array.ConvertAll(_wanted, result => result.IsVariable ? _values[result.Node] : result.Value);

    public Linearisation MoveTo(ReadOnlySpan<double> point)
    {
        _inputCount = point.Length;
        _rows.Clear();
        _edges.Clear();
        for (int input = 0; input < point.Length; input++)
        {
            (_values[_graph.Inputs[input]], _tangents[_graph.Inputs[input]]) = (point[input], new Edge(input, 1));
        }

        GraphWalks.Evaluate(_graph, _nodes, _values);
        foreach (int node in _nodes)
        {
            _tangents[node] = _graph.OperationOf(node) > Operation.Placeholder ? Linearise(node) : _tangents[node];
        }

        _results = Array.ConvertAll(_wanted, result => _tangents[Math.Max(0, result.Node)]);
        _slotCount = ReuseSlots();
        return this;
    }

    /// <summary>For each of the first <paramref name="count"/> inputs, the derivatives of all the results.</summary>
    public double[][] Columns(int count, int threads = 1)
    {
        double[][] columns = new double[count][];
        int blocks = (count + TangentKernel.Width - 1) / TangentKernel.Width;
        int workers = (long)_edges.Count * blocks < EdgesWorthAThread ? 1 : Math.Min(threads, blocks);
        Threads.Run(workers, worker =>
        {
            int length = checked(_slotCount * TangentKernel.Width);
            AlignedBuffer tangents =
                _buffers.TryPop(out AlignedBuffer? spare) && spare.Span.Length >= length ? spare : new(length);
            bool[] isZero = new bool[_slotCount];
            for (int first = worker * TangentKernel.Width; first < count; first += workers * TangentKernel.Width)
            {
                SweepColumns(first, Math.Min(TangentKernel.Width, count - first), columns, tangents.Span, isZero);
            }

            _buffers.Push(tangents);
        });
        return columns;
    }

    private void SweepColumns(int first, int count, double[][] columns, Span<double> tangents, bool[] isZero)
    {
        int width = TangentKernel.Width;
        isZero.AsSpan(0, _inputCount).Fill(true);
        isZero.AsSpan(first, count).Clear();
        tangents.Slice(first * width, count * width).Clear();
        for (int lane = 0; lane < count; lane++)
        {
            tangents[((first + lane) * width) + lane] = 1;
        }

        TangentKernel.Sweep(CollectionsMarshal.AsSpan(_rows), CollectionsMarshal.AsSpan(_edges), tangents, isZero);
        for (int lane = 0; lane < count; lane++)
        {
            double[] column = columns[first + lane] = new double[_results.Length];
            for (int row = 0; row < column.Length; row++)
            {
                (int source, double weight) = _results[row];
                column[row] = weight == 0 || isZero[source] ? 0 : weight * tangents[(source * width) + lane];
            }
        }

        // An infinite partial turns the other directions' zeros into NaN, so such a block is redone a column at a time.
        for (int lane = 0; count > 1 && lane < count; lane++)
        {
            if (Array.Exists(columns[first + lane], double.IsNaN))
            {
                SweepColumns(first + lane, 1, columns, tangents, isZero);
            }
        }
    }

    /// <summary>A node with one varying operand is only a multiple of it, and needs no row.</summary>
    private Edge Linearise(int node)
    {
        ReadOnlySpan<int> operands = _graph.OperandsOf(node);
        (int start, Operation operation) = (_edges.Count, _graph.OperationOf(node));
        bool isProduct = operation is Operation.Multiply or Operation.Dot,
            isSum = operation is Operation.Add or Operation.Sum;
        if (!isProduct && !isSum)
        {
            _rules.MoveTo(node);
        }

        for (int index = 0; index < operands.Length; index++)
        {
            // Sums and products are most of a graph, and skip the table of rules.
            Edge operand = _tangents[operands[index]];
            double partial = operand.Weight == 0 ? 0
                : isProduct ? _values[operands[index ^ 1]]
                : isSum ? 1
                : Derivatives.Passes(operation, index, _throughDetach) ? _rules.Partial(index).Value : 0;
            if (partial != 0 && _edges.Count > start && _edges[^1].Source == operand.Source)
            {
                CollectionsMarshal.AsSpan(_edges)[^1].Weight += partial * operand.Weight;
            }
            else if (partial != 0)
            {
                _edges.Add(new Edge(operand.Source, partial * operand.Weight));
            }
        }

        if (_edges.Count - start > 1)
        {
            _rows.Add((_inputCount + _rows.Count, _edges.Count - start));
            return new Edge(_rows[^1].Slot, 1);
        }

        Edge only = _edges.Count > start ? _edges[start] : default;
        CollectionsMarshal.SetCount(_edges, start);
        return only;
    }

    /// <summary>
    /// Going backwards, gives a row a slot at its last use and frees it where it is written, to stay in cache.
    /// </summary>
    private int ReuseSlots()
    {
        _slots.Clear();
        _slots.AddRange(Enumerable.Range(0, _inputCount));
        _slots.AddRange(Enumerable.Repeat(-1, _rows.Count + 1));
        Stack<int> free = [];
        int discard = _inputCount;
        int count = discard + 1;
        Span<Edge> edges = CollectionsMarshal.AsSpan(_edges);
        Rename(_results);
        for (int row = _rows.Count - 1, end = edges.Length; row >= 0; end -= _rows[row--].Count)
        {
            int slot = _slots[_inputCount + row];
            _rows[row] = (slot < 0 ? discard : slot, _rows[row].Count);
            if (slot >= 0)
            {
                free.Push(slot);
            }

            Rename(edges[(end - _rows[row].Count)..end]);
        }

        return count;

        void Rename(Span<Edge> uses)
        {
            foreach (ref Edge use in uses)
            {
                ref int slot = ref CollectionsMarshal.AsSpan(_slots)[use.Source];
                use.Source = slot = slot >= 0 ? slot : free.Count > 0 ? free.Pop() : count++;
            }
        }
    }
}
