using System.Runtime.InteropServices;

namespace AdModel.Autodiff;

/// <summary>
/// The entries of a Hessian that are not structurally zero, as nodes. Every node of the gradient gets a sparse vector
/// of tangents (forward over reverse; Griewank and Walther 2008, chapter 7), so the pattern comes with the values.
/// </summary>
internal sealed class SparseHessian
{
    private readonly Graph _graph;
    private readonly NodePartials _rules;
    private readonly (int Start, int Count)[] _tangentsOf;
    private readonly List<(int Input, int Node)> _tangents = [];
    private readonly List<(int Input, Scalar Partial, Scalar Tangent)> _terms = [];
    private readonly List<Scalar> _pairs = [];
    private long _work;

    private SparseHessian(Graph graph) =>
        (_graph, _rules, _tangentsOf) = (graph, new NodePartials(graph), new (int, int)[graph.Count]);

    /// <summary>The lower triangle; null if it would take more than <paramref name="mostWork"/> products.</summary>
    /// <param name="gradient">The derivatives with respect to <paramref name="inputs"/>.</param>
    public static List<(int Row, int Column, Scalar Entry)>? Build(
        Graph graph, IReadOnlyList<Scalar> gradient, IReadOnlyList<int> inputs, long mostWork)
    {
        using Graph.Scope scope = graph.Record();
        int[] nodes = GraphWalks.Needed(graph, gradient);
        var sweep = new SparseHessian(graph);
        foreach ((int input, int node) in inputs.Index())
        {
            sweep._tangentsOf[node] = (input, 1);
            sweep._tangents.Add((input, graph.NodeOf(1)));
        }

        foreach (int node in nodes.Where(node => graph.OperationOf(node) > Operation.Placeholder))
        {
            sweep.Differentiate(node);
            if (sweep._work > mostWork)
            {
                return null;
            }
        }

        return sweep.Collect(gradient);
    }

    private ReadOnlySpan<(int Input, int Node)> TangentsOf(int node) =>
        CollectionsMarshal.AsSpan(_tangents).Slice(_tangentsOf[node].Start, _tangentsOf[node].Count);

    private List<(int Row, int Column, Scalar Entry)> Collect(IReadOnlyList<Scalar> gradient)
    {
        List<(int Row, int Column, Scalar Entry)> entries = [];
        for (int row = 0; row < gradient.Count; row++)
        {
            foreach ((int column, int node) in TangentsOf(gradient[row].Node))
            {
                if (column <= row)
                {
                    entries.Add((row, column, _graph[node]));
                }
            }
        }

        return entries;
    }

    private void Differentiate(int node)
    {
        CollectTerms(node);
        Span<(int Input, Scalar Partial, Scalar Tangent)> terms = CollectionsMarshal.AsSpan(_terms);
        terms.Sort((first, second) => first.Input.CompareTo(second.Input));
        int start = _tangents.Count;
        for (int first = 0, end = 0; first < terms.Length; first = end)
        {
            _pairs.Clear();
            for (; end < terms.Length && terms[end].Input == terms[first].Input; end++)
            {
                _pairs.AddRange(terms[end].Partial, terms[end].Tangent);
            }

            if (Simplifier.Dot(CollectionsMarshal.AsSpan(_pairs)) is var tangent && !tangent.Is(0))
            {
                _tangents.Add((terms[first].Input, _graph.NodeOf(tangent)));
            }
        }

        (_tangentsOf[node], _work) = ((start, _tangents.Count - start), _work + terms.Length);
    }

    private void CollectTerms(int node)
    {
        _terms.Clear();
        _rules.MoveTo(node);
        for (int index = 0, count = _graph.OperandsOf(node).Length; index < count; index++)
        {
            int operand = _graph.OperandsOf(node)[index];
            if (_tangentsOf[operand].Count == 0 || !Derivatives.Passes(_rules.Operation, index, throughDetach: false))
            {
                continue;
            }

            // In an arm not taken the partial is zero and the tangent may be NaN.
            Scalar partial = _rules.Partial(index);
            foreach ((int input, int tangent) in TangentsOf(operand))
            {
                _terms.Add(Derivatives.Masks(_rules.Operation)
                    ? (input, 1, ScalarMath.AbsorbingMultiply(partial, _graph[tangent]))
                    : (input, partial, _graph[tangent]));
            }
        }
    }
}
