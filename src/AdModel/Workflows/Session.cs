using System.Diagnostics;
using AdModel.Data;
using AdModel.Diagnostics;
using AdModel.Results;
using AdModel.Tracing;

namespace AdModel.Workflows;

/// <summary>A bound model, with where it came from.</summary>
internal sealed record LoadedModel(
    BoundModel Bound, string Name, string Folder, IReadOnlyList<(string Path, string Sha256)> Inputs, double Seconds);

/// <summary>
/// One command's use of a model: its options, the model with its data read, and the time that each stage takes.
/// </summary>
internal sealed class Session
{
    private readonly OrderedDictionary<string, double> _seconds = [];
    private long _stageStart = Stopwatch.GetTimestamp();

    public Session(LoadedModel model, FitOptions options, CancellationToken cancellation, ModelFiles? files = null)
    {
        (Model, Options, Cancellation) = (model, options, cancellation);
        _seconds["parse"] = model.Seconds;
        Run = ModelRun.Start(
            model.Bound, new RunSettings(model.Name, files ?? new ModelFiles(options.WorkingFolder ?? model.Folder))
            {
                DataFile = Resolve(options.DataFile),
                PinFile = Resolve(options.PinFile),
                BinaryPinFile = Resolve(options.BinaryPinFile),
                Arguments = options.ModelArguments,
                Overrides = new Overrides(options.Set, options.Fix, options.Random),
                Weights = options.Weights,
                Layout = options.Layout,
                Seed = options.Seed,
                Lenient = options.Lenient,
                Console = options.ModelOutput,
                Errors = options.ModelErrors,
                OnWarning = options.Warn,
                Cancellation = cancellation,
            });
        Machine.Phase.Last = options.LastPhase ?? Machine.Phase.Last;
        WarnOfUnusedData();
        EndStage("data");
    }

    public LoadedModel Model { get; }

    public FitOptions Options { get; }

    public CancellationToken Cancellation { get; }

    public ModelRun Run { get; }

    public Machine Machine => Run.Machine;

    public IReadOnlyList<(string Stage, double Seconds)> Seconds =>
        [.. _seconds.Select(stage => (stage.Key, stage.Value))];

    public Provenance Provenance => new([.. Model.Inputs.Union(Machine.Settings.Files.Inputs)])
    {
        ModelFolder = Path.GetFileName(Path.GetFullPath(Model.Folder)),
        Seed = Options.Seed,
        Threads = Options.Threads,
        Settings = Options.Settings,
    };

    public ResultTable SecondsTable
    {
        get
        {
            var table = new ResultTable("stage", "seconds");
            table.Rows.AddRange(_seconds.Select(object?[] (stage) => [stage.Key, stage.Value]));
            return table;
        }
    }

    /// <summary>A new, silent session on the same files, for one thread.</summary>
    public Session Fork(Func<FitOptions, FitOptions> change) => new(
        Model,
        change(Options) with
        {
            Threads = 1,
            Progress = null,
            Warn = null,
            ModelOutput = TextWriter.Null,
            ModelErrors = TextWriter.Null
        },
        Cancellation,
        Machine.Settings.Files.Fork());

    /// <summary>A command's result, with the warnings so far.</summary>
    public CommandResult NewResult(string command)
    {
        var result = new CommandResult(command, Model.Name, Provenance);
        result.Warnings.AddRange(Machine.Warnings);
        return result;
    }

    /// <summary>Adds a file to those that the model has written.</summary>
    public void Write(OutputFile file) => file.Write(Machine.Settings.Files.OpenWrite(file.Name, append: false));

    /// <summary>Books the time since the last call under a stage's name.</summary>
    public void EndStage(string stage)
    {
        _seconds[stage] = _seconds.GetValueOrDefault(stage) + Stopwatch.GetElapsedTime(_stageStart).TotalSeconds;
        _stageStart = Stopwatch.GetTimestamp();
    }

    /// <summary>Adds a warning that is about the fit as a whole unless it has a position of its own.</summary>
    public void Warn(Diagnostic warning)
    {
        Machine.Warnings.Add(warning);
        Options.Warn?.Invoke(warning);
    }

    /// <summary>
    /// Says that the model holds something unsupported, once a run has shown that it was not reached.
    /// </summary>
    public void WarnOfUnreached()
    {
        if (Model.Bound.Refusals is [var first, ..] refusals)
        {
            Warn(NameMessages.NotReached(first, refusals.Count - 1));
        }
    }

    private void WarnOfUnusedData()
    {
        Member[] unused =
        [
            .. Model.Bound.Members.Where(member => member.Kind.IsData && !Model.Bound.UsedSlots.Contains(member.Slot)
                && (member.Kind.Role == Role.ReadData || member.Syntax.Value is not null)),
        ];
        if (unused.Length > 0)
        {
            Warn(DataMessages.NeverUsed(unused[0].Syntax.Span, unused.Select(member => member.Name)));
        }
    }

    /// <summary>
    /// A path in the options is relative to the working folder, and the model's own files to its folder.
    /// </summary>
    private string? Resolve(string? path) =>
        path is null || Options.WorkingFolder is not null || Model.Folder == "." ? path : Path.GetFullPath(path);
}
