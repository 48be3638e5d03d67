using static AdModel.Diagnostics.Diagnostic;

namespace AdModel.Diagnostics;

/// <summary>Mistakes on the command line, and trouble with saving results.</summary>
internal static class CommandMessages
{
    public static Diagnostic CannotWrite(string folder, string reason) => Error(
        "cannot-write", default, $"cannot write to '{folder}': {reason.TrimEnd('.')}",
        "Check the permissions and the free space, and close any program that has a file there open.");

    public static Diagnostic WouldReplaceInput(string path) => Error(
        "would-replace-input", default, $"'{path}' is an input of this run, and a result would replace it",
        "Choose another folder with --out, or rename the input.");

    public static Diagnostic FileRenamed(string asked, string used) => Warning(
        "file-renamed", default, $"the model's file {DataMessages.Quote(asked)} is saved as '{used}'",
        "A model's files stay inside the output folder and cannot take the name of another result.");

    public static Diagnostic FilesSetAside(IReadOnlyList<string> names, string folder) => Warning(
        "files-set-aside", default, $"moved {string.Join(", ", names)} to '{folder}'",
        "Results of other inputs, and files that new results would replace, are kept there until you delete them.");

    public static Diagnostic BadArguments(string reason, string? command) => Error(
        "arguments", default, char.ToLowerInvariant(reason[0]) + reason[1..].TrimEnd('.'), UsageHint(command));

    public static Diagnostic UnknownArgument(string argument, string? command) => Error(
        "arguments", default,
        $"unknown {(argument.StartsWith('-') ? "option" : command is null ? "command" : "argument")} '{argument}'",
        argument is ['-', not '-', ..]
            ? "ADMB's flags go to the launcher that 'admodel build' writes. A template's own flags go after --."
            : UsageHint(command));

    public static Diagnostic BadValue(string option, string value, string expected) => Error(
        "arguments", default, $"{option} needs {expected}, not '{value}'",
        "Correct the value, or leave the option out.");

    public static Diagnostic Repeated(string option) => Error(
        "arguments", default, $"{option} is given twice", "Keep one of them.");

    public static Diagnostic FlagNeedsValue(string flag) => Error(
        "arguments", default, $"{flag} needs a value after it", "Run the launcher with -help to see its flags.");

    public static Diagnostic FlagRefused(string flag, string reason) => Error(
        "flag-refused", default, $"ADMB's flag {flag} is refused: {reason}",
        "Run the launcher with -help to see the flags it takes.");

    public static Diagnostic FlagIgnored(string flag, string reason) => Warning(
        "flag-ignored", default, $"ADMB's flag {flag} has no effect: {reason}", "Leave it out to end this warning.");

    public static Diagnostic FlagNeverAsked(string flag) => Warning(
        "flag-unused", default, $"the template never asked for the flag {flag}, so it had no effect",
        "Check its spelling against the template's calls of option_match.");

    public static Diagnostic NoSuchBundledModel(string name, IEnumerable<string> names) => Error(
        "unknown-model", default, $"no bundled model is named '{name}'", $"Choose from {string.Join(", ", names)}.");

    public static Diagnostic AlreadyExists(string path) => Error(
        "already-exists", default, $"'{path}' exists already, so nothing was written",
        "Move it away, or use another folder.");

    public static Diagnostic NoResults(string folder) => Error(
        "no-results", default, $"'{folder}' holds no results", "Give the folder that 'admodel fit' wrote.");

    public static Diagnostic NewerFormat(string path) => Error(
        "newer-format", default, $"'{path}' was written by a later version of admodel", "Use that version.");

    public static Diagnostic FileSystem(string reason) => Error(
        "file-system", default, reason.TrimEnd('.'), "Check the path, its permissions and the free space.");

    public static Diagnostic OutOfMemory() => Error(
        "out-of-memory", default, "there is not enough memory for this model",
        "Run 'admodel check' and look for a dimension that was read out of step.");

    public static Diagnostic InternalFault(string detail) => Error(
        "internal", default, $"admodel itself has failed: {detail}",
        "This is not your mistake. Please report it, with the model and what a run with ADMODEL_TRACE=1 prints.");

    private static string UsageHint(string? command) => command is null
        ? "Run 'admodel --help' to see the commands."
        : $"Run 'admodel {command} --help' to see what it takes.";
}
