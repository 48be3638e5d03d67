using AdModel.Diagnostics;

namespace AdModel.Results;

/// <summary>Gives the files that a model wrote their places in the output folder.</summary>
internal static class ModelOutputs
{
    /// <summary>Our files and the model's. Where both have a name, the model's wins, as it would in ADMB.</summary>
    /// <param name="reserved">Names that the model may not use.</param>
    public static List<OutputFile> Merge(
        IEnumerable<OutputFile> ours,
        IEnumerable<(string Name, byte[] Bytes, bool Append)> written,
        IReadOnlyCollection<string> reserved,
        Action<Diagnostic> warn)
    {
        List<OutputFile> files = [];

        // Names that differ only in case are one file on Windows and macOS.
        var taken = new HashSet<string>(reserved, StringComparer.OrdinalIgnoreCase)
        {
            FolderUpdate.SupersededFolder,
            ReplicateStore.Unfinished,
        };
        foreach ((string asked, byte[] bytes, bool append) in written.OrderBy(file => !IsInside(file.Name)))
        {
            if (asked is "/dev/null" or "NUL" or "nul")
            {
                continue;
            }

            string name = Confine(asked);
            while (taken.Any(other => Collide(name, other)))
            {
                name = "model-" + name;
            }

            taken.Add(name);
            files.Add(new OutputFile(name, stream => stream.Write(bytes), append));
            if (name != asked)
            {
                warn(CommandMessages.FileRenamed(asked, name));
            }
        }

        return [.. ours.Where(file => !files.Exists(other => other.Name == file.Name)), .. files];
    }

    /// <summary>Whether a name is a plain relative path that stays within its folder on any system.</summary>
    public static bool IsInside(string name) => name.Split('/').All(part => part == Clean(part));

    private static string Confine(string name) => IsInside(name) ? name : Clean(name.Split('/', '\\')[^1]);

    private static string Clean(string part) =>
        string.Concat(part.Select(letter => letter < ' ' || "\\:*?\"<>|".Contains(letter) ? '_' : letter))
            .TrimEnd('.', ' ') is { Length: > 0 } clean ? clean : "unnamed";

    private static bool Collide(string first, string second) =>
        (first + '/').StartsWith(second + '/', StringComparison.OrdinalIgnoreCase)
        || second.StartsWith(first + '/', StringComparison.OrdinalIgnoreCase);
}
