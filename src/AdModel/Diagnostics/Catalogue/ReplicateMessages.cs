using static AdModel.Diagnostics.Diagnostic;
using static AdModel.Diagnostics.Phrases;

namespace AdModel.Diagnostics;

/// <summary>
/// What there is to say about many fits: bootstraps, jitter, peels, scenarios, simulations, projections.
/// </summary>
internal static class ReplicateMessages
{
    public static Diagnostic NeedsObservations(string command) => Error(
        "needs-observations", default,
        $"{command} makes new data from the model's ~ statements, and none observes data",
        "write each likelihood term as 'data ~ distribution(...)'; jitter, retro and scenarios work without");

    public static Diagnostic NeedsProjection() => Error(
        "needs-projection", default, "the model has no projected quantities",
        "declare them with projected_number or projected_vector, and compute them in PROJECTION_SECTION");

    public static Diagnostic RandomObjective() => Error(
        "random-objective", default, "a random number cannot be drawn while the objective is computed",
        "draw it in DATA_SECTION, or in PROJECTION_SECTION");

    public static Diagnostic NotInProjection(string what) => Error(
        "not-in-projection", default, $"{what} cannot be used in PROJECTION_SECTION",
        "random_normal, random_uniform, resample and their kin give each replicate its own numbers");

    public static Diagnostic NotRedrawn(IEnumerable<string> names) => Warning(
        "not-redrawn", default, $"these random effects keep their values in every data set: {List(names)}",
        "only those that are the left side of a ~ statement are redrawn");

    public static Diagnostic NothingToRedraw() => Warning(
        "not-redrawn", default, "--redraw has no effect, since the model has no random effects",
        "--random NAME makes penalised deviations into random effects");

    public static Diagnostic Circular(SourceSpan span) => Error(
        "cannot-redraw", span, "this distribution depends on its own subject, so the random effects cannot be redrawn",
        "estimate what it computes from the data as a parameter; simulate also runs without --redraw");

    public static Diagnostic UsedElsewhere(SourceSpan span, string name) => Warning(
        "data-used-elsewhere", span,
        $"only this statement sees the new data; other uses of '{name}' keep the real ones",
        "store the left side in a variable of DATA_SECTION, and use that variable throughout");

    public static Diagnostic DrawnInstead(IEnumerable<string> labels) => Warning(
        "drawn-not-resampled", default,
        $"counts and vectors are drawn from their distributions, not resampled: {List(labels)}",
        "only continuous observations have residuals that can be moved from one to another");

    public static Diagnostic UnknownLabel(string label, string? nearest, IEnumerable<string> known) => Error(
        "unknown-label", default, $"no term of the objective has the label '{label}'",
        Suggest(nearest, known.Any() ? $"the labels are {List(known)}" : "labels come from ~ statements and add_term"));

    public static Diagnostic Failed(int count, int total, string noun, IEnumerable<string> which, string first) =>
        Warning(
        "replicates-failed", default,
        $"{Show(count)} of {Count(total, noun)} failed, and are left out of the summary: {List(which, 12)}",
        $"the first: {first}");

    public static Diagnostic NotFiniteInSome(IEnumerable<string> names) => Warning(
        "derived-not-finite", default,
        $"these have no finite value in some replicates, which their summaries leave out: {List(names, 10)}",
        "the column 'missing' counts them; check the bracket of any find_root");

    public static Diagnostic InReplicate(string which, Diagnostic message) =>
        message with { Message = $"in {which}, {message.Message}" };

    public static Diagnostic BetterOptimum(double gain, int replicate) => Warning(
        "better-optimum", default, $"the fit is a local minimum: replicate {Show(replicate)} is lower by {Brief(gain)}",
        "fit again with --pin and the best.pin among the results");

    public static Diagnostic NotAYear(string name, string? nearest) => Error(
        "bad-setting", default, $"--last-year: '{name}' is not a single number of DATA_SECTION",
        Suggest(nearest, "name the int that holds the last year"));

    public static Diagnostic PeelChangesNothing(string name) => Warning(
        "peel-changes-nothing", default, $"lowering '{name}' did not change the objective, so no data were left out",
        "make the model's loops over the observations end at that year");

    public static Diagnostic NoSeries() => Warning(
        "no-series", default, "no derived vector gets shorter with the last year, so there is no Mohn's rho",
        "declare a series as, for example, sdreport_vector ssb(first_year, last_year)");

    public static Diagnostic BadScenario(SourceSpan span, string problem) => Error(
        "bad-scenario", span, problem,
        "the columns are scenario, nested_in, observations, NAME to set, 'fix NAME' and 'weight LABEL'");

    public static Diagnostic NotNested(string inner, string outer, string reason) => Warning(
        "not-nested", default, $"'{inner}' cannot be tested against '{outer}': {reason}",
        "a nested scenario has the same data and weights, and fewer parameters");

    public static Diagnostic NotComparable(IEnumerable<string> names) => Warning(
        "not-comparable", default, $"these have other data or weights than the first scenario: {List(names)}",
        "their objectives and information criteria cannot be compared with its");

    public static Diagnostic OtherInputs(string command) => Warning(
        "inputs-changed", default,
        $"an unfinished {command} in this folder had other inputs or settings, and is not used",
        "its work is deleted when this run ends");

    public static Diagnostic Lost(string noun, IEnumerable<string> numbers, IEnumerable<string> shards, string rerun) =>
        Error(
        "work-missing", default, $"some work is missing: {noun} {List(numbers, 12)}, of shard {List(shards, 12)}",
        $"run each such shard again and then merge, as in: {rerun}");

    public static Diagnostic NothingToMerge(string folder) => Error(
        "nothing-to-merge", default, $"'{folder}' holds no shards to merge",
        "give the folder that the shards had as --out");

    public static Diagnostic ChangedSinceShards() => Error(
        "inputs-changed", default, "the model or its data have changed since the shards were run",
        "put them back, or run the shards again");

    public static Diagnostic Slurm(string problem) => Error(
        "slurm", default, $"the job could not be submitted: {problem}",
        "check that sbatch works here; with another scheduler, use --shard K/N and 'admodel merge'");
}
