using AdModel.Autodiff;
using AdModel.Diagnostics;
using AdModel.Inference;
using AdModel.Results;
using AdModel.Results.Admb;
using AdModel.Tracing;

namespace AdModel.Workflows;

/// <summary><c>admodel profile</c>, and ADMB's -lprof.</summary>
internal static class ProfileWorkflow
{
    /// <summary>A density for ADMB's files is followed until it has fallen to a thousandth.</summary>
    private const double DensityRise = 7;

    /// <summary>
    /// Like ADMB's, it also ends at so many standard errors, or a low tail without end would hold all of its area.
    /// </summary>
    private const double DensityReach = 10;

    /// <summary>A fall in the objective that is beyond any doubt about convergence.</summary>
    private const double Better = 1e-3;

    /// <param name="names">What to profile; if none, each likeprof_number.</param>
    public static CommandResult Run(Session session, IReadOnlyList<string> names, double level)
    {
        var fit = BaseFit.Of(session);
        double rise = Math.Pow(Operations.Unary(Operation.NormalQuantile, (1 + level) / 2), 2) / 2;
        Profile[] profiles = Trace(
            fit, names.Count > 0 ? [.. names.SelectMany(name => Find(fit, name)).Distinct()] : Declared(fit), rise);
        CommandResult result = fit.NewResult("profile");
        var table = new ResultTable("name", "index", "estimate", "std_error", "level", "lower", "upper", "points");
        var rows = new ResultTable("name", "index", "value", "converged", "component", "objective", "rise");
        foreach (Profile profile in profiles)
        {
            Judge(fit, profile, result);
            result.Warnings.AddRange(OpenSides(profile));
            Estimate estimate = profile.Estimate;
            table.Add(
                estimate.Name, estimate.Index.ToArray(), estimate.Value, estimate.StandardError, level,
                profile.Below?.Crossing?.Value, profile.Above?.Crossing?.Value, Tabulate(fit.Run, profile, rows));
        }

        (result.Members["profiles"], result.Verdict) = (table, result.Trusted
            ? $"Profile likelihood intervals at the level {Phrases.Show(level)}."
            : "DO NOT RELY ON THESE INTERVALS: see the warnings.");
        result.Shown.Add(table.Select("name", "index", "estimate", "std_error", "lower", "upper"));
        result.Files.Add(rows.AsCsv("profile.csv"));
        return result;
    }

    public static void WriteAdmbFiles(BaseFit fit)
    {
        CommandResult notes = new("profile", "", fit.Session.Provenance);
        foreach (Profile profile in Trace(fit, Declared(fit), DensityRise, DensityReach))
        {
            Judge(fit, profile, notes);
            notes.Warnings.AddRange(
                from side in new[] { profile.Below, profile.Above }
                where side is { Crossing: null, Points: [_, ..] }
                let share = Math.Exp(profile.Centre.Objective - side.Points[^1].Objective)
                where share > 0.01
                select SamplingMessages.DensityCut(profile.Estimate.Label, side.Points[^1].Value, share));
            (Estimate estimate, double least) = (profile.Estimate, profile.Centre.Objective);
            (double, double)[] roots = [.. profile.Points.Select(point =>
                (point.Value,
                    Math.Sign(point.Value - estimate.Value) * Math.Sqrt(2 * Math.Max(0, point.Objective - least))))];
            if (roots.Length > 1)
            {
                fit.Session.Write(
                    ProfileFile.Of(estimate.Name, roots, estimate.Value, estimate.StandardError ?? double.NaN));
            }
        }

        notes.Warnings.ForEach(fit.Session.Warn);
        notes.Files.ForEach(fit.Session.Write);
    }

    private static int[] Declared(BaseFit fit) =>
        fit.Session.Model.Bound.Members.Where(member => member.Kind.Role == Role.Profiled)
            .SelectMany(member => Find(fit, member.Name)).ToArray() is [_, ..] declared
            ? declared
            : throw new ModelException(SamplingMessages.NothingToProfile());

    /// <summary>A name without an index stands for all its elements.</summary>
    private static int[] Find(BaseFit fit, string name)
    {
        name = name.Replace(" ", "", StringComparison.Ordinal);
        int[] found = [.. fit.Estimates.Index().Where(entry => entry.Item.Name == name || entry.Item.Label == name)
            .Select(entry => entry.Index)];
        return found.Length > 0 ? found : throw new ModelException(SamplingMessages.UnknownQuantity(
            name, Spelling.Nearest(
                name, fit.Estimates.SelectMany(estimate => new[] { estimate.Name, estimate.Label }))));
    }

