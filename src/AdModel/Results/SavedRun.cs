using System.Text.Json;

namespace AdModel.Results;

/// <summary>What a COMMAND.json on disk says about the run that wrote it.</summary>
/// <param name="Files">The size of each file that the run wrote beside it, by name.</param>
internal sealed record SavedRun(Dictionary<string, long> Files, HashSet<string> InputHashes, List<string> Settings)
{
    /// <summary>Null if the file is absent or is not one of ours.</summary>
    public static SavedRun? TryRead(string path)
    {
        if (!File.Exists(path))
        {
            return null;
        }

        try
        {
            using JsonDocument document = JsonDocument.Parse(File.ReadAllBytes(path));
            JsonElement provenance = document.RootElement.GetProperty("provenance");
            var run = new SavedRun(
                [],
                [.. provenance.GetProperty("inputs").EnumerateArray().Select(input => Text(input, "sha256"))],
                [.. provenance.GetProperty("settings").EnumerateArray().Select(setting => setting.ToString())]);
            foreach (JsonElement file in document.RootElement.GetProperty("files").EnumerateArray())
            {
                if (ModelOutputs.IsInside(Text(file, "name")))
                {
                    run.Files[Text(file, "name")] = file.GetProperty("bytes").GetInt64();
                }
            }

            return run;
        }
        catch (Exception failure)
            when (failure is JsonException or KeyNotFoundException or InvalidOperationException or FormatException)
        {
            return null;
        }
    }

    /// <summary>Whether it had the same settings and files. One of the two runs may have read more files.</summary>
    public bool Matches(Provenance provenance)
    {
        HashSet<string> hashes = [.. provenance.Inputs.Select(input => input.Sha256)];
        return Settings.SequenceEqual(provenance.Settings)
            && (hashes.IsSubsetOf(InputHashes) || hashes.IsSupersetOf(InputHashes));
    }

    private static string Text(JsonElement element, string name) => element.GetProperty(name).ToString();
}
