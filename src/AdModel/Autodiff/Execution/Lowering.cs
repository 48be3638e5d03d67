namespace AdModel.Autodiff;

/// <summary>
/// Turns the live nodes of a graph into instructions. A chain of additions whose partial sums nobody else reads
/// becomes one sum, and products used only there are fused into it. Terms keep their order, so no rounding changes.
/// </summary>
internal sealed class Lowering
{
    private readonly Graph _graph;
    private readonly int _one;
    private readonly int _minusOne;
    private readonly int[] _uses;
    private readonly List<(int Left, int Right)> _terms = [];

    public Lowering(Graph graph, int[] results)
    {
        (_graph, _one, _minusOne) = (graph, graph.NodeOf(1), graph.NodeOf(-1));
        _uses = new int[graph.Count];
        Array.ForEach(results, result => _uses[result] += 2);
        bool[]? isSettled = SettledNodes.Find(graph);
        for (int node = _uses.Length - 1; node > 0; node--)
        {
            _uses[node] = isSettled?[node] == true ? 0 : _uses[node];
            foreach (int operand in _uses[node] > 0 ? graph.OperandsOf(node) : [])
            {
                _uses[operand]++;
            }
        }

        // The lists are sized once, since growing them would double the memory of a large model.
        int live = _uses.Length - _uses.AsSpan().Count(0);
        (Instructions, Operands) = (new(live), new(_uses.Sum() + live));

        // Going backwards, a node is seen after its one user has had the chance to absorb it.
        for (int node = _uses.Length - 1; node > 0; node--)
        {
            if (_uses[node] > 0 && graph.OperationOf(node) > Operation.Placeholder)
            {
                Lower(node);
            }
        }

        Instructions.Reverse();
    }

    /// <summary>In an order in which they can run.</summary>
    public List<Instruction> Instructions { get; }

    /// <summary>The nodes that the instructions read.</summary>
    public List<int> Operands { get; }

    private static bool IsAdditive(Operation operation) =>
        operation is Operation.Add or Operation.Subtract or Operation.Sum or Operation.Dot;

    private void Lower(int node)
    {
        int start = Operands.Count;
        Operation operation = _graph.OperationOf(node);
        if (IsAdditive(operation))
        {
            CollectTerms(node);
            operation = WriteTerms();
        }
        else
        {
            Operands.AddRange(_graph.OperandsOf(node));
        }

        Instructions.Add(new Instruction(node, operation, start, Operands.Count - start));
    }

    private bool IsChainLink(int node) => _uses[node] == 1 && IsAdditive(_graph.OperationOf(node));

    /// <summary>Gathers a sum's terms as pairs of factors, last first.</summary>
    private void CollectTerms(int node)
    {
        _terms.Clear();
        while (true)
        {
            ReadOnlySpan<int> operands = _graph.OperandsOf(node);
            Operation operation = _graph.OperationOf(node);
            if (operation == Operation.Dot)
            {
                for (int index = operands.Length - 2; index >= 0; index -= 2)
                {
                    AddProduct(operands[index], operands[index + 1]);
                }

                return;
            }

            int first = operation == Operation.Add && !IsChainLink(operands[0]) && IsChainLink(operands[1]) ? 1 : 0;
            for (int index = operands.Length - 1; index > 0; index--)
            {
                AddProduct(operands[index - first], operation == Operation.Subtract ? _minusOne : _one);
            }

            node = operands[first];
            if (!IsChainLink(node))
            {
                AddProduct(node, _one);
                return;
            }

            _uses[node] = 0;
        }
    }

    /// <summary>Adds a term, with any factor of plus or minus one on the right.</summary>
    private void AddProduct(int left, int right)
    {
        (left, right) = left == _one || left == _minusOne ? (right, left) : (left, right);
        if ((right == _one || right == _minusOne) && _uses[left] == 1 && _graph.OperationOf(left) == Operation.Negate)
        {
            _uses[left] = 0;
            AddProduct(_graph.OperandsOf(left)[0], right == _one ? _minusOne : _one);
            return;
        }

        if (right == _one && IsLoneProduct(left))
        {
            _uses[left] = 0;
            (left, right) = (_graph.OperandsOf(left)[0], _graph.OperandsOf(left)[1]);
        }

        _terms.Add((left, right));
    }

    private bool IsLoneProduct(int node) => _uses[node] == 1 && _graph.OperationOf(node) == Operation.Multiply;

    private Operation WriteTerms()
    {
        if (_terms.Count == 2)
        {
            return _terms[0].Right == _one ? WritePair(_terms[0], _terms[1]) : WritePair(_terms[1], _terms[0]);
        }

        bool isSum = true;
        foreach ((_, int right) in _terms)
        {
            isSum &= right == _one;
        }

        for (int index = _terms.Count - 1; index >= 0; index--)
        {
            Operands.AddRange(isSum ? [_terms[index].Left] : [_terms[index].Left, _terms[index].Right]);
        }

        return isSum ? Operation.Sum : Operation.Dot;
    }

    private Operation WritePair((int Left, int Right) plain, (int Left, int Right) other)
    {
        if (plain.Right != _one)
        {
            return Write(Operation.TwoProducts, plain.Left, plain.Right, other.Left, other.Right);
        }

        if (other.Right == _minusOne && IsLoneProduct(other.Left))
        {
            _uses[other.Left] = 0;
            return Write(
                Operation.SubtractProduct,
                _graph.OperandsOf(other.Left)[0],
                _graph.OperandsOf(other.Left)[1],
                plain.Left);
        }

        return other.Right == _one ? Write(Operation.Add, plain.Left, other.Left)
            : other.Right == _minusOne ? Write(Operation.Subtract, plain.Left, other.Left)
            : Write(Operation.MultiplyAdd, other.Left, other.Right, plain.Left);
    }

    private Operation Write(Operation operation, params ReadOnlySpan<int> operands)
    {
        Operands.AddRange(operands);
        return operation;
    }
}

/// <summary>One step of a program, which gives the value of a node.</summary>
internal readonly record struct Instruction(int Node, Operation Operation, int Start, int Count);
