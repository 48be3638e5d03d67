using System.Runtime.Intrinsics;

namespace AdModel.Autodiff;

/// <summary>
/// Runs a program at one point, or at several in the lanes of a vector. The results are the same to the last bit either
/// way, and at every vector width. An executor serves one thread.
/// </summary>
internal sealed class Executor
{
    private readonly AlignedBuffer _slots;
    private readonly int _vectorWidth;
    private double[]? _data;

    /// <param name="lanes">The points in one run: 1, 2, 4 or 8.</param>
    /// <param name="vectorWidth">
    /// The vector for a single point's exponentials and logarithms; the widest by default.
    /// </param>
    public Executor(CompiledProgram program, int lanes = 1, int? vectorWidth = null)
    {
        (Program, Lanes, _vectorWidth) = (program, lanes, vectorWidth ?? WidestLanes);
        _slots = new AlignedBuffer(checked(program.SlotCount * lanes));
        _slots.Span[..(program.InputCount * lanes)].Clear();
        for (int constant = 0; constant < program.Constants.Length; constant++)
        {
            _slots.Span.Slice((program.InputCount + constant) * lanes, lanes).Fill(program.Constants[constant]);
        }
    }

    public static int WidestLanes => Vector512.IsHardwareAccelerated ? 8 : Vector256.IsHardwareAccelerated ? 4 : 2;

    public CompiledProgram Program { get; }

    public int Lanes { get; }

    /// <summary>The fewest lanes that hold some points, or else the most that the processor has.</summary>
    public static int LanesFor(int points) =>
        Math.Min(WidestLanes, (int)System.Numerics.BitOperations.RoundUpToPowerOf2((uint)Math.Max(1, points)));

    /// <summary>Sets some inputs, from <paramref name="first"/> on. They keep their values from run to run.</summary>
    public void SetInputs(ReadOnlySpan<double> inputs, int first = 0, int lane = 0)
    {
        Span<double> slots = _slots.Span[(first * Lanes)..(Program.InputCount * Lanes)];
        for (int input = 0; input < inputs.Length; input++)
        {
            slots[(input * Lanes) + lane] = inputs[input];
        }
    }

    /// <summary>Runs the first points, as many as there are lanes, and says how many that was.</summary>
    public int Run(ReadOnlySpan<double[]> points)
    {
        for (int lane = 0; lane < Lanes; lane++)
        {
            // A spare lane repeats a point, since stale numbers in it could send a whole vector down a slow path.
            SetInputs(points[Math.Min(lane, points.Length - 1)], lane: lane);
        }

        Run();
        return Math.Min(Lanes, points.Length);
    }

    public void Run()
    {
        if (Program.Settled is { } settled && settled.Data != _data)
        {
            _data = settled.Data;
            settled.Write(_slots.Span, Lanes);
        }

        switch (Lanes, _vectorWidth)
        {
            case (1, 2): BatchKernels<OneLane>.Run<TwoLanes>(Program, _slots.Span); break;
            case (1, 4): BatchKernels<OneLane>.Run<FourLanes>(Program, _slots.Span); break;
            case (1, _): BatchKernels<OneLane>.Run<EightLanes>(Program, _slots.Span); break;
            case (2, _): BatchKernels<TwoLanes>.Run<TwoLanes>(Program, _slots.Span); break;
            case (4, _): BatchKernels<FourLanes>.Run<FourLanes>(Program, _slots.Span); break;
            default: BatchKernels<EightLanes>.Run<EightLanes>(Program, _slots.Span); break;
        }
    }

    public double Result(int number, int lane = 0) => _slots.Span[(Program.Results[number] * Lanes) + lane];

    /// <summary>Copies some results, from <paramref name="first"/> on.</summary>
    public void GetResults(Span<double> results, int first = 0, int lane = 0)
    {
        Span<double> slots = _slots.Span;
        for (int number = 0; number < results.Length; number++)
        {
            results[number] = slots[(Program.Results[first + number] * Lanes) + lane];
        }
    }

    /// <summary>Whether the graph was valid at the point just run.</summary>
    public bool GuardsHold(int lane = 0)
    {
        Span<double> slots = _slots.Span;
        foreach ((int slot, double value) in Program.Guards)
        {
            if (!slots[(slot * Lanes) + lane].Equals(value))
            {
                return false;
            }
        }

        return true;
    }
}
