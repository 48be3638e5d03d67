using System.CommandLine;
using System.Text;
using AdModel.Cli.Commands;
using AdModel.Data;
using AdModel.Diagnostics;
using AdModel.Results;
using AdModel.Workflows;

namespace AdModel.Cli.Dividing;

/// <summary>Runs a command's pieces here, as one shard, or as a Slurm array; then puts them together.</summary>
internal sealed class DividedCommand : ResultCommand
{
    private readonly Option<string> _shard =
        ModelOptions.Text("--shard", "K/N", "Do one share of the work, for 'admodel merge'");
    private readonly Option<string[]> _sbatch =
        ModelOptions.List("--sbatch", "OPTION", "An option for sbatch, as --sbatch=--time=60");
    private readonly Option<bool> _merge = new(WorkPlan.MergeFlag) { Hidden = true };
    private readonly Func<ParseResult, bool> _slurm;
    private readonly Func<ParseResult, int> _tasks;

    public DividedCommand(Terminal terminal, string name, string description)
        : base(terminal, name, description)
    {
        _slurm = Flag("--slurm", "Run the work as a Slurm job array, and wait for it");
        _tasks = Count("--tasks", "The most tasks in that array", 10);
        Array.ForEach<Option>([_sbatch, _shard, _merge], Add);
    }

    /// <summary>True for work that an interrupt ends early with a result, and that is not resumed.</summary>
    public bool KeepsPartialWork { get; set; }

    /// <param name="plan">Reads the command's own options, and gives what prepares its work.</param>
    public DividedCommand Does(Func<ParseResult, Func<Session, IDividedWork>> plan)
    {
        SetAction(parsed => (int)Run(parsed, plan(parsed)));
        return this;
    }

    private static string Fingerprint(IDividedWork work)
    {
        Provenance provenance = work.Session.Provenance;
        string[] parts =
        [
            Provenance.Version, work.Identity, Phrases.Show(provenance.Seed), Phrases.Show(work.Session.Options.Phase),
            .. provenance.Settings, .. provenance.Inputs.Select(input => input.Sha256),
        ];
        return Sha256.Hex(Encoding.UTF8.GetBytes(string.Join('\n', parts)))[..16];
    }

    private ExitStatus Run(ParseResult parsed, Func<Session, IDividedWork> prepare)
    {
        (string folder, Shard? shard) =
            (Folder(parsed), parsed.GetValue(_shard) is string text ? Shard.Parse(text) : null);
        if (shard is not null && _slurm(parsed))
        {
            throw new ModelException(CommandMessages.BadArguments("--shard and --slurm cannot go together", Name));
        }

        using var stop = new CancellationTokenSource();
        using CancellationTokenRegistration link = Terminal.Interrupt.Register(stop.Cancel);
        IDividedWork work = prepare(Open(parsed, stop.Token));
        if (KeepsPartialWork && shard is null && !_slurm(parsed) && !parsed.GetValue(_merge))
        {
            link.Unregister();
            return RunToTheEnd(parsed, work);
        }

        using var store = new ReplicateStore(folder, Name, Fingerprint(work));
        if (store.HasOtherWork && shard is null)
        {
            work.Session.Warn(parsed.GetValue(_merge) && !Directory.Exists(store.Folder)
                ? throw new ModelException(ReplicateMessages.ChangedSinceShards())
                : ReplicateMessages.OtherInputs(Name));
        }

        RunMissing(parsed, work, store, shard);
        return shard is null ? Merge(parsed, work, store) : ExitStatus.Done;
    }

    /// <summary>The lock keeps the process alive after an interrupt, until the draws so far are saved.</summary>
    private ExitStatus RunToTheEnd(ParseResult parsed, IDividedWork work)
    {
        lock (Terminal.Saving)
        {
            var pieces = new Replicate[work.Count];
            work.Run([.. Enumerable.Range(1, work.Count)], piece => pieces[piece.Number - 1] = piece);
            ExitStatus status = Conclude(parsed, work.Summarise(pieces), CancellationToken.None);
            return Terminal.Interrupt.IsCancellationRequested ? ExitStatus.Interrupted : status;
        }
    }

    private void RunMissing(ParseResult parsed, IDividedWork work, ReplicateStore store, Shard? shard)
    {
        int[] missing = [.. Enumerable.Range(1, work.Count).Except(store.Load().Keys)
            .Where(number => shard?.Holds(number) != false)];
        if (shard is not null || _slurm(parsed))
        {
            var plan = WorkPlan.Of(Terminal.Arguments, shard?.Count ?? Math.Min(_tasks(parsed), work.Count));
            plan.Save(store.Folder);
            if (shard is null && missing.Length > 0)
            {
                new SlurmArray(Terminal, plan, store.Folder)
                    .Run(plan.ShardsOf(missing), parsed.GetValue(_sbatch) ?? []);
            }
        }

        if (!_slurm(parsed) && !parsed.GetValue(_merge) && missing.Length > 0)
        {
            if (shard is null && missing.Length < work.Count && !ModelOptions.Quiet(parsed))
            {
                Terminal.Say($"Resuming, with {Phrases.Count(work.Count - missing.Length, work.Noun)} already done.");
            }

            work.Run(missing, piece =>
            {
                // A chain that an interrupt has cut short must not be taken for a finished one.
                Terminal.Interrupt.ThrowIfCancellationRequested();
                store.Add(piece);
            });
        }
    }

    private ExitStatus Merge(ParseResult parsed, IDividedWork work, ReplicateStore store)
    {
        Dictionary<int, Replicate> pieces = store.Load();
        if (Enumerable.Range(1, work.Count).Except(pieces.Keys).ToArray() is [_, ..] lost)
        {
            var plan = WorkPlan.Read(store.Folder);
            throw new ModelException(ReplicateMessages.Lost(
                work.Noun, lost.Select(number => Phrases.Show(number)),
                    plan.ShardsOf(lost).Select(shard => shard.ToString()),
                plan.CommandFor(plan.ShardsOf(lost)[0])));
        }

        CommandResult result = work.Summarise([.. Enumerable.Range(1, work.Count).Select(number => pieces[number])]);
        ExitStatus status = Conclude(parsed, result, Terminal.Interrupt);
        store.Discard();
        return status;
    }
}
