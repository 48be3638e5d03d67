using AdModel.Diagnostics;
using AdModel.Inference;
using AdModel.Results;
using AdModel.Results.Admb;
using AdModel.Tracing;

namespace AdModel.Workflows;

/// <summary>What ADMB's flags ask of one chain.</summary>
/// <param name="SaveEvery">Null for a random walk that saves nothing.</param>
/// <param name="StartFile">The active parameters at which to begin.</param>
internal sealed record AdmbChain(SamplerSettings Settings, bool IsNuts, int? SaveEvery, string? StartFile);

/// <summary>
/// ADMB's way with MCMC: one chain saved to the .psv, and a later run of the model at each saved draw.
/// </summary>
internal static class AdmbSampling
{
    public static void Sample(Session session, PosteriorSetup setup, AdmbChain chain)
    {
        SamplerSettings settings = chain.Settings with
        {
            Chains = 1,
            Start = chain.StartFile is null ? null : ReadStart(session, setup, chain.StartFile),
            Progress = share => session.Options.Advance?.Invoke("sampling", share),
        };
        List<double[]> points = chain.IsNuts
            ? RunNuts(session, setup, settings)
            : [.. RandomWalkMetropolis.Run(setup.Posterior, settings)
                .Where((_, draw) => draw % (chain.SaveEvery ?? int.MaxValue) == 0)];
        double[][] draws = setup.Quantities.At(points, draw => draw);
        if (chain.IsNuts || chain.SaveEvery is not null)
        {
            session.Write(DrawFile.Of(session.Model.Name, session.Run.Active.Cells.Count, draws));
        }

        if (chain.IsNuts)
        {
            session.Write(OutputFile.Text("unbounded.csv", csv =>
                Array.ForEach(draws, draw => csv.NumberCells(Unbounded(setup.Quantities.Cells, draw)).EndLine())));
        }

        session.Machine.Phase.IsSampling = false;
    }

    public static void Evaluate(Session session)
    {
        (ModelRun run, string name) = (session.Run, session.Model.Name + ".psv");
        session.Machine.Phase.IsEvaluatingDraws = true;
        foreach (double[] draw in DrawFile.Read(
            name, session.Machine.Settings.Files.TryReadBytes(name), run.Active.Cells.Count))
        {
            session.Cancellation.ThrowIfCancellationRequested();
            run.Execute(ToPoint(run, draw));
        }

        session.Machine.Phase.IsEvaluatingDraws = false;
    }

    private static double[] ToPoint(ModelRun run, double[] declared)
    {
        double[] point = [.. declared];
        Array.Sort(run.Active.DeclarationOrder, point);
        return point;
    }

    private static List<double[]> RunNuts(Session session, PosteriorSetup setup, SamplerSettings settings)
    {
        (List<double[]> points, var seen, int divergences) = ([], new ResultTable(McmcWork.SamplerColumns), 0);
        new NutsSampler(setup.Posterior, settings).Run([0], (_, draw, isWarmup) =>
        {
            points.Add(draw.State.Point);
            seen.Add(McmcWork.SamplerValues(draw));
            divergences += draw.IsDivergent && !isWarmup ? 1 : 0;
        });
        if (divergences > 0)
        {
            session.Warn(SamplingMessages.Divergences(divergences, settings.Draws, []));
        }

        session.Write(seen.AsCsv("adaptation.csv"));
        return points;
    }

    /// <summary>The parameters on the logistic scale of ADMB's -hbf.</summary>
    private static double[] Unbounded(IReadOnlyList<NamedCell> cells, double[] draw) =>
    [
        .. cells.OfType<ParameterCell>().Zip(draw, (cell, value) => double.IsFinite(cell.Block.Upper - cell.Block.Lower)
            ? Math.Log((value - cell.Block.Lower) / (cell.Block.Upper - value))
            : value),
    ];

    private static double[] ReadStart(Session session, PosteriorSetup setup, string file)
    {
        Data.DataReader reader = session.Machine.Data.Open(file);
        double[] values =
            [.. session.Run.Active.Cells.Select(cell => reader.ReadNumber(cell.Name, integer: false).Value)];
        double[] free = setup.Coordinates.ToFree(ToPoint(session.Run, values), inset: 1e-8);
        return reader.AtEnd && double.IsFinite(values.Sum() + setup.Posterior.InLanes(1).Evaluate([free]).Values[0])
            ? free
            : throw new ModelException(SamplingMessages.BadChainStart(file, values.Length));
    }
}
