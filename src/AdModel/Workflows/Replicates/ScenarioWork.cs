using AdModel.Diagnostics;
using AdModel.Results;
using MathNet.Numerics;

namespace AdModel.Workflows;

/// <summary><c>admodel scenarios</c>: a whole fit for each row of settings, and one table that compares them.</summary>
internal sealed class ScenarioWork(Session session, Scenario[] scenarios) : ReplicateWork(session, scenarios.Length)
{
    private static readonly string[] Columns =
    [
        "scenario", "converged", "objective", "parameters", "observations", "aic", "aicc", "bic", "nested_in",
        "statistic", "df", "p_value",
    ];

    public override string Noun => "scenario";

    public override string Identity => "";

    /// <summary>Every row is tried first, so that a slip in the last does not wait for all the fits.</summary>
    public static ScenarioWork Read(Session session, string path)
    {
        Scenario[] scenarios = Scenario.Read(
            session.Machine.Settings.Files.TryReadTable(path, folder: ".")
            ?? throw new ModelException(DataMessages.Unreadable(path, "there is no such file")));
        foreach (Scenario scenario in scenarios)
        {
            try
            {
                Tracing.ModelRun run = session.Fork(scenario.Apply).Run;
                if (scenario.Weights.Count > 0)
                {
                    run.Execute(run.BeginPhase(run.Machine.Phase.Last));
                }
            }
            catch (ModelException mistake)
            {
                throw new ModelException([.. mistake.Diagnostics.Select(found => ReplicateMessages.InReplicate(
                    $"scenario {DataMessages.Quote(scenario.Name)}",
                    found.Span.Source is null ? found with { Span = scenario.Span } : found))]);
            }
        }

        return new ScenarioWork(session, scenarios);
    }

    public override CommandResult Summarise(IReadOnlyList<Replicate> all)
    {
        CommandResult result = Session.NewResult("scenarios");
        SetFailuresAside(all, result, most: 0);
        VariantFit?[] fits = [.. all.Select(piece => piece.Failure is null ? new VariantFit(piece) : null)];
        string[] numbers = [.. fits.SelectMany(fit => fit?.Derived ?? []).Where(entry => entry.Index.Length == 0)
            .Select(entry => entry.Name).Except(Columns)];
        (ResultTable table, ResultTable values) =
            (new([.. Columns, .. numbers]), new("scenario", "kind", "name", "index", "estimate", "std_error"));
        foreach ((int row, VariantFit? fit) in fits.Index())
        {
            table.Add([
                scenarios[row].Name, fit is not null, .. Criteria(scenarios[row], fit), .. Test(row, fits, result),
                .. numbers.Select(name => fit?.Derived.Where(entry => entry.Name == name)
                    .Select(entry => (object)entry.Value).FirstOrDefault())]);
            values.Rows.AddRange(fit is null ? [] : Values(scenarios[row].Name, fit));
        }

        string[] unlike = [.. Enumerable.Range(0, Count).Where(row => !HaveOneSample(0, row, fits)).Select(NameAt)];
        result.Warnings.AddRange(unlike.Length > 0 ? [ReplicateMessages.NotComparable(unlike)] : []);
        result.Members["scenarios"] = table;
        result.Shown.Add(
            table.Select([.. Columns[..1], .. Columns[2..4], .. Columns[5..8], "p_value", .. numbers.Take(4)]));
        result.Files.AddRange(table.AsCsv("comparison.csv"), values.AsCsv("scenario-estimates.csv"));
        return result;
    }

    protected override string NameOf(int number) => NameAt(number - 1);

    protected override Func<int, Replicate> NewWorker() => number =>
    {
        var fit = BaseFit.Of(Session.Fork(scenarios[number - 1].Apply));
        return VariantFit.Of(number, fit, FailureOf(fit.Optimum));
    };

    private static IEnumerable<object?[]> Values(string scenario, VariantFit fit) =>
        fit.Estimates.Select(object?[] (entry, at) =>
                [scenario, at < fit.FirstDerived ? "parameter" : "derived", entry.Name, entry.Index, entry.Value,
                    entry.Error])
            .Concat(fit.Components.Select(
                object?[] (part) => [scenario, "component", part.Label, Array.Empty<int>(), part.Value, null]));

    /// <summary>Burnham and Anderson 2002, chapter 2. The objective is taken for the negative log likelihood.</summary>
    private static object?[] Criteria(Scenario scenario, VariantFit? fit)
    {
        (double twice, double count) = (2 * (fit?.Objective ?? double.NaN), fit?.Parameters ?? double.NaN);
        double size = scenario.Observations ?? (fit?.Observations > 0 ? fit.Observations : double.NaN);
        double correction = size > count + 1 ? 2 * count * (count + 1) / (size - count - 1) : double.NaN;
        return [twice / 2, count, size, twice + (2 * count), twice + (2 * count) + correction,
            twice + (count * Math.Log(size))];
    }

    private string NameAt(int row) => DataMessages.Quote(scenarios[row].Name);

    private bool HaveOneSample(int first, int second, VariantFit?[] fits) =>
        fits[first] is not { } one || fits[second] is not { } other
        || (one.DataSignature == other.DataSignature
            && scenarios[first].Weights.Where(pair => pair.Value != 1).ToHashSet()
            .SetEquals(scenarios[second].Weights.Where(pair => pair.Value != 1)));

    /// <summary>The likelihood-ratio test against chi-square (Wilks 1938).</summary>
    private object?[] Test(int row, VariantFit?[] fits, CommandResult result)
    {
        int outer = Array.FindIndex(scenarios, other => other.Name == scenarios[row].NestedIn);
        if (outer < 0 || fits[row] is not { } narrow || fits[outer] is not { } wide)
        {
            return [scenarios[row].NestedIn, null, null, null];
        }

        (double statistic, int freedom) =
            (2 * (narrow.Objective - wide.Objective), wide.Parameters - narrow.Parameters);
        string? problem = !HaveOneSample(row, outer, fits) ? "their data or weights differ"
            : freedom <= 0 ? "it does not have fewer parameters"
            : statistic < -1e-4 ? "it fits better, so the other is at a local minimum"
            : null;
        if (problem is not null)
        {
            result.Distrust(ReplicateMessages.NotNested(scenarios[row].Name, scenarios[outer].Name, problem));
        }

        double? chance =
            problem is null ? SpecialFunctions.GammaUpperRegularized(freedom / 2.0, Math.Max(0, statistic) / 2) : null;
        return [scenarios[row].NestedIn, statistic, freedom, chance];
    }
}
