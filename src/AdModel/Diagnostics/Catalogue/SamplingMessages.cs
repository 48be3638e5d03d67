using static AdModel.Diagnostics.Diagnostic;
using static AdModel.Diagnostics.Phrases;

namespace AdModel.Diagnostics;

/// <summary>What there is to say about posterior draws and profiles.</summary>
internal static class SamplingMessages
{
    public static Diagnostic NothingToSample() => Error(
        "nothing-to-sample", default, "the model has no parameter to sample", "give a parameter a positive phase");

    public static Diagnostic WeightedEffects() => Error(
        "unsupported", default, "random effects under set_multinomial_weights have no joint posterior to sample",
        "give each repeated block its own random effects");

    public static Diagnostic TooManyDraws(long draws, int quantities) => Error(
        "too-large", default, $"{Count(draws, "draw")} of {Show(quantities)} quantities would not fit in memory",
        "ask for fewer draws or chains, or declare fewer sdreport quantities");

    public static Diagnostic NoMode() => Warning(
        "no-mode", default, "no mode was found, so the chains began at the start values and learnt their own scales",
        "this is usual for a hierarchical model; declaring its effects as random_effects gives a better start");

    public static Diagnostic SingularMode(IEnumerable<string> names) => Warning(
        "singular-hessian", default, $"the Hessian at the mode is singular along {List(names)}",
        "without a prior or bounds on them the posterior is improper, and the chains will drift");

    public static Diagnostic Divergences(int count, int draws, IReadOnlyList<string> suspects) => Warning(
        "divergences", default,
        $"{Show(count)} of {Count(draws, "draw")} diverged, so a part of the posterior may have been missed"
        + (suspects.Count > 0 ? $"; they cluster at {List(suspects)}" : ""),
        "raise --target-acceptance towards 0.99, or give those parameters priors or another form");

    public static Diagnostic ChainsDisagree(double worst, IEnumerable<string> names) => Warning(
        "high-rhat", default, $"the chains disagree, with R-hat up to {Brief(worst, 4)}, about {List(names, 10)}",
        "run longer; if it stays above 1.01, look for several modes or an improper posterior");

    public static Diagnostic TooFewEffective(double least, int wanted, IEnumerable<string> names) => Warning(
        "low-ess", default,
        $"there are too few effective draws, down to {Brief(least)} where {Show(wanted)} are needed, of "
        + $"{List(names, 10)}",
        "raise --draws");

    public static Diagnostic TooShort() => Warning(
        "low-ess", default, "the chains are too short, or move too little, for their convergence to be judged",
        "raise --draws");

    public static Diagnostic DeepTrees(int count, int depth) => Warning(
        "tree-depth", default, $"{Count(count, "draw")} stopped at the greatest tree depth, {Show(depth)}",
        "this costs speed and not accuracy; raise --max-depth, or --warmup");

    public static Diagnostic LowEnergyFraction(double least) => Warning(
        "low-ebfmi", default, $"E-BFMI is as low as {Brief(least)}, so the chains explore the posterior's tails poorly",
        "write hierarchical effects as a standard deviation times standard normal values");

    public static Diagnostic Interrupted(int kept, int wanted) => Warning(
        "interrupted", default, $"the run was stopped with {Show(kept)} of {Count(wanted, "draw")} in each chain",
        "the results are those of the draws so far");

    public static Diagnostic NotFiniteInSome(IEnumerable<string> names) => Warning(
        "derived-not-finite", default,
        $"these have no finite value in some draws, and so no summary: {List(names, 10)}",
        "check the lines that compute them, and the bracket of any find_root");

    public static Diagnostic BadDrawFile(string name, string problem) => Error(
        "bad-draw-file", default, $"'{name}' {problem}", "make it again with -mcmc N -mcsave K");

    public static Diagnostic BadChainStart(string name, int count) => Error(
        "bad-chain-start", default, $"'{name}' must hold {Count(count, "value")} at which the objective is finite",
        "list the active parameters in the order declared");

    public static Diagnostic UnknownQuantity(string name, string? nearest) => Error(
        "unknown-quantity", default, $"'{name}' is not an estimated parameter or a derived quantity",
        Suggest(nearest, "write NAME or NAME[1981]; a derived quantity is declared with sdreport_"));

    public static Diagnostic NothingToProfile() => Error(
        "unknown-quantity", default, "the model declares no likeprof_number", "name what to profile with --of NAME");

    public static Diagnostic DoesNotVary(string name) => Warning(
        "profile-constant", default, $"{name} does not depend on the estimated parameters, so it has no profile",
        "check the line that computes it");

    public static Diagnostic OneSided(string name, bool isUpper, string reason) => Warning(
        "profile-one-sided", default, $"the interval of {name} has no {(isUpper ? "upper" : "lower")} end: {reason}",
        "the data do not rule out values on that side");

    public static Diagnostic DensityCut(string name, double end, double share) => Warning(
        "profile-one-sided", default,
        $"the .plt of {name} ends at {Brief(end, 6)}, where the likelihood is still {Brief(share, 2)} of its peak",
        "its limits depend on that end; those of 'admodel profile' do not");

    public static Diagnostic BetterOptimum(string name, double value, double gain) => Warning(
        "better-optimum", default,
        $"the fit is not the best optimum: at {name} = {Brief(value, 6)} the objective is lower by {Brief(gain)}",
        "the interval is not valid; fit again with --pin and the better.pin among the results");

    public static Diagnostic ProfileNotConverged(string name, int count) => Warning(
        "profile-not-converged", default, $"{Count(count, "point")} of the profile of {name} did not converge",
        "the interval may be too narrow; profile.csv marks the points");
}
