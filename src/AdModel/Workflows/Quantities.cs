using AdModel.Autodiff;
using AdModel.Randomness;
using AdModel.Tracing;

namespace AdModel.Workflows;

/// <summary>
/// The parameters, derived quantities and projections of a model at many points. They are recorded once and run in
/// lanes; where that graph's guards fail, the model itself is run.
/// </summary>
internal sealed class Quantities
{
    private readonly ModelRun _run;
    private readonly TraceOptions _options;
    private readonly CompiledProgram _program;
    private readonly Dictionary<(int Thread, int Lanes), Executor> _executors = [];

    /// <param name="at">Inputs at which the model runs.</param>
    public Quantities(ModelRun run, double[] at, TraceOptions options, bool projects = true)
    {
        (_run, _options) = (run, options with { ListsQuantities = true });
        Projects = projects && run.Machine.Parameters.Projected.Count > 0;
        Recording = run.Record(at, OptionsFor(0));
        _program = new CompiledProgram(Recording.Graph, Recording.Outputs);
        Cells =
        [
            .. run.Active.DeclarationOrder.Select(position => run.Active.Cells[position]),
            .. run.DerivedCells(),
            .. Projects ? run.ProjectedCells() : [],
        ];
    }

    /// <summary>The parameters in declaration order, the derived quantities, and then the projected ones.</summary>
    public IReadOnlyList<NamedCell> Cells { get; }

    public bool Projects { get; }

    public Recording Recording { get; }

    public double[] At(double[] point, int number) => At([point], _ => number)[0];

    /// <param name="numberOf">The number of each point's replicate, which picks its random numbers.</param>
    public double[][] At(IReadOnlyList<double[]> points, Func<int, int> numberOf)
    {
        (Executor executor, double[][] values) = (ExecutorFor(points.Count), new double[points.Count][]);
        for (int first = 0; first < points.Count; first += executor.Lanes)
        {
            int[] batch = [.. Enumerable.Range(first, Math.Min(executor.Lanes, points.Count - first))];
            executor.Run([.. batch.Select(at => WithChance(points[at], numberOf(at)))]);
            foreach ((int lane, int at) in batch.Index())
            {
                executor.GetResults(values[at] = new double[Cells.Count], lane: lane);
                if (!executor.GuardsHold(lane))
                {
                    RunAlone(points[at], numberOf(at), values[at]);
                }
            }
        }

        return values;
    }

    /// <summary>A recording that is right at a point.</summary>
    public Recording RecordingAt(double[] point)
    {
        Executor executor = ExecutorFor(1);
        executor.Run([WithChance(point, 0)]);
        return executor.GuardsHold() ? Recording : _run.Record(point, OptionsFor(0));
    }

    private Executor ExecutorFor(int points)
    {
        (int Thread, int Lanes) key = (Environment.CurrentManagedThreadId, Executor.LanesFor(points));
        lock (_executors)
        {
            return _executors[key] = _executors.GetValueOrDefault(key) ?? new Executor(_program, key.Lanes);
        }
    }

    private RandomStream ChanceOf(int number) => new(_run.Machine.Settings.Seed, RandomUse.Projection, number);

    private TraceOptions OptionsFor(int number) => _options with { Projection = Projects ? ChanceOf(number) : null };

    private double[] WithChance(double[] point, int number) =>
        _program.InputCount > point.Length && ChanceOf(number) is var random
            ? [.. point, .. Enumerable.Range(0, _program.InputCount - point.Length).Select(_ => random.Uniform())]
            : point;

    /// <summary>Where the model cannot run, as when a root is lost, only the parameters keep their values.</summary>
    private void RunAlone(double[] point, int number, double[] values)
    {
        try
        {
            Array.ConvertAll(_run.Preview(point, OptionsFor(number)).Outputs, output => output.Value).CopyTo(values, 0);
        }
        catch (ModelException mistake) when (!_run.IsWrongEverywhere(mistake.Diagnostics[0]))
        {
            values.AsSpan(_run.Active.Cells.Count).Fill(double.NaN);
        }
    }
}
