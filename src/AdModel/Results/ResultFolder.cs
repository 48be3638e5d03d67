using System.Text.Json;
using AdModel.Diagnostics;

namespace AdModel.Results;

/// <summary>
/// Saves one command's results in a folder that other commands and the user share. COMMAND.json lists the files of
/// its run, which is how a later run knows what it may delete. Anything else in the way is set aside, never lost.
/// </summary>
internal sealed class ResultFolder(string folder, string command, Provenance provenance, Action<Diagnostic> warn)
{
    /// <summary>The JSON files of all commands.</summary>
    public static IReadOnlyList<string> ReservedNames { get; } =
    [
        "fit.json", "mcmc.json", "profile.json", "bootstrap.json", "jitter.json", "retro.json", "scenarios.json",
        "simulate.json", "project.json",
    ];

    private string Summary => command + ".json";

    /// <param name="writeMembers">Writes the command's own part of COMMAND.json, warnings included.</param>
    public void Save(
        IReadOnlyList<OutputFile> files, Action<Utf8JsonWriter> writeMembers, CancellationToken cancellation)
    {
        FolderUpdate.Run(folder, provenance, update =>
        {
            foreach (string other in ReservedNames.Where(name => name != Summary))
            {
                MakeRoom(update, other, files, cancellation);
            }

            ClearOwnFiles(update, files);
            if (Report.ReportPage.IsIn(folder))
            {
                update.Clear(Report.ReportPage.FileName, keep: false);
            }


            if (update.SetAsideNotice() is { } notice)
            {
                warn(notice);
            }

            long[] sizes = update.Stage(files, cancellation);
            update.Stage([new OutputFile(Summary, stream => Write(stream, files, sizes, writeMembers))], cancellation);
        });
    }

    /// <summary>The summary goes first and comes back last, so a half-changed folder never has one.</summary>
    private void ClearOwnFiles(FolderUpdate update, IReadOnlyList<OutputFile> files)
    {
        SavedRun? earlier = SavedRun.TryRead(Path.Combine(folder, Summary));
        Dictionary<string, long> owned = earlier?.Files ?? [];
        update.Clear(Summary, keep: earlier is null);
        foreach (string name in files.Select(file => file.Name).Union(owned.Keys))
        {
            var found = new FileInfo(Path.Combine(folder, name));
            bool ours = owned.TryGetValue(name, out long size);
            bool isInput = update.IsInput(name);
            if (isInput && !ours)
            {
                throw new ModelException(CommandMessages.WouldReplaceInput(Path.Combine(folder, name)));
            }

            // A restart from the last .par keeps that file; so does a result that has been edited since.
            if (!isInput || files.Any(file => file.Name == name))
            {
                update.Clear(name, keep: isInput || !ours || (found.Exists && found.Length != size));
            }
        }
    }

    /// <summary>
    /// Another command's results are set aside if they are of other inputs. If they are current, a file of theirs that
    /// has the name of one of ours, as replicates.csv may, takes their command's name as a prefix.
    /// </summary>
    private void MakeRoom(
        FolderUpdate update, string summary, IReadOnlyList<OutputFile> files, CancellationToken cancellation)
    {
        if (SavedRun.TryRead(Path.Combine(folder, summary)) is not { } run)
        {
            return;
        }

        if (!run.Matches(provenance))
        {
            foreach (string name in run.Files.Keys.Prepend(summary).Where(name => !update.IsInput(name)))
            {
                update.Clear(name, keep: true);
            }
        }
        else if (files.FirstOrDefault(
            file => run.Files.ContainsKey(file.Name) && File.Exists(Path.Combine(folder, file.Name))) is { } shared)
        {
            string renamed = $"{Path.GetFileNameWithoutExtension(summary)}-{shared.Name}";
            string text = File.ReadAllText(Path.Combine(folder, summary))
                .Replace($"\"name\": \"{shared.Name}\"", $"\"name\": \"{renamed}\"", StringComparison.Ordinal);
            update.Clear(summary, keep: false);
            update.Clear(shared.Name, keep: false);
            update.Clear(renamed, keep: true);
            update.Stage(
                [new OutputFile(renamed, Copy), OutputFile.Text(summary, output => output.Write(text))], cancellation);

            void Copy(Stream stream)
            {
                using FileStream earlier = File.OpenRead(Path.Combine(folder, shared.Name));
                earlier.CopyTo(stream);
            }
        }
    }

    private void Write(Stream stream, IReadOnlyList<OutputFile> files, long[] sizes, Action<Utf8JsonWriter> members)
    {
        using (Utf8JsonWriter json = ResultJson.Open(stream))
        {
            json.WriteStartObject();
            json.WriteNumber("format", ResultJson.Format);
            members(json);
            json.WriteProvenance(provenance);
            json.WriteObjects("files", files.Zip(sizes), file =>
            {
                json.WriteString("name", file.First.Name);
                json.WriteNumber("bytes", file.Second);
            });
            json.WriteEndObject();
        }

        stream.Write("\n"u8);
    }
}
