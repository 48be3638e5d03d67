using AdModel.Diagnostics;
using AdModel.Results;
using AdModel.Tracing;

namespace AdModel.Workflows;

/// <summary>
/// <c>admodel retro</c>: whole fits with the last year lowered, and their drift from the full one (Mohn 1999).
/// </summary>
internal sealed class RetroWork : ReplicateWork
{
    private readonly BaseFit _fit;
    private readonly double _lastYear;

    public RetroWork(Session session, int peels, string lastYear)
        : base(session, peels)
    {
        Member[] numbers = [.. session.Model.Bound.Members.Where(
            member => member.Kind is { IsData: true, Rank: 0, Content: Content.Numbers })];
        Member year = Array.Find(numbers, member => member.Name == lastYear) ?? throw new ModelException(
            ReplicateMessages.NotAYear(lastYear, Spelling.Nearest(lastYear, numbers.Select(member => member.Name))));
        new Overrides([new(lastYear, "0")], []).Check(session.Model.Bound.Members);
        (Identity, _lastYear, _fit) = (lastYear, session.Machine.Data.DeclaredNumbers[year], BaseFit.Of(session));
    }

    public override string Noun => "peel";

    public override string Identity { get; }

    public override CommandResult Summarise(IReadOnlyList<Replicate> all)
    {
        CommandResult result = _fit.NewResult("retro");
        (int Peel, VariantFit Fit)[] fits =
        [
            .. SetFailuresAside(all, result, most: 0).Prepend(VariantFit.Of(0, _fit, null))
                .Select(piece => (piece.Number, new VariantFit(piece))),
        ];
        var runs = new ResultTable("peel", "last_year", "objective");
        var values = new ResultTable("peel", "name", "index", "estimate", "std_error");
        foreach ((int peel, VariantFit fit) in fits)
        {
            runs.Add(peel, _lastYear - peel, fit.Objective);
            values.Rows.AddRange(
                fit.Estimates.Select(object?[] (entry) => [peel, entry.Name, entry.Index, entry.Value, entry.Error]));
        }

        ResultTable rho = Rho(fits);
        if (fits.Skip(1).Any(peel => peel.Fit.Objective == fits[0].Fit.Objective))
        {
            result.Distrust(ReplicateMessages.PeelChangesNothing(Identity));
        }

        result.Warnings.AddRange(rho.Rows.Count == 0 && fits.Length > 1 ? [ReplicateMessages.NoSeries()] : []);
        (result.Members["last_year"], result.Members["fits"], result.Members["rho"]) = (Identity, runs, rho);
        result.Shown.AddRange(runs, rho.Select("name", "index", "rho"));
        result.Files.Add(values.AsCsv("retro.csv"));
        return result;
    }

    protected override Func<int, Replicate> NewWorker() => peel =>
    {
        var fit = BaseFit.Of(Session.Fork(options => options with
        {
            Set = new Dictionary<string, string>(options.Set) { [Identity] = Phrases.Show(_lastYear - peel) },
        }));
        return VariantFit.Of(peel, fit, FailureOf(fit.Optimum));
    };

    /// <summary>
    /// A series runs along its first index. Its last value in a peel is the one as many places before the full fit's
    /// last: where the series gets shorter, or else where that index is the peel's last year.
    /// </summary>
    private ResultTable Rho((int Peel, VariantFit Fit)[] fits)
    {
        var table = new ResultTable("name", "index", "rho", "relative_differences");
        var series = Array.ConvertAll(fits, peel => peel.Fit.Derived.Where(entry => entry.Index.Length > 0)
            .ToLookup(entry => NamedCell.LabelOf(entry.Name, entry.Index[1..])));
        foreach (var full in series[0].Where(_ => fits.Length > 1))
        {
            double[] differences =
            [
                .. from peel in Enumerable.Range(1, fits.Length - 1)
                   let own = series[peel][full.Key].ToArray()
                   let end = own.Length == full.Count() - fits[peel].Peel && own.Length > 0 ? own[^1].Index[0]
                       : _lastYear - fits[peel].Peel
                   where own.Length < full.Count()
                       || (full.Any(entry => entry.Index[0] == _lastYear) && full.Last().Index[0] <= _lastYear + 1)
                   from entry in own.Where(entry => entry.Index[0] == end)
                   from whole in full.Where(whole => whole.Index[0] == end)
                   select (entry.Value / whole.Value) - 1,
            ];
            table.Rows.AddRange(
                differences.Length == fits.Length - 1
                ? [[full.First().Name, full.First().Index[1..], differences.Average(), differences]] : []);
        }

        return table;
    }
}
