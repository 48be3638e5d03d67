using AdModel.Sparse;
using static System.Numerics.Tensors.TensorPrimitives;

namespace AdModel.Inference;

/// <summary>
/// A matrix W whose W Wᵀ stands for the posterior's covariance, so that a sampler can move in whitened coordinates.
/// It changes several vectors at once, in place, and each gets the same result whatever the others.
/// </summary>
internal abstract class Metric
{
    /// <summary>W z: a whitened step in the model's coordinates.</summary>
    public abstract double[][] Expand(double[][] whitened);

    /// <summary>Wᵀ g: a gradient in whitened coordinates.</summary>
    public abstract double[][] Contract(double[][] gradients);
}

/// <summary>Another metric, or none, after a scaling of each whitened coordinate.</summary>
internal sealed class ScaledMetric(Metric? inner, double[] scales) : Metric
{
    public override double[][] Expand(double[][] whitened) => inner?.Expand(Scale(whitened)) ?? Scale(whitened);

    public override double[][] Contract(double[][] gradients) => Scale(inner?.Contract(gradients) ?? gradients);

    private double[][] Scale(double[][] vectors) => Array.ConvertAll(vectors, vector =>
    {
        Multiply<double>(vector, scales, vector);
        return vector;
    });
}

internal sealed class DenseMetric(double[][] columns) : Metric
{
    private readonly BandedRows _rows = new(BandedRows.Transpose(columns));
    private readonly BandedRows _columns = new(columns);

    /// <summary>The columns of the upper triangular L⁻ᵀ, for a precision matrix L Lᵀ.</summary>
    public static double[][] Columns(DenseCholesky precision) => [.. precision.Rows.Select((_, index) =>
    {
        double[] column = new double[precision.Rows.Count];
        column[index] = 1;
        precision.SolveUpper(column.AsSpan(0, index + 1));
        return column;
    })];

    public override double[][] Expand(double[][] whitened) => _rows.Multiply(whitened, whitened);

    public override double[][] Contract(double[][] gradients) => _columns.Multiply(gradients, gradients);
}

/// <summary>
/// The normal approximation with random effects: the fixed effects by their own metric, and the random effects about
/// a mode that moves with them, by the sparse factor of their Hessian. No dense matrix has their order.
/// </summary>
/// <param name="sensitivities">For each fixed effect, how the mode moves with it.</param>
internal sealed class LaplaceMetric(Metric ofFixed, double[][] sensitivities, SparseCholesky factor) : Metric
{
    private readonly int _fixedCount = sensitivities.Length;

    public override double[][] Expand(double[][] whitened) => Array.ConvertAll(whitened, step =>
    {
        ofFixed.Expand([step[.._fixedCount]])[0].CopyTo(step, 0);
        Span<double> effects = step.AsSpan(_fixedCount);
        factor.SolveUpper(effects, new double[effects.Length]);
        for (int index = 0; index < _fixedCount; index++)
        {
            MultiplyAdd(sensitivities[index], step[index], effects, effects);
        }

        return step;
    });

    public override double[][] Contract(double[][] gradients) => Array.ConvertAll(gradients, gradient =>
    {
        double[] effects = gradient[_fixedCount..];
        double[] total = [.. sensitivities.Select((column, index) => gradient[index] + Dot<double>(column, effects))];
        factor.SolveLower(effects, new double[effects.Length]);
        ofFixed.Contract([total])[0].CopyTo(gradient, 0);
        effects.CopyTo(gradient, _fixedCount);
        return gradient;
    });
}
