using static AdModel.Diagnostics.Diagnostic;
using static AdModel.Diagnostics.Phrases;

namespace AdModel.Diagnostics;

/// <summary>Mistakes in bounds, start values and the settings that override them.</summary>
internal static class ParameterMessages
{
    public static Diagnostic BoundsReversed(string name, double lower, double upper) =>
        Error(
            "bounds-reversed",
            default,
            $"the bounds of {name} are {Range(lower, upper)}",
            "give the lower bound first");

    public static Diagnostic StartOutsideBounds(string name, double start, double lower, double upper) => Error(
        "start-outside-bounds",
        default,
        $"{name} = {Show(start)} is outside its bounds {Range(lower, upper)}",
        "change the value or the bounds");

    public static Diagnostic StartMoved(
        SourceSpan span, string name, double start, double lower, double upper, double moved) => Warning(
        "start-moved",
        span,
        $"{name} = {Show(start)} is outside its bounds {Range(lower, upper)}, and starts at {Show(moved)} instead",
        "change the value or the bounds");

    public static Diagnostic InitialValueIgnored(
        string name, double wanted, double lower, double upper, double midpoint) => Warning(
        "initial-value-ignored",
        default,
        $"the initial value {Show(wanted)} of {name} is not inside its bounds {Range(lower, upper)}; as in ADMB, "
            + $"{Show(midpoint)} takes its place",
        "give a value strictly inside the bounds");

    public static Diagnostic StartMissing(SourceSpan span, string name, string file) => Error(
        "start-missing",
        span,
        $"{file} has no start value for {name}",
        "it must hold every parameter, estimated or not, in the order declared");

    public static Diagnostic StartFileTooLong(string file) =>
        Warning(
            "unread-values",
            default,
            $"{file} has more values than the model has parameters",
            "check that it belongs to this model");

    public static Diagnostic PhaseChangedDuringFit() =>
        Error(
            "unsupported",
            default,
            "a phase cannot be changed once the fit has begun",
            "do it in PRELIMINARY_CALCS_SECTION");

    public static Diagnostic UnknownOverride(string option, string name, string? nearest) =>
        Error(
            "unknown-setting",
            default,
            $"{option}: the model declares no '{name}'",
            Suggest(nearest, "'admodel check' lists the names"));

    public static Diagnostic CannotOverride(SourceSpan span, string option, string name) => Error(
        "cannot-override",
        span,
        $"{option} cannot change '{name}'",
        option == "--fix"
            ? "--fix takes an estimated parameter"
            : "--set takes a parameter, data read from the .dat file, or a declaration with a value");

    public static Diagnostic BadElement(string option, string key) =>
        Error(
            "bad-setting",
            default,
            $"{option}: '{key}' is not a name or an element",
            "write NAME, NAME[1981] or NAME[1981,3]");

    public static Diagnostic NoSuchElement(string option, string element, string variable) =>
        Error("bad-setting", default, $"{option}: there is no element {element}", $"the variable is {variable}");

    public static Diagnostic BadOverrideValue(string option, string name, string text, bool whole) => Error(
        "bad-setting",
        default,
        $"{option}: '{name}' needs {(whole ? "a whole number" : "a number")}, not '{text}'",
        "write a number with a decimal point, such as 0.8");

    private static string Range(double lower, double upper) => $"[{Show(lower)}, {Show(upper)}]";
}
