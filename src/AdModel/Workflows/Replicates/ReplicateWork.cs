using AdModel.Autodiff;
using AdModel.Diagnostics;
using AdModel.Inference;
using AdModel.Results;
using AdModel.Tracing;

namespace AdModel.Workflows;

/// <summary>Work whose pieces are separate fits, which the threads take as they become free.</summary>
internal abstract class ReplicateWork(Session session, int count) : IDividedWork
{
    /// <summary>With a larger share of failures, those that are left may not stand for the whole.</summary>
    private const double MostFailures = 0.1;

    public Session Session => session;

    public virtual string Noun => "replicate";

    public int Count => count;

    public abstract string Identity { get; }

    public void Run(IReadOnlyList<int> numbers, Action<Replicate> finish)
    {
        int done = 0;
        Threads.Share(numbers, session.Options.Threads, () =>
        {
            Func<int, Replicate> run = NewWorker();
            return number =>
            {
                session.Cancellation.ThrowIfCancellationRequested();
                finish(Attempt(run, number));
                session.Options.Advance?.Invoke(Noun + "s", Interlocked.Increment(ref done) / (double)numbers.Count);
            };
        });
    }

    public abstract CommandResult Summarise(IReadOnlyList<Replicate> all);

    protected static string? FailureOf(Optimum optimum) => optimum.Reason switch
    {
        StopReason.Converged => null,
        StopReason.NoFiniteOptimum => "no finite optimum",
        StopReason.NotFinite => "the objective or its derivatives are not finite",
        _ => $"not converged, with a gradient of {Phrases.Brief(optimum.MaxGradient)}",
    };

    /// <summary>What one thread runs its pieces with.</summary>
    protected abstract Func<int, Replicate> NewWorker();

    protected virtual string NameOf(int number) => Phrases.Show(number);

    /// <summary>Counts and lists the failures, and gives the rest.</summary>
    protected Replicate[] SetFailuresAside(
        IReadOnlyList<Replicate> all, CommandResult result, double most = MostFailures)
    {
        (Replicate[] failed, var table) =
            ([.. all.Where(piece => piece.Failure is not null)], new ResultTable(Noun, "reason"));
        Array.ForEach(failed, piece => table.Add(piece.Number, piece.Failure));
        (result.Members[Noun + "s"], result.Members["failed"], result.Members["failures"]) =
            (Count, failed.Length, table);
        result.Warnings.AddRange(
            all.SelectMany(piece => piece.Warnings.Select(warning => (piece.Number, Warning: warning)))
            .DistinctBy(entry => entry.Warning.Message)
                .Where(entry => !result.Warnings.Exists(known => known.Message == entry.Warning.Message))
            .Select(entry => ReplicateMessages.InReplicate($"{Noun} {NameOf(entry.Number)}", entry.Warning)).ToList());
        if (failed.Length > 0)
        {
            result.Warnings.Add(ReplicateMessages.Failed(
                failed.Length, Count, Noun, failed.Select(piece => NameOf(piece.Number)), failed[0].Failure!));
        }

        result.Trusted &= failed.Length <= most * Count && failed.Length < Count;
        result.Verdict = (result.Trusted ? "" : "DO NOT RELY ON THESE RESULTS: see the warnings.\n")
            + $"{Phrases.Count(Count, Noun)}, of which {(failed.Length > 0 ? Phrases.Show(failed.Length) : "none")} "
            + "failed.";
        return [.. all.Where(piece => piece.Failure is null)];
    }

    /// <summary>
    /// The summary and replicates.csv, for pieces whose rows are the objective and then the quantities.
    /// </summary>
    /// <param name="estimates">The fit's own values, as far as it has them.</param>
    protected Replicate[] SummariseQuantities(
        IReadOnlyList<Replicate> all, IReadOnlyList<NamedCell> cells, double[] estimates, CommandResult result,
            double most = MostFailures)
    {
        Replicate[] kept = SetFailuresAside(all, result, most);
        var table = new ResultTable(
            "name", "index", "estimate", "mean", "bias", "sd", "cv", "q2.5", "q10", "q50", "q90", "q97.5", "missing");
        foreach ((int column, NamedCell cell) in cells.Index())
        {
            double[] values = [.. kept.Select(piece => piece.Rows[1][column]).Where(double.IsFinite)];
            (var spread, double estimate) =
                (Spread.Of(values), column < estimates.Length ? estimates[column] : double.NaN);
            table.Add(
                cell.Name, cell.Index, estimate, spread.Mean, spread.Mean - estimate, spread.Deviation,
                spread.Deviation / Math.Abs(spread.Mean), spread.Quantile(0.025), spread.Quantile(0.1),
                spread.Quantile(0.5),
                spread.Quantile(0.9), spread.Quantile(0.975), kept.Length - values.Length);
        }

        string[] incomplete = [.. ParameterListing.Fold(cells.Where((_, column) => table.Rows[column][^1] is > 0))];
        result.Warnings.AddRange(incomplete.Length > 0 ? [ReplicateMessages.NotFiniteInSome(incomplete)] : []);
        result.Members["summary"] = table;
        result.Files.Add(ReplicateFile(all, cells));
        return kept;
    }

    protected OutputFile ReplicateFile(IReadOnlyList<Replicate> all, IReadOnlyList<NamedCell> cells) => OutputFile.Rows(
        "replicates.csv",
        ["replicate", "failed", "objective", .. cells.Select(cell => cell.Label)],
        all.Count,
        (csv, row) =>
            csv.NumberCell(all[row].Number).Comma().FlagCell(all[row].Failure is not null).Comma().NumberCells(
            all[row].Failure is null ? [all[row].Rows[0][0], .. all[row].Rows[1]]
            : [.. Enumerable.Repeat(double.NaN, 1 + cells.Count)]),
        session.Options.Threads);

    private static Replicate Attempt(Func<int, Replicate> run, int number)
    {
        try
        {
            return run(number);
        }
        catch (ModelException mistake)
        {
            Diagnostic first = mistake.Diagnostics[0];
            return new Replicate(
                number, [], first.Span.Source is null ? first.Message : $"{first.Span}: {first.Message}");
        }
    }
}
