using AdModel.Randomness;
using AdModel.Results;
using AdModel.Tracing;

namespace AdModel.Workflows;

/// <summary>Observed and fitted values, and quantile residuals, for every <c>~</c> statement of a model.</summary>
internal static class ResidualListing
{
    /// <summary>Null for a model without such statements.</summary>
    public static ResultTable? Of(Observations observations, int seed)
    {
        var table = new ResultTable("label", "kind", "distribution", "keys", "index", "observed", "fitted", "residual");
        var random = new RandomStream(seed, RandomUse.Residual, 0);
        Dictionary<int, string> keysBySite = [];
        foreach (Observation known in observations.All.Concat(observations.Priors).Where(known => known.IsValid))
        {
            (Term term, double[] fitted) = (known.Term, known.Law.Fitted(known.Values, known.Parameters));
            double[] residuals = known.Law.Residuals(known.Values, known.Parameters, random);
            string keys = keysBySite[term.Site] = keysBySite.GetValueOrDefault(term.Site)
                ?? string.Join(',', term.Loops.Select(loop => loop.Name).Concat(term.Index.Select(_ => "index")));
            for (int offset = 0; offset < fitted.Length; offset++)
            {
                table.Add(
                    term.Label, known.IsData ? "data" : known.Effects is null ? "prior" : "random", term.Distribution,
                    keys,
                    term.IndexOf(offset), known.Values[offset], fitted[offset], residuals[offset]);
            }
        }

        return table.Rows.Count > 0 ? table : null;
    }
}
