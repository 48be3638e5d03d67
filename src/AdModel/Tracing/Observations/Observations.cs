using AdModel.Autodiff;
using AdModel.Tracing.Library;

namespace AdModel.Tracing;

/// <summary>A term as it stood at the estimates.</summary>
/// <param name="First">Where its values begin among the data; negative if its subject is not data.</param>
/// <param name="Effects">The subject's positions in a point, if it is random effects.</param>
internal sealed record Observation(Term Term, double[] Values, double[][] Parameters, int First, int[]? Effects)
{
    public Law Law { get; } = Law.Find(Term.Distribution, Parameters.Length);

    public bool IsData => First >= 0;

    /// <summary>False where a term with no weight has parameters that make no distribution.</summary>
    public bool IsValid => Array.TrueForAll(Parameters, numbers => Array.TrueForAll(numbers, double.IsFinite));
}

/// <summary>What a model's <c>~</c> statements observe, found by watching one recording.</summary>
internal sealed class Observations : ITermObserver
{
    private readonly List<Observation> _all = [];
    private readonly List<double> _data = [];
    private readonly HashSet<Scalar[]> _parameterStores = [];
    private readonly Dictionary<int, int> _effectsByNode = [];
    private readonly ModelRun _run;
    private readonly Action<Observation>? _take;

    /// <param name="take">Takes each term, priors too, in place of <see cref="All"/>, so that none need be
    /// kept.</param>
    public Observations(ModelRun run, double[] point, Action<Observation>? take = null)
    {
        (_run, _take) = (run, take);
        run.Record(point, new TraceOptions { Observer = this });
        Data = [.. _data];
    }

    /// <summary>The terms of data and of random effects, in the order in which they ran.</summary>
    public IReadOnlyList<Observation> All => _all;

    /// <summary>Every observed value, term after term.</summary>
    public double[] Data { get; }

    /// <summary>The number of independent values, as information criteria count them.</summary>
    public int Count => _all.Where(term => term.IsData)
        .Sum(term => term.Values.Count(value => !double.IsNaN(value)) - (term.Law.HasFixedTotal ? 1 : 0));

    void ITermObserver.Begin(Machine machine)
    {
        _parameterStores.UnionWith(
            machine.Parameters.Blocks.SelectMany(block => block.Cells).Select(cell => cell.Store));
        foreach ((int position, ParameterCell cell) in _run.Active.Cells.Index().Skip(_run.Active.FixedCount))
        {
            _effectsByNode[cell.Number.Node] = position;
        }
    }

    void ITermObserver.Visit(Machine machine, Term term)
    {
        if (Array.TrueForAll(term.Subject, place => _effectsByNode.ContainsKey(place.Number.Node)))
        {
            int[] effects = Array.ConvertAll(term.Subject, place => _effectsByNode[place.Number.Node]);
            (_take ?? _all.Add)(new Observation(term, term.Values, term.ParameterValues, -1, effects));
        }
        else if (IsData(term))
        {
            (_take ?? _all.Add)(new Observation(term, term.Values, term.ParameterValues, _data.Count, null));
            _data.AddRange(term.Values);
        }
        else
        {
            _take?.Invoke(new Observation(term, term.Values, term.ParameterValues, -1, null));
        }
    }

    /// <summary>A parameter that is held is a constant too, but its term is still a prior.</summary>
    private bool IsData(Term term) =>
        !Array.Exists(term.Subject, place => place.Number.IsVariable || _parameterStores.Contains(place.Cells))
        && (term.Subject[0].Type != NumberType.Differentiable
            || Array.Exists(term.Parameters, numbers => Array.Exists(numbers, number => number.IsVariable)));
}
