using System.CommandLine;
using AdModel.Diagnostics;
using AdModel.Results;

namespace AdModel.Cli.Dividing;

/// <summary>
/// Finishes each command whose shards a folder holds, by running it again with none of the work to do.
/// </summary>
internal static class MergeCommand
{
    public static Command Create(Terminal terminal)
    {
        var folders = new Argument<string[]>("DIR")
        {
            Description = "The shards' --out folder; if they had several, the results go to the first",
            Arity = ArgumentArity.OneOrMore,
        };
        var command = new Command("merge", "Put together the results of --shard runs") { folders };
        command.SetAction(
            parsed => (int)Merge(terminal, Array.ConvertAll(parsed.GetRequiredValue(folders), Path.GetFullPath)));
        return command;
    }

    private static ExitStatus Merge(Terminal terminal, string[] folders)
    {
        foreach (string other in folders.Skip(1).Where(other => other != folders[0]))
        {
            foreach (string file in Files(other, "*") is [_, ..] found ? found
                : throw new ModelException(ReplicateMessages.NothingToMerge(other)))
            {
                string copy = Path.Combine(folders[0], Path.GetRelativePath(other, file));
                Directory.CreateDirectory(Path.GetDirectoryName(copy)!);
                File.Copy(file, copy, overwrite: true);
            }
        }

        WorkPlan[] plans = [.. Files(folders[0], WorkPlan.FileName).OrderByDescending(File.GetLastWriteTimeUtc)
            .Select(file => WorkPlan.Read(Path.GetDirectoryName(file)!)).DistinctBy(plan => plan.Arguments[0])];
        return plans.Length > 0
            ? plans.Max(plan => Finish(terminal, plan, folders[0]))
            : throw new ModelException(ReplicateMessages.NothingToMerge(folders[0]));
    }

    private static string[] Files(string folder, string pattern) =>
        Path.Combine(folder, ReplicateStore.Unfinished) is var work && Directory.Exists(work)
            ? Directory.GetFiles(work, pattern, SearchOption.AllDirectories)
            : [];

    private static ExitStatus Finish(Terminal terminal, WorkPlan plan, string folder)
    {
        if (Directory.Exists(plan.WorkingFolder))
        {
            Environment.CurrentDirectory = plan.WorkingFolder;
        }

        string[] arguments = WorkPlan.Without(plan.Arguments, "--out");
        return CommandLine.Run(terminal.With([arguments[0], "--out", folder, WorkPlan.MergeFlag, .. arguments[1..]]));
    }
}
