using AdModel.Inference;
using AdModel.Results;
using AdModel.Tracing;

namespace AdModel.Workflows;

/// <param name="AtStart">Whether the truth is the start values, and not the estimates.</param>
internal sealed record SimulationSettings(bool RedrawsEffects, bool AtStart, bool Refits);

/// <summary>
/// <c>admodel simulate</c>: data sets from the model, and a test of whether refits find the truth behind them. A
/// piece's rows are the objective, the estimates, their errors, the true values and the data.
/// </summary>
internal sealed class SimulationWork : ReplicateWork
{
    private const double Wald = 1.959963984540054;

    private readonly SimulationSettings _settings;
    private readonly BaseFit? _fit;
    private readonly double[] _truth;
    private readonly DataGenerator _generator;

    public SimulationWork(Session session, int count, SimulationSettings settings)
        : base(session, count)
    {
        (_settings, _fit) = (settings, settings.AtStart ? null : BaseFit.Of(session));
        session.Run.Execute(_truth = _fit?.Whole ?? session.Run.BeginPhase(session.Machine.Phase.Last));
        _generator = new DataGenerator(session, _truth, "simulate");
        if (settings.RedrawsEffects)
        {
            _generator.PrepareToRedraw(session);
        }
    }

    public override string Identity => _settings.ToString();

    public override CommandResult Summarise(IReadOnlyList<Replicate> all)
    {
        CommandResult result = _fit?.NewResult("simulate") ?? Session.NewResult("simulate");
        Replicate[] kept = SetFailuresAside(all, result);
        result.Files.Add(OutputFile.Text("simulated.csv", csv => WriteData(csv, all)));
        if (_settings.Refits)
        {
            IReadOnlyList<NamedCell> cells =
                new Quantities(Session.Run, _truth, TraceOptions.Plain, projects: false).Cells;
            ResultTable summary = SelfTest(cells, kept);
            result.Members["summary"] = summary;
            result.Files.AddRange(summary.AsCsv("self-test.csv"), ReplicateFile(all, cells));
            result.Shown.Add(summary.Select("name", "index", "truth", "bias", "bias_error", "rmse", "coverage"));
        }

        return result;
    }

    protected override Func<int, Replicate> NewWorker()
    {
        Refitter? refitter = _settings.Refits
            ? new Refitter(Session, _truth, _fit?.Optimum, _generator.Observations, wantsErrors: true)
            : null;
        return number =>
        {
            (double[] data, double[] truth) =
                _generator.Generate(number, DataGenerator.Parametric, _settings.RedrawsEffects);
            Optimum? optimum = refitter?.Fit(data);
            if (refitter is null || optimum is not { Converged: true })
            {
                return new Replicate(number, [data], optimum is null ? null : FailureOf(optimum));
            }

            double[] whole = refitter.WholePoint(optimum);
            return new Replicate(number, [
                [optimum.Value], refitter.Quantities.At(whole, 0), refitter.StandardErrors(optimum, whole),
                refitter.Quantities.At(truth, 0), data]);
        };
    }

    /// <summary>
    /// Coverage is that of the 95% Wald interval. A replicate without a standard error counts as a miss.
    /// </summary>
    private static ResultTable SelfTest(IReadOnlyList<NamedCell> cells, Replicate[] kept)
    {
        var table = new ResultTable(
            "name", "index", "truth", "mean", "bias", "bias_error", "sd", "rmse", "mean_std_error", "coverage");
        foreach ((int column, NamedCell cell) in cells.Index())
        {
            double[] Row(int row) => Array.ConvertAll(kept, piece => piece.Rows[row][column]);

            double[] errors = [.. Row(1).Zip(Row(3), (estimate, truth) => estimate - truth)];
            (Spread estimates, Spread misses) = (Spread.Of(Row(1)), Spread.Of(errors));
            table.Add(
                cell.Name, cell.Index, Spread.Of(Row(3)).Mean, estimates.Mean, misses.Mean,
                misses.Deviation / Math.Sqrt(kept.Length),
                estimates.Deviation, Math.Sqrt(errors.Sum(error => error * error) / kept.Length),
                Spread.Of(Row(2).Where(double.IsFinite)).Mean,
                errors.Zip(Row(2)).Count(pair => Math.Abs(pair.First) <= Wald * pair.Second) / (double)kept.Length);
        }

        return table;
    }

    private void WriteData(TextOutput csv, IReadOnlyList<Replicate> all)
    {
        (string Label, int[] Index, int Place)[] values =
        [
            .. from term in _generator.Drawn
               from offset in Enumerable.Range(0, term.Values.Length)
               select (term.Term.Label, term.Term.IndexOf(offset), term.First + offset),
        ];
        ResultTable.WriteRow(csv, ["replicate", "label", "index", "value"]);
        foreach (Replicate piece in all.Where(piece => piece.Rows.Length > 0))
        {
            Array.ForEach(values, value =>
                ResultTable.WriteRow(csv, [piece.Number, value.Label, value.Index, piece.Rows[^1][value.Place]]));
        }
    }
}
