using AdModel.Autodiff;

namespace AdModel.Inference;

/// <summary>
/// Newton's search for an objective with corners. A switch that keeps turning steps back is replaced by a blend of its
/// two sides and held level by a stiff penalty; the blend's weight is then the Lagrange multiplier, and is found by the
/// method of multipliers (Bertsekas 1982, chapter 3). Weights within [0, 1] prove that zero is a subgradient. A weight
/// that leaves that range shows that the optimum lies to one side, and the switch is let go.
/// </summary>
internal sealed class CornerSearch(GraphObjective objective, Bounds bounds, SearchBudget budget)
{
    private const int MostRounds = 40;
    private const int FailuresToHold = 3;

    /// <summary>The penalty's curvature as a multiple of the objective's own.</summary>
    private const double Stiffness = 1e5;

    private readonly Dictionary<int, int> _failures = [];
    private readonly OrderedDictionary<Switch, double> _weights = [];
    private (Recording Recording, Switch[] Switches, Executor Gaps)? _known;

    public Optimum Run(Sample start)
    {
        Optimum best = new NewtonSearch(objective, bounds, budget, NoteFailure).Run(start);
        Optimum latest = best;
        for (int round = 0; round < MostRounds && _weights.Count > 0 && budget.Remaining > 0; round++)
        {
            (latest, bool isSettled) = SearchAlongCorners(latest);
            if (_weights.Count == 0)
            {
                latest = new NewtonSearch(objective, bounds, budget, NoteFailure).Run(latest.At);
                isSettled = _weights.Count == 0;
            }

            best = latest.Value <= best.Value + (1e-11 * Math.Abs(best.Value)) ? latest : best;
            if (isSettled)
            {
                break;
            }
        }

        return best;
    }

    /// <summary>Counts a failed step against each switch that it crossed. True if there is a new one to hold.</summary>
    private bool NoteFailure(double[] from, double[] to)
    {
        if (_known is null || (_weights.Count == 0 && _known.Value.Recording != objective.Recording))
        {
            Switch[] found = Corners.Find(objective.Recording);
            Graph graph = objective.Recording.Graph;
            using Graph.Scope scope = graph.Record();
            var gaps =
                new CompiledProgram(graph, found.Select(corner => corner.Left - corner.Right), checksGuards: false);
            _known = (objective.Recording, found, new Executor(gaps));
            _failures.Clear();
        }

        (double[] before, double[] after, int held) = (Gaps(from), Gaps(to), _weights.Count);
        foreach ((int index, Switch corner) in _known.Value.Switches.Index())
        {
            if (Math.Sign(before[index]) != Math.Sign(after[index]) && !_weights.ContainsKey(corner)
                && (_failures[corner.Node] = _failures.GetValueOrDefault(corner.Node) + 1) >= FailuresToHold
                && Math.Abs(before[index]) < 0.3 * Math.Abs(after[index]))
            {
                _weights[corner] = 0.5;
            }
        }

        return _weights.Count > held;
    }

    private double[] Gaps(double[] point)
    {
        Executor executor = _known!.Value.Gaps;
        double[] gaps = new double[executor.Program.Results.Length];
        executor.SetInputs(point);
        executor.Run();
        executor.GetResults(gaps);
        return [.. gaps.Select(gap => double.IsNaN(gap) ? 0 : gap)];
    }

    /// <summary>
    /// Minimises with the present corners held. Not settled means that the set of corners has changed.
    /// </summary>
    private (Optimum Optimum, bool IsSettled) SearchAlongCorners(Optimum from)
    {
        Switch[] held = [.. _weights.Keys];
        int count = from.Point.Length;
        Recording blend = Corners.Blend(_known!.Value.Recording, held, from.Point);
        double[] penalties = FindPenalties(blend, [.. from.Point, .. _weights.Values], from.Hessian!);
        var smooth = new GraphObjective(_ => null, AddPenalties(blend, penalties));
        double[] point = from.Point;
        for (int update = 0; ; update++)
        {
            double[] weights = [.. held.Select(corner => _weights[corner])];
            var box = new Bounds([.. bounds.Lower, .. weights], [.. bounds.Upper, .. weights]);
            Sample start = budget.Evaluate(smooth, [.. point, .. weights]);
            Optimum inner =
                new NewtonSearch(smooth, box, budget, (a, b) => NoteFailure(a[..count], b[..count])).Run(start);
            point = inner.Point[..count];
            double change = _weights.Count > held.Length ? 0 : UpdateWeights(held, blend, inner, penalties);
            bool isSame = _weights.Keys.SequenceEqual(held);
            if (!isSame || change < 1e-9 || update == 8)
            {
                return (Conclude(inner, point, isSame && change < 1e-4, held), isSame);
            }
        }
    }

    /// <summary>The claim is checked on the true objective, which must agree with the blend.</summary>
    private Optimum Conclude(Optimum inner, double[] point, bool weightsAreFound, Switch[] held)
    {
        Sample actual = budget.Evaluate(objective, point);
        bool holds = weightsAreFound && Math.Abs(actual.Value - inner.Value) < 1e-8 + (1e-12 * Math.Abs(actual.Value));
        return inner with
        {
            At = holds ? actual with { Gradient = inner.At.Gradient[..point.Length] } : actual,
            Bounds = bounds,
            Reason = holds ? inner.Reason : StopReason.Stalled,
            Hessian = [.. inner.Hessian![..point.Length].Select(row => row[..point.Length])],
            Corners = holds ? [.. held.Select(corner => corner.Position)] : [],
        };
    }

    private static Recording AddPenalties(Recording blend, double[] penalties)
    {
        using Graph.Scope scope = blend.Graph.Record();
        Scalar[] terms = [.. blend.Outputs.Zip(penalties, (gap, penalty) => penalty / 2 * ScalarMath.Square(gap))];
        return blend with { Objective = blend.Objective + ScalarMath.Sum(terms) };
    }

    private static double[] FindPenalties(Recording blend, double[] point, double[][] hessian)
    {
        (_, double[][] columns) = CompiledObjective.OutputJacobian(blend, point);
        return [.. blend.Outputs.Select((_, corner) => Stiffness * Enumerable.Range(0, hessian.Length)
            .Where(index => columns[index][corner] != 0 && hessian[index][index] != 0)
            .Select(index => Math.Abs(hessian[index][index]) / (columns[index][corner] * columns[index][corner]))
            .DefaultIfEmpty(1).Min())];
    }

    /// <summary>Moves each penalty's pull into its weight, and gives the largest move.</summary>
    private double UpdateWeights(Switch[] held, Recording blend, Optimum inner, double[] penalties)
    {
        double[] gaps = GraphWalks.ValuesAt(blend.Graph, blend.Outputs, inner.Point);
        double largest = 0;
        foreach (
            (int index, Switch corner) in held.Index()
                .Where(entry => Math.Abs(gaps[entry.Index]) > 1e-14 * Math.Abs(entry.Item.Left.Value)))
        {
            // The slope in the weight is the gap times the jump in slope across the corner: negative if it is a valley.
            double jump = inner.At.Gradient[inner.Point.Length - held.Length + index] / gaps[index];
            double change = penalties[index] * gaps[index] / jump;
            _weights[corner] += change;
            largest = Math.Max(largest, Math.Abs(change));
            if (!(jump < 0 && _weights[corner] is >= 0 and <= 1))
            {
                _weights.Remove(corner);
                _failures[corner.Node] = -FailuresToHold;
            }
        }

        return largest;
    }
}
