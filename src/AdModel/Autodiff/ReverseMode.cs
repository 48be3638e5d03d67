using System.Runtime.InteropServices;

namespace AdModel.Autodiff;

/// <summary>
/// Reverse-mode differentiation as a transformation that adds the gradient's nodes to the graph (Griewank and Walther
/// 2008, chapter 3). Each adjoint is one dot product over the node's consumers, so the executor only ever gathers.
/// </summary>
internal sealed class ReverseMode
{
    private readonly Graph _graph;
    private readonly bool _throughDetach;
    private readonly bool[] _varies;

    /// <summary>
    /// True for a node with a path to the output that no select can cut. Only the others can be switched off.
    /// </summary>
    private readonly bool[] _isExposed;
    private readonly int[] _lastTerm;
    private readonly List<(int Adjoint, int Partial, int Previous)> _terms = [default];
    private readonly Stack<int> _spentTerms = [];
    private readonly List<Scalar> _pairs = [];
    private readonly NodePartials _rules;
    private readonly int _one;

    private ReverseMode(Graph graph, IReadOnlyList<int> inputs, bool throughDetach)
    {
        (_graph, _throughDetach, _rules, _one) = (graph, throughDetach, new NodePartials(graph), graph.NodeOf(1));
        _varies = GraphWalks.Differentiable(graph, inputs, throughDetach);
        _isExposed = new bool[graph.Count];
        _lastTerm = new int[graph.Count];
    }

    /// <summary>The derivatives of a value with respect to some of the graph's input nodes.</summary>
    public static Scalar[] Gradient(Graph graph, Scalar output, IReadOnlyList<int> inputs, bool throughDetach = false)
    {
        using Graph.Scope scope = graph.Record();
        var sweep = new ReverseMode(graph, inputs, throughDetach);
        if (output.IsVariable)
        {
            sweep.AddTerm(output.Node, sweep._one, 1, isExposed: true);
        }

        for (int node = output.Node; node > 0; node--)
        {
            if (sweep._lastTerm[node] != 0 && graph.OperationOf(node) != Operation.Input)
            {
                sweep.Propagate(node);
            }
        }

        return [.. inputs.Select(sweep.Adjoint)];
    }

    private void AddTerm(int node, int adjoint, Scalar partial, bool isExposed)
    {
        (int, int, int) term = (adjoint, partial.Is(1) ? _one : _graph.NodeOf(partial), _lastTerm[node]);
        if (_spentTerms.TryPop(out _lastTerm[node]))
        {
            _terms[_lastTerm[node]] = term;
        }
        else
        {
            _lastTerm[node] = _terms.Count;
            _terms.Add(term);
        }

        _isExposed[node] |= isExposed;
    }

    private Scalar Adjoint(int node)
    {
        _pairs.Clear();
        for (int term = _lastTerm[node]; term != 0; term = _terms[term].Previous)
        {
            _pairs.Add(_graph[_terms[term].Adjoint]);
            _pairs.Add(_graph[_terms[term].Partial]);
            _spentTerms.Push(term);
        }

        return _pairs.Count == 2 ? _pairs[0] * _pairs[1] : Simplifier.Dot(CollectionsMarshal.AsSpan(_pairs));
    }

    private void Propagate(int node)
    {
        _rules.MoveTo(node);
        Scalar adjoint = Adjoint(node);
        int adjointNode = _graph.NodeOf(adjoint);
        bool isExposed = _isExposed[node] && !Derivatives.Masks(_rules.Operation);
        for (int index = 0, count = _graph.OperandsOf(node).Length; index < count; index++)
        {
            int operand = _graph.OperandsOf(node)[index];
            if (!_varies[operand] || !Derivatives.Passes(_rules.Operation, index, _throughDetach))
            {
                continue;
            }

            // In an arm not taken the adjoint is zero and the partial may be NaN.
            Scalar partial = _rules.Partial(index);
            if (isExposed || (partial.IsConstant && double.IsFinite(partial.Value)))
            {
                AddTerm(operand, adjointNode, partial, isExposed);
            }
            else
            {
                AddTerm(operand, _graph.NodeOf(ScalarMath.AbsorbingMultiply(adjoint, partial)), 1, isExposed: false);
            }
        }
    }
}
