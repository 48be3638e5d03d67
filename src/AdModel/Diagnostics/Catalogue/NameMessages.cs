using static AdModel.Diagnostics.Diagnostic;
using static AdModel.Diagnostics.Phrases;

namespace AdModel.Diagnostics;

/// <summary>Mistakes that show when a model's names are resolved, before any data are read.</summary>
internal static class NameMessages
{
    private const string WriteAsFunction = "write it as a FUNCTION on numbers and arrays";

    public static Diagnostic UnknownName(SourceSpan span, string name, string? nearest) =>
        Error("unknown-name", span, $"'{name}' is not declared", Suggest(nearest, "declare it before it is used"));

    public static Diagnostic UnknownFunction(SourceSpan span, string name, string? nearest) => Error(
        "unknown-function",
        span,
        $"there is no function or array named '{name}'",
        Suggest(nearest, "declare it, or define it as a FUNCTION"));

    public static Diagnostic UnknownMethod(SourceSpan span, string name, string? nearest) =>
        Error(
            "unknown-method",
            span,
            $"the method or field '{name}' is not supported",
            Suggest(nearest, WriteAsFunction));

    public static Diagnostic UnknownType(SourceSpan span, string name, string? nearest) => Error(
        "unknown-type",
        span,
        $"the type '{name}' is not supported",
        Suggest(nearest, "use int, number, vector, matrix or one of ADMB's types"));

    public static Diagnostic UnknownDistribution(
        SourceSpan span, string name, string? nearest, IEnumerable<string> known) => Error(
        "unknown-distribution",
        span,
        $"there is no distribution named '{name}'",
        Suggest(nearest, $"use one of {List(known)}"));

    public static Diagnostic DistributionForm(SourceSpan span, string name, IEnumerable<string> parameters) => Error(
        "argument-count", span, $"'{name}' has the wrong number of parameters", $"write {name}({List(parameters)})");

    public static Diagnostic UnknownKeyword(
        SourceSpan span, string keyword, bool inData, bool belongsElsewhere, string? nearest)
    {
        (string here, string there) = inData
            ? ("DATA_SECTION", "PARAMETER_SECTION")
            : ("PARAMETER_SECTION", "DATA_SECTION");
        return Error(
            "unknown-declaration",
            span,
            $"'{keyword}' is not a supported declaration in {here}",
            belongsElsewhere ? $"move it to {there}" : Suggest(nearest, "start a line of code with !!"));
    }

    public static Diagnostic DeclarationForm(SourceSpan span, string keyword, string form) => Error(
        "declaration-form",
        span,
        $"this is not the form of a declaration of kind '{keyword}'",
        $"write {keyword} {form}");

    public static Diagnostic DeclaredTwice(SourceSpan span, string name, SourceSpan earlier) =>
        Error("declared-twice", span, $"'{name}' is already declared, at {earlier}", "give one of them another name");

    public static Diagnostic UsedBeforeRead(SourceSpan span, string name) =>
        Error("used-before-read", span, $"'{name}' is used before it is read", "declare it above this line");

    public static Diagnostic NotAParameter(SourceSpan span, string name, string? nearest) => Error(
        "not-a-parameter",
        span,
        $"'{name}' is not an estimated parameter",
        Suggest(nearest, "INITIALIZATION_SECTION gives start values to the init_ declarations of PARAMETER_SECTION"));

    public static Diagnostic ObjectiveCount(SourceSpan span, int count) => Error(
        "objective-count",
        span,
        count == 0 ? "the model has no objective" : "the model has a second objective",
        "PARAMETER_SECTION needs exactly one line such as 'objective_function_value nll'");

    public static Diagnostic ArgumentCount(SourceSpan span, string name, int given, int fewest, int most) => Error(
        "argument-count",
        span,
        $"'{name}' cannot take {Count(given, "argument")}",
        fewest == most ? $"it takes {Show(fewest)}"
            : most > 99 ? $"it takes at least {Show(fewest)}"
            : $"its forms take from {Show(fewest)} to {Show(most)}");

    public static Diagnostic NotAFunction(SourceSpan span, string name) =>
        Error(
            "not-a-function",
            span,
            $"'{name}' is not a function",
            "leave out the parentheses, or put an index in them");

    public static Diagnostic AssignsToCopy(SourceSpan span, string function) => Error(
        "assigns-to-copy",
        span,
        $"'{function}' gives a copy, so this assignment would be lost",
        "assign to the variable itself; for a column of a matrix, use m.colfill(j, v)");

    public static Diagnostic JumpOutsideLoop(SourceSpan span) =>
        Error(
            "jump-outside-loop", span, "there is no loop here to leave or continue", "to leave a function, use return");

    public static Diagnostic TooDeep(SourceSpan span) =>
        Error("too-deep", span, "this expression is nested too deeply", "split it into several statements");

    public static Diagnostic Unsupported(SourceSpan span, string what) =>
        Error("unsupported", span, $"{what} is not supported", WriteAsFunction);

    public static Diagnostic Refused(SourceSpan span, string name, string help) =>
        Error("unsupported", span, $"'{name}' is not supported", help);

    public static Diagnostic UsesSkipped(SourceSpan span, string what, string name, SourceSpan definition) =>
        Error("unsupported", span, $"the {what} '{name}', defined at {definition}, is not supported", WriteAsFunction);

    public static Diagnostic DefinitionSkipped(SourceSpan span, string what, string name) =>
        Warning("definition-skipped", span, $"the {what} '{name}' is not supported, and is never run", WriteAsFunction);

    public static Diagnostic NotReached(Diagnostic first, int others) => Warning(
        "not-reached",
        first.Span,
        $"{first.Message}{(others > 0 ? $" (and {Show(others)} more like it)" : "")}; this run did not reach it",
        "'admodel check' lists all that is not supported");
}
