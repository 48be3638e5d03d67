using AdModel.Autodiff;
using AdModel.Diagnostics;
using AdModel.Randomness;
using AdModel.Tracing;
using AdModel.Tracing.Library;

namespace AdModel.Workflows;

/// <summary>
/// Makes data sets from a model's <c>~</c> statements. A term whose distribution depends on earlier observations, as
/// in an autoregression, is drawn given their new values. One that depends on itself or on later ones, as through a
/// catchability worked out from the data, is drawn from its distribution at the fit.
/// </summary>
internal sealed class DataGenerator
{
    private readonly ModelRun _run;
    private readonly double[] _point;
    private readonly HashSet<Observation> _repeats;
    private readonly HashSet<Observation> _sequential = new(ReferenceEqualityComparer.Instance);
    private readonly List<Observation> _circular = [];

    public DataGenerator(Session session, double[] point, string command)
    {
        (_run, _point, Observations) = (session.Run, point, new Observations(session.Run, point));
        if (Observations.Data.Length == 0)
        {
            throw new ModelException(ReplicateMessages.NeedsObservations(command));
        }

        _repeats = FindDependence();
        foreach (int site in Observations.All.Where(known => known.IsData).Select(known => known.Term.Site).Distinct())
        {
            if (session.Model.Bound.SharedSubjects.TryGetValue(site, out string? name))
            {
                session.Warn(ReplicateMessages.UsedElsewhere(session.Model.Bound.Sites[site], name));
            }
        }
    }

    /// <summary>New values for a term, given its parameters.</summary>
    public delegate double[] Method(Observation term, double[][] parameters, RandomStream random);

    public Observations Observations { get; }

    public static Method Parametric { get; } = (term, parameters, random) =>
        term.Law.Draw(term.Values, parameters, random);

    /// <summary>The terms that are given new values.</summary>
    public IEnumerable<Observation> Drawn => Observations.All.Where(term => term.IsData && !_repeats.Contains(term));

    /// <summary>Draws, with replacement, from the standardised residuals that share the term's label.</summary>
    public Method Residuals(Action<Diagnostic> warn)
    {
        static bool HasResidual(Observation term) => term.Law is UnivariateLaw { IsContinuous: true };

        Dictionary<string, double[]> pools = Drawn.Where(HasResidual).GroupBy(term => term.Term.Label).ToDictionary(
            same => same.Key, same =>
                same.Select(term => term.Law.Residuals(term.Values, term.Parameters, null!)[0]).ToArray());
        if (Drawn.Where(term => !HasResidual(term)).Select(term => term.Term.Label).Distinct()
            .ToArray() is [_, ..] others)
        {
            warn(ReplicateMessages.DrawnInstead(others));
        }

        return (term, parameters, random) => HasResidual(term) && pools[term.Term.Label] is var pool
            ? [((UnivariateLaw)term.Law).FromResidual(pool[random.Index(pool.Length)], parameters)]
            : Parametric(term, parameters, random);
    }

    /// <summary>Warns of random effects that no <c>~</c> statement draws, such as a first state.</summary>
    public void PrepareToRedraw(Session session)
    {
        int[] drawn = [.. Observations.All.SelectMany(term => term.Effects ?? [])];
        int[] rest = [.. Enumerable.Range(0, _point.Length).Skip(_run.Active.FixedCount).Except(drawn)];
        if (_circular.Count > 0)
        {
            throw new ModelException(ReplicateMessages.Circular(_run.Machine.Model.Sites[_circular[0].Term.Site]));
        }

        if (rest.Length > 0 || drawn.Length == 0)
        {
            session.Warn(rest.Length > 0
                ? ReplicateMessages.NotRedrawn(
                    ParameterListing.Fold(rest.Select(position => _run.Active.Cells[position])))
                : ReplicateMessages.NothingToRedraw());
        }
    }

    /// <summary>Data set number k, with the point that it came from.</summary>
    public (double[] Data, double[] Point) Generate(int number, Method method, bool redrawsEffects)
    {
        (double[] data, double[] point) = ([.. Observations.Data], [.. _point]);
        if (_sequential.Count == 0 && !redrawsEffects)
        {
            RandomStream random = Stream(number, RandomUse.Data);
            Drawn.ToList().ForEach(term => method(term, term.Parameters, random).CopyTo(data, term.First));
            return (data, point);
        }

        // A statement may use a value before the statement that draws it, so runs on the same random numbers are
        // repeated until nothing changes.
        for (int pass = 0; pass <= data.Length + point.Length + 1; pass++)
        {
            double[] before = [.. data, .. point];
            RunModel(number, method, data, point, redrawsEffects);
            if (before.SequenceEqual([.. data, .. point]))
            {
                return (data, point);
            }
        }

        throw new ModelException(ReplicateMessages.Circular(default));
    }

    private RandomStream Stream(int number, RandomUse use) => new(_run.Machine.Settings.Seed, use, number);

    private void RunModel(int number, Method method, double[] data, double[] point, bool redrawsEffects)
    {
        (RandomStream forData, RandomStream forEffects, HashSet<int> redrawn) =
            (Stream(number, RandomUse.Data), Stream(number, RandomUse.Start), []);
        var substitution = new DataSubstitution(Observations, index => data[index]) { Repeats = _repeats, Then = Draw };
        _run.Preview(point, new TraceOptions { Observer = substitution });

        void Draw(Machine machine, Observation known, Term term)
        {
            double[] values = [];
            if (known.IsData && !_repeats.Contains(known))
            {
                values = method(known,
                    _sequential.Contains(known) || redrawsEffects ? term.ParameterValues : known.Parameters, forData);
                values.CopyTo(data, known.First);
            }
            else if (redrawsEffects && known.Effects is { } effects && !redrawn.Overlaps(effects))
            {
                values = known.Law.Draw(term.Values, term.ParameterValues, forEffects);
                redrawn.UnionWith(effects.Skip(known.Term.Distribution == "random_walk" ? 1 : 0));
                effects.Zip(values).ToList().ForEach(effect => point[effect.First] = effect.Second);
            }

            foreach ((Value place, double value) in term.Subject.Zip(values).Where(pair => !double.IsNaN(pair.Second)))
            {
                place.Cells[place.Offset] = value;
            }
        }
    }

    /// <summary>
    /// Follows the data through a recording, to the latest observation that each term's parameters use.
    /// </summary>
    private HashSet<Observation> FindDependence()
    {
        List<(Observation Known, Term Term)> seen = [];
        var substitution = DataSubstitution.ByNodes(Observations, (_, known, term) => seen.Add((known, term)));
        Graph graph =
            _run.Record(_point, new TraceOptions { Data = new(Observations.Data), Observer = substitution }).Graph;
        int[] latest = new int[graph.Count];
        for (int node = 1; node < latest.Length; node++)
        {
            latest[node] = 1 + (graph.DatumIndex(graph[node]) ?? -1);
            foreach (int operand in graph.OperandsOf(node))
            {
                latest[node] = Math.Max(latest[node], latest[operand]);
            }
        }

        foreach ((Observation known, Term term) in seen.Where(
            entry => entry.Known.IsData && !substitution.Repeats.Contains(entry.Known)))
        {
            int used = term.Parameters.SelectMany(numbers => numbers).Max(number => latest[Math.Max(0, number.Node)]);
            _circular.AddRange(used > known.First ? [known] : []);
            _sequential.UnionWith(used > 0 && used <= known.First ? [known] : []);
        }

        return substitution.Repeats;
    }
}
