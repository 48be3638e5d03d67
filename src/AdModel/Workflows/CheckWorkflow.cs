using AdModel.Autodiff;
using AdModel.Diagnostics;
using AdModel.Inference;
using AdModel.Results;
using AdModel.Tracing;

namespace AdModel.Workflows;

/// <summary><c>admodel check</c> and <c>admodel eval</c>, which look at a model's start and fit nothing.</summary>
internal static class CheckWorkflow
{
    private const int ValuesShown = 6;

    public static EvaluationResult Evaluate(Session session)
    {
        (double objective, double[] gradient) = EvaluateStart(session);
        session.WarnOfUnreached();
        return new EvaluationResult(objective, gradient, session.Machine.Warnings);
    }

    /// <summary>
    /// Goes as far as it can, so that all that is unsupported is listed even if the model stops early.
    /// </summary>
    public static CheckResult Check(LoadedModel model, FitOptions options, CancellationToken cancellation)
    {
        List<Diagnostic> found = [];
        var result = new CheckResult([], [], double.NaN, found);
        try
        {
            var session = new Session(model, options with { Warn = found.Add }, cancellation);
            result = result with
            {
                Data = [.. DescribeData(session)],
                Parameters = [.. session.Machine.Parameters.Blocks.Select(Describe)],
            };
            result = result with { Objective = EvaluateStart(session).Objective };
        }
        catch (ModelException mistake)
        {
            found.AddRange(mistake.Diagnostics.Except(model.Bound.Refusals));
        }

        found.AddRange(
            model.Bound.Syntax.Unsupported.Select(skipped =>
                NameMessages.DefinitionSkipped(skipped.Span, skipped.What, skipped.Name)));
        found.AddRange(model.Bound.Refusals);
        return result;
    }

    private static (double Objective, double[] Gradient) EvaluateStart(Session session)
    {
        ModelRun run = session.Run;
        double[] start = run.BeginPhase(session.Machine.Phase.Last);

        // Some templates compute a quantity after using it, and are right only from their second evaluation on.
        run.Execute(start);
        var phase = new PhaseObjective(run, start);
        if (phase.Unreached() is [var first, ..] unreached)
        {
            session.Warn(FitMessages.NeverReached(first.Block.Member.Syntax.Span, ParameterListing.Fold(unreached)));
        }

        var sample = Sample.Of(phase.Objective, phase.Start);
        if (double.IsFinite(sample.Value) && !sample.IsFinite)
        {
            session.Warn(phase.ExplainNotFinite(sample).Diagnostics[0] with { Severity = Severity.Warning });
        }

        return double.IsFinite(sample.Value)
            ? (sample.Value - run.Active.Penalty(start), sample.Gradient)
            : throw phase.ExplainNotFinite(sample);
    }

    private static ParameterSummary Describe(Tracing.ParameterBlock block) => new(
        block.Label,
        Shape(block.Storage),
        block.Cells.Count,
        block.Phase,
        block.Lower,
        block.Upper,
        [.. block.Cells.Take(ValuesShown).Select(cell => cell.Number.Value)]);

    private static string Shape(Value value) =>
        value.IsArray ? value.Array.DescribeRanges().Replace(", ", " x ", StringComparison.Ordinal) : "";

    private static IEnumerable<DataSummary> DescribeData(Session session)
    {
        foreach (Member member in session.Model.Bound.Members.Where(member => member.Kind.IsData))
        {
            Value value = session.Machine.Globals[member.Slot];
            Scalar[] numbers = value.IsArray ? value.Array.Flatten() : value.IsNumber ? [value.Number] : [];
            var summary = new DataSummary(
                member.Name,
                member.Syntax.Keyword,
                Shape(value),
                Origin(session, member),
                [.. numbers.Take(ValuesShown).Select(number => number.IsMissing ? "NA" : Phrases.Show(number.Value))],
                numbers.Length,
                numbers.Count(number => number.IsMissing));
            yield return value.Object switch
            {
                TableValue table => summary with
                {
                    Shape = Phrases.Count(table.Rows.Length, "row"),
                    FirstValues = table.Table.ColumnNames,
                    Count = table.Table.ColumnNames.Count,
                    Missing = table.MissingCount,
                },
                { } other when other.AsText() is { } text => summary with { FirstValues = [text], Count = 1 },
                _ => summary,
            };
        }
    }

    private static string Origin(Session session, Member member)
    {
        if (session.Options.Set.ContainsKey(member.Name))
        {
            return "--set";
        }

        if (!session.Machine.Data.Origins.TryGetValue(member, out SourceSpan span))
        {
            return member.Syntax.Value is null ? "computed" : "declared";
        }

        int? last = span.Source?.Locate(span.Start + span.Length).Line;
        return span.Source is null
            ? "read"
            : FormattableString.Invariant($"{span.Source.Path}:{span.Line}")
                + (last > span.Line ? FormattableString.Invariant($"-{last}") : "");
    }
}
