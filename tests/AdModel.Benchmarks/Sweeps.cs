using System.Diagnostics;
using AdModel.Autodiff;
using AdModel.Tracing;

namespace AdModel.Benchmarks;

/// <summary>A model's objective, ready to be evaluated at its start values in each of the executor's ways.</summary>
internal sealed class Sweeps
{
    private readonly double[] _point;
    private readonly Executor _value;
    private readonly Executor _gradient;
    private readonly Executor _lanes;

    public Sweeps(Subject subject)
    {
        ModelRun run = subject.Open().Run;
        Recording recording = run.Record(_point = run.BeginPhase(run.Machine.Phase.Last));
        CompiledProgram program = new CompiledObjective(recording).Program;
        _value = new Executor(new CompiledProgram(recording.Graph, [recording.Objective]));
        (_gradient, _lanes) = (new Executor(program), new Executor(program, Executor.WidestLanes));
        Results = new double[1 + _point.Length];
    }

    /// <summary>The value and the gradient of the last sweep.</summary>
    public double[] Results { get; }

    /// <summary>The seconds that one call takes, in each of several turns.</summary>
    public static double[] Time(Func<double> sweep, int points = 1) => [.. Enumerable.Range(0, 6).Select(_ =>
    {
        (var clock, int calls) = (Stopwatch.StartNew(), 0);
        for (; clock.ElapsedMilliseconds < 300; calls++)
        {
            sweep();
        }

        return clock.Elapsed.TotalSeconds / calls / points;
    }).ToArray()[1..]];

    public double Value() => Run(_value, Results.AsSpan(0, 1));

    public double Gradient() => Run(_gradient, Results);

    public double GradientsInLanes() => Run(_lanes, Results);

    private double Run(Executor executor, Span<double> results)
    {
        for (int lane = 0; lane < executor.Lanes; lane++)
        {
            executor.SetInputs(_point, lane: lane);
        }

        executor.Run();
        for (int lane = 0; lane < executor.Lanes; lane++)
        {
            executor.GetResults(results, lane: lane);
        }

        return executor.GuardsHold() ? results[0] : double.NaN;
    }
}
