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
}