    /// <summary>Each side of each profile is a piece of work for a thread.</summary>
    private static Profile[] Trace(BaseFit fit, int[] quantities, double rise, double reach = double.PositiveInfinity)
    {
        (var sides, int done) = (new (ProfilePoint Centre, ProfileSide? Side)[2 * quantities.Length], 0);
        Threads.Share([.. Enumerable.Range(0, sides.Length)], fit.Session.Options.Threads, () => piece =>
        {
            var quantity = new ProfiledQuantity(fit, quantities[piece / 2]);
            var search = new ProfileSearch(quantity.Solve, sides[piece].Centre = quantity.Centre(), rise);
            (double centre, double scale) = (quantity.Estimate.Value, quantity.Scale);
            sides[piece].Side = !quantity.Varies ? null
                : piece % 2 == 0 ? search.Walk(-scale, Math.Max(quantity.Limits.Lower, centre - (reach * scale)))
                : search.Walk(scale, Math.Min(quantity.Limits.Upper, centre + (reach * scale)));
            fit.Session.Options.Advance?.Invoke("profiling", Interlocked.Increment(ref done) / (double)sides.Length);
        });
        return [.. sides.Chunk(2).Zip(quantities, (pair, quantity) =>
            new Profile(fit.Estimates[quantity], pair[0].Centre, pair[0].Side, pair[1].Side))];
    }

    private static IEnumerable<Diagnostic> OpenSides(Profile profile) =>
        from side in new[] { profile.Below, profile.Above }
        where side is { Crossing: null }
        let last = Phrases.Brief((side.Points.LastOrDefault() ?? profile.Centre).Value, 6)
        select SamplingMessages.OneSided(profile.Estimate.Label, ReferenceEquals(side, profile.Above), side.End switch
        {
            ProfileEnd.Limit => $"it reaches its limit, {last}, within the level",
            ProfileEnd.Flat => $"the objective is still within the level at {last}",
            _ => $"the objective is not finite beyond {last}",
        });

    private static void Judge(BaseFit fit, Profile profile, CommandResult result)
    {
        (string name, ProfilePoint best) = (profile.Estimate.Label, profile.Points.MinBy(point => point.Objective)!);
        result.Warnings.AddRange(profile.Below is null ? [SamplingMessages.DoesNotVary(name)] : []);
        if (profile.Points.Count(point => !point.Converged) is > 0 and int unsure)
        {
            result.Distrust(SamplingMessages.ProfileNotConverged(name, unsure));
        }

        if (profile.Centre.Objective - best.Objective is > Better and var gain)
        {
            result.Distrust(SamplingMessages.BetterOptimum(name, best.Value, gain));
            result.Files.RemoveAll(file => file.Name == "better.pin");
            result.Files.Add(ParameterListing.PinFile("better.pin", fit.Run, best.Whole, best.Objective));
        }
    }

    /// <summary>The points for the JSON file. Their components go into the rows of the CSV table as well.</summary>
    private static ResultTable Tabulate(ModelRun run, Profile profile, ResultTable rows)
    {
        var points = new ResultTable("value", "objective", "rise", "converged", "components");
        Dictionary<string, double> atCentre = Components(run, profile.Centre).ToDictionary();
        foreach (ProfilePoint point in profile.Points)
        {
            var parts = new ResultTable("name", "value");
            foreach ((string label, double value) in Components(run, point))
            {
                parts.Rows.AddRange(label == "total" ? [] : [[label, value]]);
                rows.Add(
                    profile.Estimate.Name, profile.Estimate.Index.ToArray(), point.Value, point.Converged, label, value,
                    value - atCentre.GetValueOrDefault(label));
            }

            points.Add(
                point.Value, point.Objective, point.Objective - profile.Centre.Objective, point.Converged, parts);
        }

        return points;
    }

    private static (string Label, double Value)[] Components(ModelRun run, ProfilePoint point)
    {
        run.Preview(point.Whole);
        (string Label, double Value)[] parts =
            [.. run.Machine.Likelihood.Components.Select(part => (part.Label, part.Total.Value))];
        double rest = point.Objective - parts.Sum(part => part.Value);
        (string Label, double Value)[] all =
            [("total", point.Objective), .. parts,
                .. parts.Length > 0 && Math.Abs(rest) > 1e-6 ? [("other", rest)] : parts[..0]];
        return [.. all.DistinctBy(part => part.Label)];
    }

    /// <summary>The sides are null for a quantity that does not vary.</summary>
    private sealed record Profile(Estimate Estimate, ProfilePoint Centre, ProfileSide? Below, ProfileSide? Above)
    {
        public ProfilePoint[] Points { get; } =
        [
            .. new[] { Below, Above }.SelectMany(side => side?.Points.Append(side.Crossing) ?? []).Append(Centre)
                .OfType<ProfilePoint>().DistinctBy(point => point.Value).OrderBy(point => point.Value),
        ];
    }
}
