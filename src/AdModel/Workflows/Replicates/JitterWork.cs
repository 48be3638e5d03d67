using AdModel.Diagnostics;
using AdModel.Inference;
using AdModel.Randomness;
using AdModel.Results;
using AdModel.Tracing;

namespace AdModel.Workflows;

/// <summary>
/// <c>admodel jitter</c>: whole fits, phases and all, from start values moved at random. A piece's rows are the
/// objective, the quantities and the whole point.
/// </summary>
internal sealed class JitterWork(Session session, int count, double scale) : ReplicateWork(session, count)
{
    /// <summary>Objectives that are closer than this belong to one optimum.</summary>
    private const double Same = 1e-3;

    private const int MostTries = 20;

    private readonly BaseFit _fit = BaseFit.Of(session);

    public override string Identity => Phrases.Show(scale);

    public override CommandResult Summarise(IReadOnlyList<Replicate> all)
    {
        CommandResult result = _fit.NewResult("jitter");
        IReadOnlyList<NamedCell> cells =
            new Quantities(_fit.Run, _fit.Whole, TraceOptions.Plain, projects: false).Cells;
        double[] estimates = [.. _fit.Estimates.Select(estimate => estimate.Value)];
        List<List<Replicate>> optima = Group(SummariseQuantities(all, cells, estimates, result, most: 1));
        Replicate own = new(0, [[_fit.Result.Objective], estimates, _fit.Whole]);
        Replicate best = optima is [[var first, ..], ..]
            && (Objective(first) < Objective(own) || !_fit.Result.Converged) ? first : own;
        result.Verdict += optima.Count == 1 ? " All that converged reached one optimum."
            : $" They reached {Phrases.Show(optima.Count)} optima.";
        if (Objective(own) - Objective(best) is > Same and var gain)
        {
            result.Distrust(ReplicateMessages.BetterOptimum(gain, best.Number));
        }

        ResultTable table = Tabulate(optima, cells, best);
        (result.Members["scale"], result.Members["optima"]) = (scale, table);
        result.Shown.Add(table.Select(table.Columns[..^1]));
        result.Files.AddRange(
            Values(optima, cells).AsCsv("optima.csv"),
            ParameterListing.PinFile("best.pin", _fit.Run, best.Rows[2], Objective(best)));
        return result;
    }

    protected override Func<int, Replicate> NewWorker() => number =>
    {
        var phases = new PhasedFit(Start(number));
        Optimum optimum = phases.Fit();
        return FailureOf(optimum) is { } failure ? new Replicate(number, [], failure) : new Replicate(number, [
            [phases.Snapshots[^1].Objective],
            [.. phases.Run.Preview(phases.Whole.Point, new TraceOptions { ListsQuantities = true })
                .Outputs.Select(output => output.Value)],
            phases.Whole.Point]);
    };

    private static double Objective(Replicate piece) => piece.Rows[0][0];

    private static List<List<Replicate>> Group(Replicate[] kept)
    {
        List<List<Replicate>> optima = [];
        foreach (Replicate piece in kept.OrderBy(Objective))
        {
            optima.AddRange(optima.Count == 0 || Objective(piece) - Objective(optima[^1][0]) > Same ? [[]] : []);
            optima[^1].Add(piece);
        }

        return optima;
    }

    /// <summary>
    /// A bounded value moves on the logit scale, so that it stays inside; any other moves by a share of its size, or of
    /// one if it is smaller. A start where the objective is not finite is drawn again.
    /// </summary>
    private Session Start(int number)
    {
        var random = new RandomStream(Session.Options.Seed, RandomUse.Start, number);
        for (int attempt = 1; ; attempt++)
        {
            Session own = Session.Fork(options => options);
            foreach (ParameterCell cell in own.Machine.Parameters.EstimatedIn(own.Machine.Phase.Last)
                .Where(cell => !cell.Block.IsRandom))
            {
                (double value, double lower, double range) =
                    (cell.Number.Value, cell.Block.Lower, cell.Block.Upper - cell.Block.Lower);
                double share = Math.Clamp((value - lower) / range, 1e-3, 1 - 1e-3);
                cell.Number = double.IsFinite(range)
                    ? lower + (range / (1 + ((1 - share) / share * Math.Exp(scale * random.Normal()))))
                    : Math.Clamp(
                        value + (scale * Math.Max(1, Math.Abs(value)) * random.Normal()), lower, cell.Block.Upper);
            }

            if (attempt == MostTries || RunsAtStart(own))
            {
                return own;
            }
        }
    }

    private static bool RunsAtStart(Session own)
    {
        try
        {
            return double.IsFinite(own.Run.Preview([]).Objective.Value);
        }
        catch (ModelException)
        {
            return false;
        }
    }

    /// <summary>Each optimum, with the derived quantity that differs most from its value at the best.</summary>
    private ResultTable Tabulate(List<List<Replicate>> optima, IReadOnlyList<NamedCell> cells, Replicate best)
    {
        var table =
            new ResultTable("objective", "count", "above_best", "is_fit", "differs_most", "percent", "replicates");
        int[] compared = [.. Enumerable.Range(0, cells.Count)
            .Skip(_fit.Result.Derived.Count > 0 ? _fit.Result.Parameters.Count : 0)];
        foreach (List<Replicate> same in optima)
        {
            double Percent(int column) => 100 * ((same[0].Rows[1][column] / best.Rows[1][column]) - 1);

            int[] furthest =
                [.. compared.Where(column => Math.Abs(Percent(column)) is > 0.01 and < double.PositiveInfinity)
                .OrderByDescending(column => Math.Abs(Percent(column))).Take(1)];
            table.Add(
                Objective(same[0]), same.Count, Objective(same[0]) - Objective(best),
                Math.Abs(Objective(same[0]) - _fit.Result.Objective) <= Same,
                furthest is [var label] ? cells[label].Label : null, furthest is [var value] ? Percent(value) : null,
                same.Select(piece => piece.Number).Order().ToArray());
        }

        return table;
    }

    private static ResultTable Values(List<List<Replicate>> optima, IReadOnlyList<NamedCell> cells)
    {
        var table = new ResultTable(["optimum", "count", "objective", .. cells.Select(cell => cell.Label)]);
        table.Rows.AddRange(
            optima.Select(object?[] (same, rank) => [rank + 1, same.Count, Objective(same[0]), same[0].Rows[1]]));
        return table;
    }
}
