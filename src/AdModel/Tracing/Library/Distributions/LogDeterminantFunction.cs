using AdModel.Autodiff;
using AdModel.Sparse;

namespace AdModel.Tracing.Library;

/// <summary>
/// The log determinant of a sparse matrix as one node, whose operands are the few parameters behind the entries. Its
/// slope in one of them is trace(Q⁻¹ dQ), from the inverse subset (Rue and Held 2005, section 2.3). It has no second
/// derivatives, and so serves only where fixed effects are not differentiated twice: in the Laplace approximation.
/// </summary>
internal sealed class LogDeterminantFunction : Subfunction
{
    private const int MostOperands = 16;

    private readonly SparseCholesky _factor;
    private readonly int[] _places;
    private readonly Linearisation _entries;
    private readonly Lock _turn = new();
    private double[] _at = [];
    private double _value;
    private double[]? _slopes;

    private LogDeterminantFunction(SparsePattern pattern, int[] places, Linearisation entries) =>
        (_factor, _places, _entries) = (new SparseCholesky(pattern), places, entries);

    /// <summary>Null if the entries depend on nothing, on too much, or on one of the random effects.</summary>
    /// <param name="entries">Laid out as the pattern's rows.</param>
    public static Scalar? Of(SparsePattern pattern, Scalar[] entries, IEnumerable<Scalar> randomEffects)
    {
        Graph graph = Graph.Current!;
        int[] nodes = GraphWalks.Needed(graph, entries);
        int[] leaves =
            Array.FindAll(nodes, node => graph.OperationOf(node) is > Operation.Constant and <= Operation.Placeholder);
        if (leaves.Length is 0 or > MostOperands
            || Array.Exists(leaves, leaf => graph.OperationOf(leaf) != Operation.Input)
            || Array.Exists(nodes, node => graph.OperationOf(node) == Operation.Detach)
            || randomEffects.Any(effect => Array.BinarySearch(nodes, effect.Node) >= 0))
        {
            return null;
        }

        // Most of the pattern is fill, where the matrix itself has zeros.
        int[] places = [.. Enumerable.Range(0, entries.Length)
            .Where(place => entries[place].IsVariable || entries[place].Value != 0)];
        Scalar[] present = Array.ConvertAll(places, place => entries[place]);
        return new LogDeterminantFunction(pattern, places, Extract(graph, nodes, leaves, present))
            .Apply(Array.ConvertAll(leaves, leaf => graph[leaf]));
    }

    public override double Evaluate(ReadOnlySpan<double> operands)
    {
        using Lock.Scope turn = _turn.EnterScope();
        MoveTo(operands);
        return _value;
    }

    public override Scalar[] Partials(ReadOnlySpan<Scalar> operands, Scalar result)
    {
        Scalar[] at = [.. operands];
        return [.. at.Select((_, operand) => new Slope(this, operand).Apply(at))];
    }

    private static Linearisation Extract(Graph graph, int[] nodes, int[] leaves, Scalar[] entries)
    {
        var body = new Graph();
        using Graph.Scope scope = body.Record();
        Dictionary<int, Scalar> copies = leaves.ToDictionary(leaf => leaf, leaf => body.Input(graph[leaf].Value));
        GraphWalks.Copy(graph, nodes, copies);
        return new Linearisation(
            body, Array.ConvertAll(entries, entry => GraphWalks.Find(entry, copies)), throughDetach: false);
    }

    /// <summary>The inner search asks again and again at the same fixed effects, so the last factor is kept.</summary>
    private void MoveTo(ReadOnlySpan<double> operands)
    {
        if (!operands.SequenceEqual(_at))
        {
            (_at, _slopes) = ([.. operands], null);
            SparseCholesky.Scatter(_entries.MoveTo(operands).Values, _places, _factor.Values);
            _value = _factor.Factor() is null ? _factor.LogDeterminant : double.NaN;
        }
    }

    private double[] Slopes()
    {
        // An entry off the diagonal stands for its mirror image too.
        double[] inverse = _factor.InverseSubset();
        Array.ForEach(_factor.Pattern.Starts[..^1], diagonal => inverse[diagonal] /= 2);
        double[] weights = Array.ConvertAll(_places, place => inverse[place]);
        return Array.ConvertAll(
            _entries.Columns(_at.Length),
            change => 2 * System.Numerics.Tensors.TensorPrimitives.Dot<double>(weights, change));
    }

    private sealed class Slope(LogDeterminantFunction whole, int operand) : Subfunction
    {
        public override double Evaluate(ReadOnlySpan<double> operands)
        {
            using Lock.Scope turn = whole._turn.EnterScope();
            whole.MoveTo(operands);
            return double.IsNaN(whole._value) ? double.NaN : (whole._slopes ??= whole.Slopes())[operand];
        }

        public override Scalar[] Partials(ReadOnlySpan<Scalar> operands, Scalar result) =>
            throw new InvalidOperationException("a sparse log determinant was differentiated twice");
    }
}
