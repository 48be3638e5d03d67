using System.ComponentModel;
using System.Diagnostics;
using AdModel.Cli.Launching;
using AdModel.Diagnostics;
using static AdModel.Cli.Launching.LauncherScript;

namespace AdModel.Cli.Dividing;

/// <summary>
/// Submits shards as a Slurm job array and waits for it. The nodes must see this program and these folders.
/// </summary>
internal sealed class SlurmArray(Terminal terminal, WorkPlan plan, string folder)
{
    public string Script
    {
        get
        {
            bool hasThreads = WorkPlan.Without(plan.Arguments, "--threads").Length < plan.Arguments.Length;
            return FormattableString.Invariant($$"""
                #!/bin/sh
                cd {{ShellWord(plan.WorkingFolder)}} || exit 2
                exec {{Words([.. ThisProgram(), plan.Arguments[0]])}} --shard "$SLURM_ARRAY_TASK_ID/{{plan.Shards}}" \
                  {{(hasThreads ? "" : "--threads \"${SLURM_CPUS_PER_TASK:-1}\" ")}}{{Words(plan.Arguments[1..])}}

                """);
        }
    }

    /// <summary>A task that fails is no error here: its pieces are found to be missing afterwards.</summary>
    public void Run(Shard[] shards, string[] options)
    {
        File.WriteAllText(Path.Combine(folder, "job.sh"), Script);
        using Process sbatch = Start("sbatch", [
            "--wait", "--parsable", $"--job-name=admodel-{plan.Arguments[0]}", "--output=task-%a.log",
            "--array=" + string.Join(',', shards.Select(shard => shard.Number)), .. options, "job.sh"]);
        Task<string> errors = sbatch.StandardError.ReadToEndAsync();
        string job = sbatch.StandardOutput.ReadLine()?.Split(';')[0]
            ?? throw new ModelException(ReplicateMessages.Slurm(errors.Result.Trim().ReplaceLineEndings(" ")));
        terminal.Say(
            $"Waiting for Slurm job {job}, with {Phrases.Count(shards.Length, "task")}. Its logs are in {folder}.");
        lock (terminal.Saving)
        {
            while (!sbatch.WaitForExit(milliseconds: 100) && !terminal.Interrupt.IsCancellationRequested)
            {
            }

            if (terminal.Interrupt.IsCancellationRequested)
            {
                using Process scancel = Start("scancel", [job]);
                scancel.WaitForExit();
                throw new OperationCanceledException();
            }
        }
    }

    private static string Words(string[] words) => string.Join(' ', words.Select(LauncherScript.ShellWord));

    private Process Start(string program, string[] arguments)
    {
        try
        {
            return Process.Start(new ProcessStartInfo(program, arguments)
            {
                WorkingDirectory = folder,
                RedirectStandardOutput = true,
                RedirectStandardError = true,
            })!;
        }
        catch (Win32Exception)
        {
            throw new ModelException(ReplicateMessages.Slurm($"there is no program '{program}' on the PATH"));
        }
    }
}
