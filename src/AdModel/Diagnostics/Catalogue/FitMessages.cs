using static AdModel.Diagnostics.Diagnostic;
using static AdModel.Diagnostics.Phrases;

namespace AdModel.Diagnostics;

/// <summary>What there is to say about a fit as a whole.</summary>
internal static class FitMessages
{
    public static Diagnostic NoSuchModel(string path) =>
        Error(
            "no-such-file",
            default,
            $"there is no model file '{path}'",
            "give the path of a .tpl file; 'admodel new' lists examples");

    /// <param name="sources">The data and parameters behind the operands.</param>
    public static Diagnostic NotFinite(
        SourceSpan span, string what, string? operation, double[] operands, string[] sources) => Error(
        "not-finite",
        span,
        $"{what} is not finite at the start values"
            + (operation is null ? "" : $", because of {Spell(operation, operands)}")
            + (sources.Length > 0 ? $", which comes from {string.Join(" and ", sources)}" : ""),
        "check the start values, and the data that this line uses");

    public static Diagnostic Correlated(IEnumerable<(string First, string Second, double Value)> pairs) => Warning(
        "extreme-correlation",
        default,
        "the data can hardly tell some parameters apart: "
            + List(pairs.Select(pair => $"{pair.First} and {pair.Second} have a correlation of {Brief(pair.Value, 5)}"),
                3),
        "centre a covariate, estimate their sum or product, or give one of them a prior");

    public static Diagnostic NeverReached(SourceSpan span, IEnumerable<string> names) => Warning(
        "unused-parameter", span, $"the objective does not depend on {List(names)}",
        "give them a negative phase, or make the model use them");

    public static Diagnostic Stalled(double gradient, string steepest) => Warning(
        "not-converged",
        default,
        $"the fit has not converged: no step lowers the objective, though the gradient is "
            + $"{Brief(gradient)} along {steepest}",
        "look for a jump in the objective, a value() that hides a derivative, or an optimum at the edge of "
            + "where it is finite");

    public static Diagnostic OutOfEvaluations(double gradient, string steepest) => Warning(
        "not-converged",
        default,
        $"the fit has not converged: it reached its limit of steps with a gradient of "
            + $"{Brief(gradient)} along {steepest}",
        "the objective may have no minimum; if it has, raise maximum_function_evaluations or start again "
            + "from the .par file");

    public static Diagnostic NoFiniteOptimum(IEnumerable<string> names) => Warning(
        "no-finite-optimum",
        default,
        $"the fit has not converged: the objective goes on falling, ever more slowly, as these run off: {List(names)}",
        "the data do not limit them; bound them, fix them or give them a prior");

    public static Diagnostic PhaseSkipped(Diagnostic cause) => Diagnostic.Warning(
        "phase-skipped",
        cause.Span,
        $"an early phase was skipped, because {cause.Message}",
        "the last phase gives the estimates, but from a poorer start than was meant");

    public static Diagnostic CarriesState(bool isSettled) => Warning(
        "carries-state",
        default,
        "the objective depends on values left by the evaluation before; the search was repeated, and they "
            + (isSettled ? "settled" : "did not settle"),
        "look for a variable that PROCEDURE_SECTION reads, or adds to, before it sets it");

    public static Diagnostic AtBound(int count, IEnumerable<string> names) => Warning(
        "at-bound",
        default,
        $"{Count(count, "parameter")} ended on a bound: {List(names)}",
        "a parameter on a bound has no standard error, and is held fixed for those of the others");

    public static Diagnostic OnCorner(SourceSpan span) => Warning(
        "on-corner",
        span,
        "the optimum lies on a corner of the objective, where two sides of this choice are equal",
        "it is a true minimum; standard errors are those of a fit that keeps the two sides equal");

    public static Diagnostic NoCurvature(IEnumerable<string> names) => Warning(
        "singular-hessian",
        default,
        $"the Hessian is singular: the objective does not depend on {List(names)}",
        "give them a negative phase, or make the model use them");

    public static Diagnostic FlatDirection(IEnumerable<string> names, bool isSaddle) => Warning(
        isSaddle ? "indefinite-hessian" : "singular-hessian",
        default,
        isSaddle
            ? $"the Hessian is indefinite: the objective curves downwards along {List(names)}"
            : $"the Hessian is singular: the objective is flat along a combination of {List(names)}",
        isSaddle
            ? "this point is not a minimum; try other start values"
            : "the data cannot tell them apart; fix one, or give it a prior");

    public static Diagnostic DerivedNotFinite(IEnumerable<string> names) => Warning(
        "derived-not-finite",
        default,
        $"derived quantities are missing or not finite: {List(names)}",
        "check the lines that compute them");

    private static string Spell(string operation, double[] x) => operation switch
    {
        "Divide" => $"{Show(x[0])} / {Show(x[1])}",
        "Multiply" => $"{Show(x[0])} * {Show(x[1])}",
        "Select" => "a value outside the range of this distribution",
        "LogGamma" => $"gammln({Show(x[0])})",
        _ => $"{operation.ToLowerInvariant()}({List(x.Select(Show), 6)})",
    };
}
