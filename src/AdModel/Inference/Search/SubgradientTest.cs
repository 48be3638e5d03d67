using static System.Numerics.Tensors.TensorPrimitives;

namespace AdModel.Inference;

/// <summary>
/// The stopping test of bundle methods (Lemaréchal 1978; Lewis and Overton 2013). On a corner no one gradient
/// vanishes, but a mixture of those seen close by does. It needs no Hessian and no knowledge of where the corners are.
/// </summary>
internal static class SubgradientTest
{
    private const int MostSteps = 3000;

    /// <summary>
    /// Whether some mixture promises a fall under the tolerance: half its squared length, plus the errors with which
    /// its samples' tangent planes meet the point. Weight is moved between pairs of samples until one does.
    /// </summary>
    /// <param name="whiten">Scales a gradient so that half its squared length is the fall of a Newton step.</param>
    public static bool Holds(Sample at, IEnumerable<Sample> nearby, Func<double[], double[]> whiten, double tolerance)
    {
        (double[] Slopes, double Error)[] planes =
        [
            .. from sample in nearby.Prepend(at)
               let rise =
                   sample.Gradient.Select((slope, index) => slope * (at.Point[index] - sample.Point[index])).Sum()
               let error = Math.Max(Math.Abs(at.Value - sample.Value - rise), Math.Abs(rise) / 100)
               where sample.IsFinite && error < 10 * tolerance
               select (whiten(sample.Gradient), error),
        ];
        double[][] products =
            Array.ConvertAll(planes, one => Array.ConvertAll(planes, other => Dot<double>(one.Slopes, other.Slopes)));
        (double[] weights, double[] errors) =
            (new double[planes.Length], Array.ConvertAll(planes, plane => plane.Error));
        (weights[0], double[] costs) = (1, [.. products[0].Zip(errors, (product, error) => product + error)]);
        for (int step = 0; step < MostSteps; step++)
        {
            if (Dot<double>(weights, costs) + Dot<double>(weights, errors) < 2 * tolerance)
            {
                return true;
            }

            (int from, int to, double moved) = BestMove(products, weights, costs);
            (weights[from], weights[to]) = (weights[from] - moved, weights[to] + moved);
            MultiplyAdd(products[to], moved, costs, costs);
            MultiplyAdd(products[from], -moved, costs, costs);
            step = moved > 0 ? step : MostSteps;
        }

        return false;
    }

    /// <summary>To the cheapest sample, from the one whose weight gains most there (Fan, Chen and Lin 2005).</summary>
    private static (int From, int To, double Moved) BestMove(double[][] products, double[] weights, double[] costs)
    {
        (int to, (int From, double Moved, double Gain) best) = (IndexOfMin<double>(costs), (0, 0, 0));
        for (int from = 0; from < weights.Length; from++)
        {
            double curvature = Math.Max(1e-300, products[from][from] + products[to][to] - (2 * products[from][to]));
            double moved = Math.Min(weights[from], (costs[from] - costs[to]) / curvature);
            double gain = moved * (costs[from] - costs[to] - (moved * curvature / 2));
            best = gain > best.Gain ? (from, moved, gain) : best;
        }

        return (best.From, to, best.Moved);
    }
}
