using System.Numerics.Tensors;
using AdModel.Autodiff;

namespace AdModel.Inference;

/// <summary>
/// Standard errors and covariances of the parameters and then the derived quantities, by the delta method.
/// </summary>
internal class Uncertainty(IReadOnlyList<double[]?> loadings)
{
    /// <param name="derived">A recording at the optimum whose outputs are the derived quantities.</param>
    public static Uncertainty Of(IObjective objective, Optimum optimum, Recording derived, int threads)
    {
        if (objective is LaplaceObjective laplace)
        {
            return LaplaceUncertainty.Of(laplace, optimum, derived);
        }

        Curvature curvature = optimum.Curvature;
        (double[] values, double[][] columns) = CompiledObjective.OutputJacobian(derived, optimum.Point, threads);
        return new Uncertainty(
        [
            .. optimum.Point.Select((_, own) =>
                optimum.IsAtBound(own) ? null : curvature.Loadings(index => index == own ? 1 : 0)),
            .. values.Select((value, row) =>
                double.IsFinite(value) ? curvature.Loadings(index => columns[index][row]) : null),
        ]);
    }

    /// <summary>NaN where there is none.</summary>
    public virtual double StandardError(int quantity) => Math.Sqrt(Shared(quantity, quantity));

    /// <summary>The covariance matrix of some quantities, by rows.</summary>
    public virtual double[] Covariance(IReadOnlyList<int> quantities)
    {
        const int Tile = 16;
        int count = quantities.Count;
        double[] matrix = new double[count * count];
        for (int first = 0; first < count; first += Tile)
        {
            for (int column = 0; column < Math.Min(count, first + Tile); column++)
            {
                for (int row = Math.Max(first, column); row < Math.Min(count, first + Tile); row++)
                {
                    matrix[(row * count) + column] =
                        matrix[(column * count) + row] = Shared(quantities[row], quantities[column]);
                }
            }
        }

        return matrix;
    }

    protected double Shared(int first, int second) =>
        loadings[first] is { } a && loadings[second] is { } b ? TensorPrimitives.Dot<double>(a, b) : double.NaN;
}
