using AdModel.Autodiff;
using AdModel.Diagnostics;
using AdModel.Inference;
using AdModel.Results;
using AdModel.Results.Admb;
using AdModel.Tracing;
using static AdModel.Diagnostics.Phrases;

namespace AdModel.Workflows;

/// <summary>Summarises chains, and says in plain words whether they can be relied on.</summary>
/// <param name="chains">Each draw is the quantities followed by <see cref="McmcWork.SamplerColumns"/>.</param>
internal sealed class DrawAssessment(
    Session session, IReadOnlyList<NamedCell> cells, SamplerSettings settings, double[][][] chains)
{
    private const double HighestRhat = 1.01;
    private const int EffectivePerChain = 100;
    private const double LeastEnergyFraction = 0.3;

    /// <summary>An interrupt leaves chains of unequal length, which are cut to the shortest.</summary>
    private readonly double[][] _draws = [.. chains.SelectMany(chain => chain.Take(chains.Min(other => other.Length)))];

    private int Length => _draws.Length / chains.Length;

    public CommandResult Result()
    {
        DrawSummary[] summaries = Length > 0 ? Summarise() : throw new OperationCanceledException();
        (CommandResult result, ResultTable table) = (session.NewResult("mcmc"), Tabulate(summaries));
        double[] fractions = [.. Seen("energy__").Chunk(Length).Select(ChainDiagnostics.EnergyFraction)];
        (int divergences, int deep) =
            ((int)Seen("divergent__").Sum(), Seen("treedepth__").Count(depth => depth >= settings.MostDepth));
        JudgeQuantities(result, summaries);
        JudgeSampler(result, summaries, divergences, deep, fractions.Min());
        session.EndStage("summary");
        result.Verdict = $"{(result.Trusted ? "The chains agree." : "DO NOT RELY ON THESE DRAWS: see the warnings.")}\n"
            + $"{Count(chains.Length, "chain")} of {Count(Length, "draw")}, {Count(divergences, "divergence")}, "
            + $"R-hat at most {Brief(summaries.Max(summary => summary.Rhat), 4)}, bulk ESS at least "
            + $"{Show(Math.Floor(-summaries.Max(summary => -summary.BulkSize)))}.";
        Describe(result.Members, divergences, deep, fractions);
        result.Members["summary"] = table;
        result.Shown.Add(table.Select("name", "index", "mean", "sd", "q2.5", "q97.5", "ess_bulk", "rhat"));
        result.Files.AddRange(
            DrawTable("draws.csv", [.. cells.Select(cell => cell.Label)], ..cells.Count),
            DrawTable("sampler.csv", McmcWork.SamplerColumns, cells.Count..),
            table.AsCsv("posterior.csv"),
            DrawFile.Of(session.Model.Name, session.Run.Active.Cells.Count, _draws));
        return result;
    }

    private double[] Column(int column) => Array.ConvertAll(_draws, draw => draw[column]);

    private double[] Seen(string name) => Column(cells.Count + Array.IndexOf(McmcWork.SamplerColumns, name));

    private DrawSummary[] Summarise()
    {
        // Columns are taken several at a time, to use all of each cache line.
        const int Together = 16;
        (var diagnostics, var summaries) = (new ChainDiagnostics(chains.Length, Length), new DrawSummary[cells.Count]);
        Threads.Share([.. Enumerable.Range(0, cells.Count).Chunk(Together)], session.Options.Threads, () => block =>
        {
            double[][] columns = BandedRows.Transpose(_draws, block[0], block.Length);
            Array.ForEach(block, column => summaries[column] = diagnostics.Summarise(columns[column - block[0]]));
        });
        return summaries;
    }

    private ResultTable Tabulate(DrawSummary[] summaries)
    {
        var table =
            new ResultTable("name", "index", "mean", "sd", "q2.5", "q50", "q97.5", "ess_bulk", "ess_tail", "rhat");
        foreach ((NamedCell cell, (Spread spread, double bulk, double tail, double rhat)) in cells.Zip(summaries))
        {
            table.Add(
                cell.Name, cell.Index, spread.Mean, spread.Deviation, spread.Quantile(0.025), spread.Quantile(0.5),
                spread.Quantile(0.975), bulk, tail, rhat);
        }

        return table;
    }

    private void Describe(OrderedDictionary<string, object?> members, int divergences, int deep, double[] fractions)
    {
        (members["chains"], members["draws"], members["warmup"]) = (chains.Length, Length, settings.Warmup);
        (members["divergences"], members["max_depth"], members["max_depth_hits"]) =
            (divergences, settings.MostDepth, deep);
        (members["step_size"], members["mean_steps"], members["ebfmi"]) =
            (Seen("stepsize__")[0], Seen("n_leapfrog__").Average(), fractions);
        members["seconds"] = session.SecondsTable;
    }

    private void JudgeQuantities(CommandResult result, DrawSummary[] summaries)
    {
        int wanted = EffectivePerChain * chains.Length;
        if (Where(summary => summary.Rhat > HighestRhat) is [_, ..] apart)
        {
            result.Distrust(SamplingMessages.ChainsDisagree(summaries.Max(summary => summary.Rhat), apart));
        }

        if (Where(summary => summary.BulkSize < wanted || summary.TailSize < wanted) is [_, ..] few)
        {
            double least = summaries.SelectMany(summary => new[] { summary.BulkSize, summary.TailSize })
                .Where(double.IsFinite).Min();
            result.Distrust(SamplingMessages.TooFewEffective(least, wanted, few));
        }

        if (summaries.Take(session.Run.Active.Cells.Count).All(summary => double.IsNaN(summary.Rhat)))
        {
            result.Distrust(SamplingMessages.TooShort());
        }

        if (Where(summary => !double.IsFinite(summary.Spread.Mean)) is [_, ..] missing)
        {
            result.Warnings.Add(SamplingMessages.NotFiniteInSome(missing));
        }

        string[] Where(Func<DrawSummary, bool> holds) =>
            [.. ParameterListing.Fold(cells.Where((_, column) => holds(summaries[column])))];
    }

    private void JudgeSampler(CommandResult result, DrawSummary[] summaries, int divergences, int deep, double fraction)
    {
        if (divergences > 0)
        {
            result.Distrust(SamplingMessages.Divergences(divergences, _draws.Length, Suspects(summaries)));
        }

        if (fraction < LeastEnergyFraction)
        {
            result.Distrust(SamplingMessages.LowEnergyFraction(fraction));
        }

        result.Warnings.AddRange(deep > 0 ? [SamplingMessages.DeepTrees(deep, settings.MostDepth)] : []);
        result.Warnings.AddRange(Length < settings.Draws ? [SamplingMessages.Interrupted(Length, settings.Draws)] : []);
    }

    /// <summary>The parameters whose values at the divergent draws lie furthest from their means.</summary>
    private string[] Suspects(DrawSummary[] summaries)
    {
        double[][] divergent =
            [.. _draws.Zip(Seen("divergent__")).Where(draw => draw.Second > 0).Select(draw => draw.First)];
        return
        [
            .. (from column in Enumerable.Range(0, session.Run.Active.Cells.Count)
                let spread = summaries[column].Spread
                let shift = (divergent.Average(draw => draw[column]) - spread.Mean) / spread.Deviation
                where Math.Abs(shift) > Math.Max(0.25, 2 / Math.Sqrt(divergent.Length))
                orderby Math.Abs(shift) descending
                select $"{(shift > 0 ? "high" : "low")} {cells[column].Label}").Take(3),
        ];
    }

    private OutputFile DrawTable(string name, string[] columns, Range values) => OutputFile.Rows(
        name,
        [".chain", ".iteration", ".draw", .. columns],
        _draws.Length,
        (csv, draw) => csv.NumberCells([(draw / Length) + 1, (draw % Length) + 1, draw + 1]).Comma()
            .NumberCells(_draws[draw].AsSpan(values)),
        session.Options.Threads);
}
