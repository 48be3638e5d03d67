using static System.Numerics.Tensors.TensorPrimitives;

namespace AdModel.Inference;

/// <summary>A point that the model proposes, and the fall in the objective that it predicts there.</summary>
/// <param name="Free">The parameters that the step left off their bounds.</param>
internal sealed record Proposal(double[] Point, double Fall, int[] Free, DenseCholesky Factor);

/// <summary>
/// The objective's second-order model about a point, with each parameter measured in its own scale. Steps are damped in
/// the Levenberg-Marquardt form of a trust region (Moré 1978), and kept within the bounds by an active set.
/// </summary>
internal sealed class QuadraticModel(Sample at, double[][] hessian, double[] scales, Bounds bounds)
{
    private const int MostBoundPasses = 12;

    /// <summary>After <see cref="Propose"/> has failed, a direction in which the damped model curves down.</summary>
    public double[] NegativeDirection { get; private set; } = [];

    /// <summary>The minimum of the damped model within the bounds; null if the damping leaves it indefinite.</summary>
    public Proposal? Propose(double damping)
    {
        double[] point = [.. at.Point];
        List<int> free = [.. Enumerable.Range(0, point.Length).Where(index => !bounds.Holds(at, index))];
        free.RemoveAll(index => SettleOnNearBound(point, index, damping));
        for (int pass = 1; ; pass++)
        {
            int[] moved = [.. free];
            DenseCholesky factor = Factor(moved, damping);
            if (!factor.Succeeded)
            {
                NegativeDirection = Unscale(factor.NegativeDirection(), moved);
                return null;
            }

            double[] step = Solve(factor, moved, DampedGradient(point, damping));
            if (Advance(point, step, free) || pass == MostBoundPasses)
            {
                return new Proposal(point, Fall(point), moved, factor);
            }
        }
    }

    /// <summary>The Newton step for a gradient, by the factor over the given parameters.</summary>
    public double[] Solve(DenseCholesky factor, int[] free, double[] gradient)
    {
        double[] step = [.. free.Select(index => -gradient[index] / scales[index])];
        factor.SolveLower(step);
        factor.SolveUpper(step);
        return Unscale(step, free);
    }

    private double[] Unscale(double[] scaled, int[] free)
    {
        double[] step = new double[scales.Length];
        for (int position = 0; position < free.Length; position++)
        {
            step[free[position]] = scaled[position] / scales[free[position]];
        }

        return step;
    }

    /// <summary>Puts a parameter on its bound if even a small part of its own Newton step would cross it.</summary>
    private bool SettleOnNearBound(double[] point, int index, double damping)
    {
        double reach = point[index] - (0.01 * at.Gradient[index] / ((1 + damping) * scales[index] * scales[index]));
        bool crosses = bounds.Clamp(index, reach) != reach;
        point[index] = crosses ? bounds.Clamp(index, reach) : point[index];
        return crosses;
    }

    private DenseCholesky Factor(int[] free, double damping)
    {
        double[][] rows = new double[free.Length][];
        for (int i = 0; i < rows.Length; i++)
        {
            (double[] row, double[] source) = (rows[i] = new double[i + 1], hessian[free[i]]);
            for (int j = 0; j <= i; j++)
            {
                row[j] = source[free[j]] / scales[free[i]] / scales[free[j]];
            }

            row[i] += damping;
        }

        return new DenseCholesky(rows);
    }

    private double[] DampedGradient(double[] point, double damping)
    {
        double[] gradient = [.. at.Gradient];
        for (int index = 0; index < point.Length; index++)
        {
            if (point[index] - at.Point[index] is var step and not 0)
            {
                MultiplyAdd(hessian[index], step, gradient, gradient);
                gradient[index] += damping * scales[index] * scales[index] * step;
            }
        }

        return gradient;
    }

    /// <summary>
    /// Goes along the step as far as the first bound, which joins the active set. True if none was met.
    /// </summary>
    private bool Advance(double[] point, double[] step, List<int> free)
    {
        double share = free.Select(Room).Append(1).Min();
        int[] blocked = [.. free.Where(index => Room(index) <= share)];
        free.ForEach(index => point[index] = bounds.Clamp(index, point[index] + (share * step[index])));
        Array.ForEach(blocked, index => point[index] = step[index] > 0 ? bounds.Upper[index] : bounds.Lower[index]);
        free.RemoveAll(blocked.Contains);
        return blocked.Length == 0;

        double Room(int index) => step[index] == 0 || double.IsNaN(step[index])
            ? double.PositiveInfinity
            : ((step[index] > 0 ? bounds.Upper[index] : bounds.Lower[index]) - point[index]) / step[index];
    }

    private double Fall(double[] point)
    {
        double[] there = DampedGradient(point, 0);
        return Enumerable.Range(0, point.Length).Where(index => point[index] != at.Point[index])
            .Sum(index => (at.Point[index] - point[index]) * (at.Gradient[index] + there[index]) / 2);
    }
}
