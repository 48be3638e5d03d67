using static AdModel.Diagnostics.Phrases;

namespace AdModel.Diagnostics;

/// <summary>
/// Mistakes that show while a model runs. The interpreter gives each the position of the operation at fault.
/// </summary>
internal static class RunMessages
{
    public const string ExitCode = "model-exited";

    /// <summary>Adds the values of the loop counters to a mistake that may hold at some of them only.</summary>
    public static Diagnostic InLoops(Diagnostic mistake, IReadOnlyList<(string Name, double Value)> loops) =>
        loops.Count == 0 || mistake.Code is "unsupported" or "unknown-function" or "unknown-method" or "unknown-type"
            or "unknown-name" or "argument-count" or "assigns-to-copy" or "too-deep"
            ? mistake
            : mistake with
            {
                Message =
                $"{mistake.Message} (at {List(loops.Select(loop => $"{loop.Name} = {Show(loop.Value)}"), 8)})"
            };

    public static Diagnostic Expected(string what, string found) =>
        Error(
            "wrong-kind",
            $"expected {what}, found {found}",
            "check the declarations and the indices of the values used here");

    public static Diagnostic Cannot(string subject, string action) =>
        Error("wrong-kind", $"{subject} cannot {action}", "check the declaration of the value used here");

    public static Diagnostic WrongArgument(string function, int position, string expected, string found) => Error(
        "wrong-argument",
        $"argument {Show(position)} of '{function}' must be {expected}, but is {found}",
        "check the order of the arguments");

    public static Diagnostic NoOverload(
        string function, IEnumerable<string> given, IEnumerable<IEnumerable<string>> forms) => Error(
        "wrong-argument",
        $"'{function}' cannot take {List(given)}",
        $"it takes {string.Join(" or ", forms.Select(form => $"({List(form)})"))}");

    public static Diagnostic NoSuchOperator(string symbol, string left, string right) => Error(
        "wrong-operands",
        $"'{symbol}' cannot join {left} and {right}",
        symbol is "*" or "/"
            ? $"for element-by-element arithmetic, write .{symbol}"
            : "check the kinds of the two sides");

    public static Diagnostic NoSuchMember(string owner, string name) =>
        Error("no-such-member", $"{owner} has no '{name}' of this form", "check its spelling and its arguments");

    public static Diagnostic NotAssignable() => Error(
        "not-assignable", "the left side cannot be assigned to", "assign to a variable, an element, a row or a slice");

    public static Diagnostic NotACondition(string found) =>
        Error(
            "not-a-condition",
            $"a condition must be a number, but this is {found}",
            "test one element, or a sum or a maximum");

    public static Diagnostic NumberHasNoRanges() =>
        Error("wrong-ranges", "a number has no index ranges", "declare a vector or a matrix instead");

    public static Diagnostic WrongRangeCount(int rank, int given) => Error(
        "wrong-ranges",
        $"an array of {Count(rank, "dimension")} cannot be made from {Count(given, "number")}",
        "give a first and a last index for each dimension");

    public static Diagnostic IndexOutOfRange(int index, string array, string range) => Error(
        "index-out-of-range",
        $"index {Show(index)} is outside {array}, whose range here is {range}",
        "check the loop's limits against the array's declaration");

    public static Diagnostic TooManyIndices(string array, int allowed, int given) => Error(
        "too-many-indices",
        $"'{array}' has {Count(allowed, "dimension")}, and cannot take {Show(given)} "
            + $"{(given == 1 ? "index" : "indices")}",
        allowed == 0 ? "if this is a product, write *" : "a slice of a row is written m(i)(first, last)");

    public static Diagnostic RangesDiffer(string left, string right) => Error(
        "ranges-differ",
        $"the index ranges differ: {left} against {right}",
        "take a slice v(first, last), or renumber one with ++, -- or shift");

    public static Diagnostic RangeIsWider(string used, string wider) => Diagnostic.Warning(
        "range-wider",
        default,
        $"the index ranges differ: only {used} of {wider} is used",
        "take a slice v(first, last) to say that this is meant");

    public static Diagnostic ShapesDiffer(string left, string right) =>
        Error("shapes-differ", $"{left} does not match {right}", "check that neither side lacks an index");

    public static Diagnostic ListLength(int given, int wanted) =>
        Error(
            "list-length",
            $"the list has {Count(given, "item")}, but the array has {Show(wanted)}",
            "make the two agree");

    public static Diagnostic NotABracedList(string text) =>
        Error("wrong-kind", $"\"{text}\" is not a list of numbers in braces", "write it as \"{1, 2, 3}\"");

    public static Diagnostic NotWhole(double number, string use) =>
        Error("not-whole", $"{Show(number)} cannot be {use}", "check the data and the arithmetic behind it");

    public static Diagnostic IntegerDivisionByZero() =>
        Error("division-by-zero", "an integer is divided by zero", "check the data behind the divisor");

    public static Diagnostic NegativeWeight(double weight) =>
        Error("negative-weight", $"a weight cannot be {Show(weight)}", "use zero or more");

    public static Diagnostic NoSuchFile(string name) =>
        Error("no-such-file", $"there is no file '{name}'", "a model's files are found relative to its own folder");

    public static Diagnostic NoTextLeft(string name) =>
        Error("missing-value", $"the data file ends before '{name}'", "check that the file is read in step");

    public static Diagnostic MissingValueUsed(SourceSpan source, string problem, string use) => Diagnostic.Error(
        "missing-value",
        source,
        $"a missing value reaches {use}: {problem}",
        "supply the value, or leave it out with ~ or is_missing(); --lenient reads a .dat file as ADMB does");

    public static Diagnostic NoRoot(string function, double lower, double atLower, double upper, double atUpper) =>
        Error(
        "no-root",
        $"no root of {function} was found in the bracket: it is {Show(atLower)} at {Show(lower)} and "
            + $"{Show(atUpper)} at {Show(upper)}",
        "choose a bracket whose ends give opposite signs, with finite values between them");

    public static Diagnostic UnknownSteersRun(string use) => Error(
        "unsupported",
        $"the unknown of find_root cannot decide {use}",
        "within the function, use it in arithmetic and in simple branches only");

    public static Diagnostic Exited(int status) =>
        Error(
            ExitCode,
            $"the model stopped itself with exit({Show(status)})",
            "see what it printed, and the condition above this line");

    public static Diagnostic ArrayTooLarge(long cells, int most) =>
        Error(
            "too-large",
            $"an array of {Show(cells)} elements is over the limit of {Show(most)}",
            "check that the data file is read in step");

    public static Diagnostic GraphTooLarge(int most) =>
        Error("too-large", $"the objective takes more than {Show(most)} operations", "check that this loop ends");

    public static Diagnostic EndlessLoop(long most) =>
        Error(
            "endless-loop",
            $"the section has not ended after {Show(most)} loop turns and calls",
            "check that this loop ends");

    public static Diagnostic RecursionTooDeep(string function) =>
        Error("too-deep", $"calls of '{function}' are nested too deeply", "check that the recursion ends");

    private static Diagnostic Error(string code, string message, string help) =>
        Diagnostic.Error(code, default, message, help);
}
