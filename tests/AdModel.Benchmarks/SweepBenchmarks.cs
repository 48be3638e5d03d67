using BenchmarkDotNet.Attributes;

namespace AdModel.Benchmarks;

public class SweepBenchmarks
{
    private Sweeps _sweeps = null!;

    [Params("louisiana", "california", "large")]
    public string Model { get; set; } = "";

    [GlobalSetup]
    public void Record() => _sweeps = new Sweeps(Subject.Named(Model));

    [Benchmark]
    public double Value() => _sweeps.Value();

    [Benchmark]
    public double ValueAndGradient() => _sweeps.Gradient();

    /// <summary>As many points as the processor's widest vector has lanes.</summary>
    [Benchmark]
    public double ValuesAndGradientsInLanes() => _sweeps.GradientsInLanes();
}
