using AdModel.Autodiff;
using AdModel.Randomness;
using static System.Numerics.Tensors.TensorPrimitives;

namespace AdModel.Inference;

internal enum Whitening
{
    /// <summary>By the Hessian at the mode.</summary>
    Exact,

    /// <summary>By a Hessian that had to be damped before it could be factored.</summary>
    Damped,

    /// <summary>There is no mode, so the chains begin at the start values and learn their metric.</summary>
    None,
}

/// <summary>
/// A density in free coordinates, ready to sample: its compiled gradient, its mode and a first metric. The Jacobian
/// moves the mode off any bound, so the Hessian there describes bounded parameters too.
/// </summary>
internal sealed class Posterior
{
    private readonly Recorder _recorder;
    private readonly CompiledProgram _program;

    /// <param name="objective">The density's negative logarithm, with any random effects integrated out.</param>
    /// <param name="search">Where its search ended.</param>
    /// <param name="start">Gives a whole point where the density is finite, should there be no mode.</param>
    public Posterior(Recorder recorder, IRecordedObjective objective, Optimum search, Func<double[]> start)
    {
        bool hasMode = search.Converged || (search.Reason == StopReason.Stalled && search.Curvature.IsPositiveDefinite);
        (_recorder, Mode) = (recorder, hasMode ? objective.Complete(search.Point).Point : start());
        Metric = hasMode
            ? Whiten(objective, search)
            : new ScaledMetric(null, [.. Mode.Select(value => 0.1 * Math.Max(1, Math.Abs(value)))]);
        _program = hasMode && objective is GraphObjective graph
            ? graph.Program
            : new CompiledObjective(recorder(Mode)!).Program;
    }

    public double[] Mode { get; }

    public Metric Metric { get; }

    public Whitening Whitening { get; private set; } = Whitening.None;

    public LaneObjective InLanes(int points) => new(_program, _recorder, points);

    /// <summary>
    /// A draw from the normal approximation, drawn in towards the mode until its density is plausible.
    /// </summary>
    public double[] Scatter(RandomStream random, LaneObjective objective)
    {
        double[] step = Metric.Expand([random.Normals(Mode.Length)])[0];
        double limit = objective.Evaluate([Mode]).Values[0] + 10 + (2 * Mode.Length);
        for (double share = 1; share > 1e-6; share /= 2)
        {
            double[] point = new double[Mode.Length];
            MultiplyAdd(step, share, Mode, point);
            if (objective.Evaluate([point]) is ([var value], [var gradient])
                && new Sample(point, value, gradient).IsFinite && value < limit)
            {
                return point;
            }
        }

        return Mode;
    }

    private Metric Whiten(IRecordedObjective objective, Optimum mode)
    {
        double[][] hessian = mode.SmoothHessian(objective);
        (DenseCholesky factor, double damping) = DenseCholesky.Damped(
            hessian.Length, (row, column) => hessian[row][column], mode.Curvature.IsPositiveDefinite ? 0 : 1e-3);
        Whitening = mode.Curvature.IsPositiveDefinite && double.IsFinite(damping) ? Whitening.Exact : Whitening.Damped;
        var dense = new DenseMetric(DenseMetric.Columns(factor));
        return objective is LaplaceObjective laplace
            ? new LaplaceMetric(dense, laplace.Sensitivities(mode), laplace.Factor) : dense;
    }
}
