using System.Runtime.CompilerServices;
using AdModel.Autodiff;
using AdModel.Diagnostics;
using AdModel.Randomness;

namespace AdModel.Tracing;

/// <summary>
/// The state of one run of a model, and the few primitives through which all model code changes it or looks at a
/// number. The same code runs on constants, for real, and on graph nodes, to record the objective.
/// </summary>
internal sealed class Machine
{
    /// <summary>The most loop turns and calls in one pass through a section: far above real use, but finite.</summary>
    public const long MaximumSteps = 200_000_000;

    public const int MaximumNodes = 30_000_000;

    private readonly Dictionary<Type, object> _states = [];
    private readonly HashSet<(string Code, SourceSpan Span)> _warned = [];
    private long _steps;

    public Machine(BoundModel model, RunSettings settings)
    {
        (Model, Settings) = (model, settings);
        Globals = new Value[model.GlobalCount];
        Branches = new BranchMerger(this);
        Data = new DataInput(this);
        Parameters = new ParameterSet(this);
        RandomEffects = new RandomEffectTerms(this);
    }

    public BoundModel Model { get; }

    public RunSettings Settings { get; }

    public Value[] Globals { get; }

    public BranchMerger Branches { get; }

    public DataInput Data { get; }

    public ParameterSet Parameters { get; }

    public RandomEffectTerms RandomEffects { get; }

    public PhaseState Phase { get; } = new();

    public Likelihood Likelihood { get; } = new();

    public MissingData Missing { get; } = new();

    /// <summary>The command-line options that the model has looked for.</summary>
    public HashSet<string> OptionsAskedFor { get; } = [];

    public List<Library.PlotRequest> Plots { get; } = [];

    public List<Diagnostic> Warnings { get; } = [];

    /// <summary>
    /// The graph being recorded, or null while the model runs for real. A recording leaves no trace: it prints and
    /// writes nothing, and its assignments are undone.
    /// </summary>
    public Graph? Graph { get; set; }

    public bool IsRecording => Graph is not null;

    /// <summary>
    /// True while nothing may be printed or written: in a recording, or in an arm that is only tried.
    /// </summary>
    public bool IsSilent => IsRecording || Branches.IsTrying;

    /// <summary>The site, in <see cref="BoundModel.Sites"/>, of the operation under way.</summary>
    public int Site { get; private set; }

    /// <summary>How many calls of the model's functions are under way.</summary>
    public int CallDepth { get; set; }

    /// <summary>Called after each simple statement, while a fault is being hunted.</summary>
    public Action? AfterStatement { get; set; }

    /// <summary>The counters of the loops under way, outermost first.</summary>
    public List<(string Name, Value Counter)> Loops { get; } = [];

    public (string Name, double Value)[] LoopValues =>
        [.. Loops.Where(loop => loop.Counter.IsNumber).Select(loop => (loop.Name, loop.Counter.Number.Value))];

    public ITermObserver? Observer { get; set; }

    /// <summary>While PROJECTION_SECTION runs, the source of its uniform numbers.</summary>
    public Func<Scalar>? Projection { get; set; }

    /// <summary>The random numbers of the sections that run once.</summary>
    public RandomStream Chance => field ??= new RandomStream(Settings.Seed, RandomUse.Model, 0);

    /// <summary>Where messages raised now will point.</summary>
    public SourceSpan Span => Model.Sites[Site];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void MoveTo(int site)
    {
        Site = site;
        Graph?.Position = site;
    }

    /// <summary>State that a library topic keeps for the length of a run.</summary>
    public T State<T>()
        where T : class, new() =>
        (T)(_states.TryGetValue(typeof(T), out object? state) ? state : _states[typeof(T)] = new T());

    /// <summary>Assigns to a cell that model code may already hold.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Write(Scalar[] cells, int offset, Scalar number)
    {
        if (Branches.IsJournalling)
        {
            Branches.Remember(cells, offset);
        }

        cells[offset] = number;
    }

    /// <summary>
    /// Comes before any effect that <see cref="Write"/> does not cover. If both arms of a branch on a parameter are
    /// being tried, that is abandoned, and the branch is run again as a guard.
    /// </summary>
    public void RequireRealBranch()
    {
        if (Branches.IsTrying)
        {
            throw new CannotMergeException();
        }
    }

    /// <summary>Comes before a change to a handle's range or storage, and gives the handle back.</summary>
    public ArrayValue Reshape(ArrayValue handle)
    {
        if (!handle.IsTemporary)
        {
            RequireRealBranch();
        }

        return handle;
    }

    /// <summary>
    /// The value of a number that steers the run, as an index or a loop condition does. If it depends on parameters,
    /// the graph gets a guard, and is recorded again when the value changes.
    /// </summary>
    /// <param name="use">What the number is for, such as "an index".</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Fix(Scalar number, string use) => number.IsConstant ? number.Value : Guard(number, use);

    /// <summary>A number that steers the run, cut to a whole one as C does.</summary>
    public int Integer(in Value value, string use)
    {
        Scalar number = value.Number;
        double whole = number.IsConstant ? number.Value : Guard(ScalarMath.Truncate(number), use);
        return Math.Abs(whole) < int.MaxValue ? (int)whole : throw new ModelException(RunMessages.NotWhole(whole, use));
    }

    /// <summary>Reports a warning once for each place; one without a span gets the present one.</summary>
    public void Warn(Diagnostic warning)
    {
        warning = Place(warning);
        if (_warned.Add((warning.Code, warning.Span)))
        {
            Warnings.Add(warning);
            Settings.OnWarning?.Invoke(warning);
        }
    }

    public Diagnostic Place(Diagnostic diagnostic) =>
        diagnostic.Span.Source is null ? diagnostic with { Span = Span } : diagnostic;

    public void BeginSection()
    {
        _steps = 0;
        Loops.Clear();
    }

    /// <summary>Counts a loop turn or a call, so that an endless run ends and an interrupt is heard.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Step(int site)
    {
        if ((++_steps & 0xFFF) == 0)
        {
            CheckLimits(site);
        }
    }

    private void CheckLimits(int site)
    {
        Settings.Cancellation.ThrowIfCancellationRequested();
        if (_steps > MaximumSteps)
        {
            throw new ModelException(RunMessages.EndlessLoop(MaximumSteps) with { Span = Model.Sites[site] });
        }

        if (Graph?.Count > MaximumNodes)
        {
            throw new ModelException(RunMessages.GraphTooLarge(MaximumNodes) with { Span = Model.Sites[site] });
        }
    }

    private double Guard(Scalar number, string use)
    {
        if (number.IsMissing)
        {
            throw new ModelException(Missing.Reaches(number, $"{use} at {Span}"));
        }

        RequireRealBranch();
        if (Graph!.DependsOnPlaceholder(number))
        {
            throw new ModelException(RunMessages.UnknownSteersRun(use));
        }

        Graph.Guard(number);
        return number.Value;
    }
}
