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

    /// <summary>The nodes of each product in an adjoint. That of the partial is negative to subtract it.</summary>
    private readonly List<(int Adjoint, int Partial, int Previous)> _terms = [default];
    private readonly Stack<int> _spentTerms = [];
    private readonly List<Scalar> _added = [];
    private readonly List<Scalar> _subtracted = [];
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
            sweep.AddTerm(output.Node, new Signed(1, IsNegated: false), 1, isExposed: true);
        }

        for (int node = output.Node; node > 0; node--)
        {
            if (sweep._lastTerm[node] != 0 && graph.OperationOf(node) != Operation.Input)
            {
                sweep.Propagate(node);
            }
        }

        return [.. inputs.Select(sweep.Adjoint).Select(adjoint => adjoint.IsNegated ? -adjoint.Size : adjoint.Size)];
    }

    private void AddTerm(int node, Signed adjoint, Scalar partial, bool isExposed)
    {
        bool flips = partial.Is(-1) || (partial.IsVariable && _graph.OperationOf(partial.Node) == Operation.Negate);
        partial = flips ? -partial : partial;
        int factor = partial.Is(1) ? _one : _graph.NodeOf(partial);
        (int, int, int) term = (
            adjoint.Size.Is(1) ? _one : _graph.NodeOf(adjoint.Size),
            flips == adjoint.IsNegated ? factor : -factor,
            _lastTerm[node]);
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

    private static Scalar Total(List<Scalar> pairs) =>
        pairs.Count == 2 ? pairs[0] * pairs[1] : Simplifier.Dot(CollectionsMarshal.AsSpan(pairs));

    private Signed Adjoint(int node)
    {
        _added.Clear();
        _subtracted.Clear();
        for (int term = _lastTerm[node]; term != 0; term = _terms[term].Previous)
        {
            List<Scalar> pairs = _terms[term].Partial > 0 ? _added : _subtracted;
            pairs.Add(_graph[_terms[term].Adjoint]);
            pairs.Add(_graph[Math.Abs(_terms[term].Partial)]);
            _spentTerms.Push(term);
        }

        return _subtracted.Count == 0 ? new Signed(Total(_added), IsNegated: false)
            : _added.Count == 0 ? new Signed(Total(_subtracted), IsNegated: true)
            : new Signed(Total(_added) - Total(_subtracted), IsNegated: false);
    }

    private void Propagate(int node)
    {
        _rules.MoveTo(node);
        Signed adjoint = Adjoint(node);
        bool isExposed = _isExposed[node] && !Derivatives.Masks(_rules.Operation);
        if (isExposed && _rules.Operation == Operation.Divide && _graph.OperandsOf(node) is [int above, int below]
            && _varies[below])
        {
            // Both partials of a quotient hold the reciprocal, so one division serves them.
            adjoint = adjoint with { Size = adjoint.Size / _graph[below] };
            AddTerm(below, adjoint with { IsNegated = !adjoint.IsNegated }, _graph[node], isExposed);
            if (_varies[above])
            {
                AddTerm(above, adjoint, 1, isExposed);
            }

            return;
        }

        for (int index = 0, count = _graph.OperandsOf(node).Length; index < count; index++)
        {
            int operand = _graph.OperandsOf(node)[index];
            if (_varies[operand] && Derivatives.Passes(_rules.Operation, index, _throughDetach))
            {
                Pass(operand, adjoint, _rules.Partial(index), isExposed);
            }
        }
    }

    /// <summary>In an arm not taken the adjoint is zero and the partial may be NaN.</summary>
    private void Pass(int operand, Signed adjoint, Scalar partial, bool isExposed)
    {
        if (!isExposed && !(partial.IsConstant && double.IsFinite(partial.Value)))
        {
            (adjoint, partial) = (adjoint with { Size = ScalarMath.AbsorbingMultiply(adjoint.Size, partial) }, 1);
        }

        AddTerm(operand, adjoint, partial, isExposed);
    }

    /// <summary>A sign is carried along until it meets a sum, which spares a node for each negation.</summary>
    private readonly record struct Signed(Scalar Size, bool IsNegated);
}
