namespace AdModel.Tracing.Library;

/// <summary>One meaning of a built-in name.</summary>
/// <param name="Applies">Tells apart meanings that take the same number of arguments; null accepts any.</param>
internal sealed record Overload(int Fewest, int Most, Builtin Run, Func<Value, bool>? Applies = null);

/// <summary>Every name that a model can use without declaring it. Each topic adds its own.</summary>
internal sealed class BuiltinTable
{
    public const int Any = int.MaxValue;

    private BuiltinTable()
    {
        CoreTypes.AddTo(this);
        ArrayMethods.AddTo(this);
        PhaseQueries.AddTo(this);
        TableFunctions.AddTo(this);
        RootFinder.AddTo(this);
        ElementaryFunctions.AddTo(this);
        Reductions.AddTo(this);
        Shapes.AddTo(this);
        LinearAlgebra.AddTo(this);
        CubicSpline.AddTo(this);
        Romberg.AddTo(this);
        CumulativeFunctions.AddTo(this);
        AdmbDensities.AddTo(this);
        Compositions.AddTo(this);
        RandomNumbers.AddTo(this);
        ChanceFunctions.AddTo(this);
        PlotFunctions.AddTo(this);
        UnivariateDistribution.AddTo(this);
        VectorDistribution.AddTo(this);
        Processes.AddTo(this);
        SparseMatrixValue.AddTo(this);
        TextFunctions.AddTo(this);
        TextList.AddTo(this);
        OutputFunctions.AddTo(this);
        InputFunctions.AddTo(this);
        ProcessFunctions.AddTo(this);
    }

    public static BuiltinTable Shared { get; } = new();

    public Dictionary<string, List<Overload>> Functions { get; } = [];

    public Dictionary<string, List<Overload>> Methods { get; } = [];

    public Dictionary<string, Func<Machine, Value>> Variables { get; } = [];

    public Dictionary<string, ModelType> Types { get; } = [];

    /// <summary>The right-hand sides of <c>~</c>.</summary>
    public Dictionary<string, List<Distribution>> Distributions { get; } = [];

    /// <summary>Names that are known and never run, each with the help to give.</summary>
    public Dictionary<string, string> Refused { get; } = [];

    /// <summary>Adds a function under each of the space-separated <paramref name="names"/>.</summary>
    public void Function(string names, int count, Builtin run) => Function(names, count, count, run);

    public void Function(string names, int fewest, int most, Builtin run) =>
        Add(Functions, names, new Overload(fewest, most, run));

    /// <summary>
    /// Adds a method for the targets that <paramref name="applies"/> accepts. Counts leave out the target.
    /// </summary>
    public void Method(string names, Func<Value, bool> applies, int fewest, int most, Builtin run) =>
        Add(Methods, names, new Overload(fewest + 1, most == Any ? Any : most + 1, run, applies));

    /// <summary>
    /// Adds a variable. It can be assigned to if <paramref name="read"/> gives a lasting place or object.
    /// </summary>
    public void Variable(string names, Func<Machine, Value> read) => AddEach(Variables, names, read);

    public void Constant(string names, Value value) => Variable(names, _ => value);

    public void Type(string names, ModelType type) => AddEach(Types, names, type);

    public void Distribution(string name, Distribution form) => Add(Distributions, name, form);

    public void Refuse(string names, string help) => AddEach(Refused, names, help);

    private static void AddEach<T>(Dictionary<string, T> table, string names, T entry)
    {
        foreach (string name in names.Split(' '))
        {
            table.Add(name, entry);
        }
    }

    private static void Add<T>(Dictionary<string, List<T>> table, string names, T overload)
    {
        foreach (string name in names.Split(' '))
        {
            table.TryAdd(name, []);
            table[name].Add(overload);
        }
    }
}
