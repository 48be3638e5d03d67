using static System.Numerics.Tensors.TensorPrimitives;

namespace AdModel.Inference;

/// <summary>
/// Improves a metric from a window of warm-up draws. The new precision is the geometric mean of the gradients'
/// covariance and the inverse of the draws' own, which minimises the Fisher divergence from a standard normal
/// (Seyboldt's nutpie). Sampling noise cancels between the two, so a short window cannot spoil a good metric.
/// </summary>
internal static class MetricEstimator
{
    /// <summary>With more coordinates than this, only their scales are adapted.</summary>
    private const int LargestDense = 600;

    /// <param name="chains">Each chain's states in the window.</param>
    public static Metric Improve(Metric metric, IReadOnlyList<IReadOnlyList<ChainState>> chains)
    {
        double[][] draws = Deviations(chains, state => state.Whitened);
        double[][] gradients = Deviations(chains, state => state.Gradient);
        double prior = 5 + (draws.Length / 10.0);
        if (draws.Length > LargestDense)
        {
            return new ScaledMetric(metric, [.. draws.Zip(gradients, (draw, gradient) =>
                Math.Pow((SumOfSquares<double>(draw) + 5) / (SumOfSquares<double>(gradient) + 5), 0.25))]);
        }

        // Both are left as sums of squares: their common divisor cancels in the mean.
        return Factor(Gram(draws, prior)) is { Succeeded: true } spread
            && GeometricMean(Gram(gradients, prior), Gram(BandedRows.Transpose(DenseMetric.Columns(spread)), 0))
                is { Succeeded: true } precision
            ? new DenseMetric(metric.Expand(DenseMetric.Columns(precision)))
            : metric;
    }

    /// <summary>For each coordinate, its deviations from each chain's own mean.</summary>
    private static double[][] Deviations(
        IReadOnlyList<IReadOnlyList<ChainState>> chains, Func<ChainState, double[]> read)
    {
        double[][] rows = BandedRows.Transpose([.. chains.SelectMany(chain => chain).Select(read)]);
        foreach (double[] row in rows)
        {
            for (int start = 0, length = chains[0].Count; start < row.Length; start += length)
            {
                Span<double> own = row.AsSpan(start, length);
                Subtract(own, Sum<double>(own) / length, own);
            }
        }

        return rows;
    }

    private static double[][] Gram(double[][] rows, double diagonal)
    {
        double[][] products = new BandedRows(rows).Multiply(rows, Array.ConvertAll(rows, _ => new double[rows.Length]));
        for (int index = 0; index < products.Length; index++)
        {
            products[index][index] += diagonal;
        }

        return products;
    }

    private static DenseCholesky Factor(double[][] matrix) => new([.. matrix.Select((row, last) => row[..(last + 1)])]);

    /// <summary>
    /// The factor of the common limit of the arithmetic and harmonic means (Anderson, Morley and Trapp 1983). With m
    /// the first and d half the difference, the second is m - d m⁻¹ d.
    /// </summary>
    private static DenseCholesky GeometricMean(double[][] first, double[][] second)
    {
        double balance = Math.Sqrt(first.Index().Sum(row => row.Item[row.Index])
            / second.Index().Sum(row => row.Item[row.Index]));
        (double[][] mean, double[][] gap) = (
            Combine(0.5 / balance, first, 0.5 * balance, second),
            Combine(0.5 / balance, first, -0.5 * balance, second));
        for (int round = 0; ; round++)
        {
            DenseCholesky factor = Factor(mean);
            bool isNear = gap.Index().All(row => Math.Abs(row.Item[row.Index]) < 0.05 * mean[row.Index][row.Index]);
            if (!factor.Succeeded || (isNear && round > 0) || round == 12)
            {
                return factor;
            }

            Array.ForEach(gap, row => factor.SolveLower(row));
            double[][] fall = Gram(gap, 0);
            (mean, gap) = (Combine(1, mean, -0.5, fall), Combine(0, mean, 0.5, fall));
        }
    }

    private static double[][] Combine(double weight, double[][] first, double otherWeight, double[][] second) =>
    [
        .. first.Zip(second, (one, other) =>
        {
            double[] row = new double[one.Length];
            Multiply(one, weight, row);
            MultiplyAdd(other, otherWeight, row, row);
            return row;
        }),
    ];
}
