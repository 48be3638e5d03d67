using static AdModel.Diagnostics.Diagnostic;
using static AdModel.Diagnostics.Phrases;

namespace AdModel.Diagnostics;

/// <summary>What can go wrong with random effects.</summary>
internal static class RandomEffectMessages
{
    private const string Inner = "inner-problem";

    public static Diagnostic NoCurvature(SourceSpan span, IEnumerable<string> names) => Error(
        Inner,
        span,
        $"the random effects have no single mode: the objective does not curve upwards in {List(names)}",
        "check that every random effect has a density, and that no standard deviation starts at zero");

    public static Diagnostic NoConvergence(SourceSpan span, IEnumerable<string> names) => Error(
        Inner,
        span,
        $"the search for the mode of the random effects did not end: {List(names)} kept moving",
        "check that every random effect has a density, and that the objective is smooth in them");

    public static Diagnostic NotFinite(SourceSpan span, IEnumerable<string> names) => Error(
        Inner,
        span,
        $"the objective or its derivative is not finite in the random effects {List(names)}",
        "bound the parameters that they depend on");

    public static Diagnostic OnBound(IEnumerable<string> names) => Warning(
        "random-effect-at-bound",
        default,
        $"the mode of {List(names)} is on a bound, where the Laplace approximation is poor",
        "widen the bounds, or transform an unbounded random effect");

    public static Diagnostic SumToZeroDropped(SourceSpan span, string name) => Warning(
        "random-deviations",
        span,
        $"as a random effect, '{name}' is not made to sum to zero",
        "its density centres it; with the constraint as well, its variance would be driven to zero");

    public static Diagnostic NeverEstimated(SourceSpan span, string name) => Error(
        "cannot-override",
        span,
        $"--random cannot integrate out '{name}', whose phase is negative",
        "give it a phase in which it is estimated");

    public static Diagnostic TooFewWeights(int count) => Error(
        "multinomial-weights",
        default,
        $"there are more separable calls than the {Count(count, "weight")} given",
        "give set_multinomial_weights one weight for each call");

    public static Diagnostic NoOneWeight(SourceSpan span, string label) => Error(
        "multinomial-weights",
        span,
        $"{label} does not have one positive weight",
        "with set_multinomial_weights, pass each random effect to one SEPARABLE_FUNCTION call, whose "
            + "weight is above zero");

    public static Diagnostic PriorNotSet(SourceSpan span, string name, int size) => Error(
        "prior-not-set",
        span,
        $"'{name}' has not been given a {Show(size)} by {Show(size)} matrix",
        $"assign it in a FUNCTION named evaluate_{name}");
}
