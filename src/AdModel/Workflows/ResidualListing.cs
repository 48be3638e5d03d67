using AdModel.Randomness;
using AdModel.Results;
using AdModel.Tracing;

namespace AdModel.Workflows;

/// <summary>Observed and fitted values, and quantile residuals, for every <c>~</c> statement of a model.</summary>
internal sealed class ResidualListing(TextOutput csv, RandomStream random)
{
    private readonly Dictionary<int, string> _keysBySite = [];

    /// <summary>The text of a CSV file; null if no such statement ran.</summary>
    public static MemoryStream? Of(BaseFit fit)
    {
        var text = new MemoryStream();
        var csv = new TextOutput(text);
        csv.Write("label,kind,distribution,keys,index,observed,fitted,residual\n"u8);
        var listing = new ResidualListing(csv, new RandomStream(fit.Session.Options.Seed, RandomUse.Residual, 0));
        _ = new Observations(fit.Run, fit.Whole, listing.Add);
        csv.Flush();
        return listing._keysBySite.Count > 0 ? text : null;
    }

    private void Add(Observation known)
    {
        if (!known.IsValid)
        {
            return;
        }

        (Term term, double[] fitted) = (known.Term, known.Law.Fitted(known.Values, known.Parameters));
        double[] residuals = known.Law.Residuals(known.Values, known.Parameters, random);
        string keys = _keysBySite[term.Site] = _keysBySite.GetValueOrDefault(term.Site)
            ?? string.Join(',', term.Loops.Select(loop => loop.Name).Concat(term.Index.Select(_ => "index")));
        string kind = known.IsData ? "data" : known.Effects is null ? "prior" : "random";
        for (int offset = 0; offset < fitted.Length; offset++)
        {
            ResultTable.WriteRow(
                csv,
                [term.Label, kind, term.Distribution, keys, term.IndexOf(offset), known.Values[offset], fitted[offset],
                    residuals[offset]]);
        }
    }
}
