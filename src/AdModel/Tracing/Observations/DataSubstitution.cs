using AdModel.Autodiff;

namespace AdModel.Tracing;

/// <summary>
/// Runs a model on other observations. A subject that is a stored variable is replaced from the start, so that all the
/// model's uses of it agree; any other is replaced when its statement is reached.
/// </summary>
/// <param name="datum">Gives the value at a place among the data: a constant, or a data node.</param>
internal sealed class DataSubstitution(Observations observations, Func<int, Scalar> datum) : ITermObserver
{
    private readonly Dictionary<string, List<Observation>> _byKey = observations.All
        .GroupBy(known => KeyOf(known.Term)).ToDictionary(same => same.Key, same => same.ToList());

    private readonly Dictionary<string, int> _visits = [];

    /// <summary>Called with each known term as it now stands, once its subject has been replaced.</summary>
    public Action<Machine, Observation, Term>? Then { get; init; }

    /// <summary>The terms whose subject an earlier term has already observed.</summary>
    public HashSet<Observation> Repeats { get; init; } = new(ReferenceEqualityComparer.Instance);

    /// <summary>A substitution by data nodes, which read <see cref="TraceOptions.Data"/>.</summary>
    public static DataSubstitution ByNodes(
        Observations observations, Action<Machine, Observation, Term>? then = null) =>
        new(observations, index => Graph.Current!.Datum(index)) { Then = then };

    public void Begin(Machine machine)
    {
        _visits.Clear();
        foreach (Observation known in observations.All.Where(known => known.IsData).Reverse())
        {
            Replace(known, known.Term);
        }
    }

    public void Visit(Machine machine, Term term)
    {
        string key = KeyOf(term);
        int visit = (_visits[key] = _visits.GetValueOrDefault(key) + 1) - 1;
        if (_byKey.GetValueOrDefault(key)?.ElementAtOrDefault(visit) is not { } known)
        {
            return;
        }

        if (known.IsData && IsEarlierDatum(machine, known, term))
        {
            Repeats.Add(known);
        }
        else if (known.IsData && !Repeats.Contains(known))
        {
            Replace(known, term);
        }

        Then?.Invoke(machine, known, term);
    }

    private static string KeyOf(Term term) => FormattableString.Invariant(
        $"{term.Site} {string.Join(',', term.Loops.Select(loop => loop.Value))} {string.Join(',', term.Index)}");

    private static bool IsEarlierDatum(Machine machine, Observation known, Term term) =>
        Array.Exists(term.Subject, place => machine.Graph!.DatumIndex(place.Number) < known.First);

    private void Replace(Observation known, Term term)
    {
        foreach ((int offset, Value place) in term.Subject.Index()
            .Where(entry => !double.IsNaN(known.Values[entry.Index])))
        {
            place.Cells[place.Offset] = datum(known.First + offset);
        }
    }
}
