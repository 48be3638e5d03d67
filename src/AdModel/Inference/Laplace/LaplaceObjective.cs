using AdModel.Autodiff;
using AdModel.Sparse;
using static System.Numerics.Tensors.TensorPrimitives;

namespace AdModel.Inference;

/// <summary>
/// The marginal objective f(θ, û) + ½ log det H − (n/2) log 2π, with its exact gradient through the sparse inverse
/// subset (Skaug and Fournier 2006; Kristensen et al. 2016). The graph's inputs are θ and then u.
/// </summary>
internal sealed class LaplaceObjective : IRecordedObjective
{
    private readonly RecentGraphs<JointGraph> _graphs;
    private readonly InnerSearch _inner;
    private readonly Bounds _fixedBounds;
    private readonly double[] _firstEffects;
    private readonly double[] _centre;
    private (double Value, double[] Effects) _best;
    private double[] _point = [];

    public LaplaceObjective(
        Recorder recorder,
        Recording first,
        double[] start,
        Bounds bounds,
        int fixedCount,
        CancellationToken cancellation)
    {
        _graphs = new(recorder, first, recording => new JointGraph(recording, fixedCount));
        _inner = new InnerSearch(_graphs, bounds[fixedCount..], cancellation);
        (_fixedBounds, _firstEffects) = (bounds[..fixedCount], start[fixedCount..]);
        _centre = [.. _firstEffects.Select((_, effect) => bounds.Clamp(fixedCount + effect, 0))];
        _best = (double.PositiveInfinity, _firstEffects);
    }

    public bool HasDifferencedHessian => true;

    public Recording Recording => _graphs.Latest.Recording;

    public InnerFailure? LastFailure { get; private set; }

    /// <summary>The factor of H at the last point.</summary>
    public SparseCholesky Factor => _graphs.Latest.Factor;

    /// <summary>The random effects whose mode at the last point is on a bound.</summary>
    public int[] Held => _inner.Held;

    public void Restart()
    {
        (_best, LastFailure) = ((double.PositiveInfinity, _firstEffects), null);
        _inner.Restart();
        _graphs.Restart();
    }

    public double Evaluate(ReadOnlySpan<double> point, Span<double> gradient)
    {
        if (!FindMode(point) || (Held is [_, ..] && Fail(_inner.Factor([]))))
        {
            return double.NaN;
        }

        double[] inverse = Factor.InverseSubset();
        double value = _inner.At.Value + LogVolume(inverse);
        double[] slopes = _graphs.Latest.Hessian.TraceGradient(_point, inverse);

        // The mode moves with θ, and takes the determinant with it: the implicit function theorem.
        double[] shift = slopes[point.Length..];
        Add(shift, _inner.At.Gradient, shift);
        if (Held is [_, ..] held)
        {
            _inner.Factor(held);
        }

        Factor.Solve(shift);
        _graphs.Latest.AdjustedGradient(_point, shift, gradient);
        Add(gradient, slopes.AsSpan(0, point.Length), gradient);
        _best = value < _best.Value ? (value, _inner.At.Point) : _best;
        return value;
    }

    public double[][] Hessian(ReadOnlySpan<double> point, int threads) =>
        new DifferencedHessian(this, _fixedBounds, [.. point]).Rows();

    public (double[] Point, double Value) Complete(double[] point) =>
        FindMode(point) ? ([.. _point], _inner.At.Value) : ([.. point, .. _best.Effects], double.NaN);

    /// <summary>
    /// For each fixed effect, how the mode at the last point moves with it: −H⁻¹ ∂²f/∂u∂θ, the mixed derivative by a
    /// fourth-order central difference.
    /// </summary>
    public double[][] Sensitivities(Optimum optimum) => [.. optimum.Point.Select((_, index) =>
    {
        double step = Step(optimum, index);
        (double[] column, double[] slopes) = (new double[_firstEffects.Length], new double[_firstEffects.Length]);
        foreach (
            (int offset, int weight) in step > 0 ? [(-2, -1), (-1, 8), (1, -8), (2, 1)] : Array.Empty<(int, int)>())
        {
            double[] moved = [.. _point];
            moved[index] += offset * step;
            _graphs.Latest.RunsAt(moved);
            _graphs.Latest.Read(slopes);
            MultiplyAdd(slopes, weight / (12 * step), column, column);
        }

        Factor.Solve(column);
        return column;
    })];

    /// <summary>A hundredth of the conditional standard error, kept well within the bounds.</summary>
    private static double Step(Optimum optimum, int index)
    {
        double value = optimum.Point[index];
        double room = Math.Min(value - optimum.Bounds.Lower[index], optimum.Bounds.Upper[index] - value) / 4;
        double step =
            Math.Min(0.01 / Math.Sqrt(Math.Abs(optimum.Hessian![index][index])), 1e-3 * Math.Max(Math.Abs(value), 1));
        return Math.Min(step, room);
    }

    /// <summary>
    /// How many times a random effect's part of the likelihood counts; see <see cref="Recording.Weights"/>.
    /// </summary>
    private double WeightOf(int effect) => Recording.Weights?[^(_firstEffects.Length - effect)] ?? 1;

    private bool Fail(int? pivot)
    {
        LastFailure = pivot is { } flat ? new InnerFailure(InnerTrouble.NoCurvature, [flat]) : LastFailure;
        return pivot is not null;
    }

    /// <summary>
    /// Starts from the mode at the best point so far, and failing that from the start values, and zero.
    /// </summary>
    private bool FindMode(ReadOnlySpan<double> point)
    {
        Memory.RecycleIfLarge();
        InnerFailure? failure = _inner.Solve(_point = [.. point, .. _best.Effects]);
        if (failure is { Trouble: InnerTrouble.NotFinite } && _best.Effects != _firstEffects)
        {
            failure = _inner.Solve(_point = [.. point, .. _firstEffects]);
        }

        // An earlier phase may leave the effects too far out for any step from them to be finite.
        if (failure is not null && _firstEffects.Zip(_centre).Any(pair => pair.First != pair.Second))
        {
            failure = _inner.Solve(_point = [.. point, .. _centre]) is null ? null : failure;
        }

        LastFailure = failure ?? LastFailure;
        return failure is null;
    }

    /// <summary>
    /// The determinant's term. A block that counts w times has w H as its Hessian, and w times its own term.
    /// </summary>
    private double LogVolume(double[] inverse)
    {
        (SparsePattern pattern, double sum) = (Factor.Pattern, 0);
        for (int effect = 0; effect < pattern.Size; effect++)
        {
            (double weight, int column) = (WeightOf(effect), pattern.Rank[effect]);
            sum += weight * Math.Log(Factor.Pivot(effect) / Math.Sqrt(2 * Math.PI * weight));
            for (int entry = pattern.Starts[column]; weight != 1 && entry < pattern.Starts[column + 1]; entry++)
            {
                inverse[entry] *= weight;
            }
        }

        return sum;
    }
}
