using static System.Numerics.Tensors.TensorPrimitives;

namespace AdModel.Inference;

/// <summary>The moments and quantiles of a sample. All are NaN if any of its values is.</summary>
/// <param name="sorted">In rising order.</param>
internal sealed class Spread(double[] sorted)
{
    public double Mean { get; } = Sum<double>(sorted) / sorted.Length;

    public double Deviation => Math.Sqrt(Variance(sorted));

    public static Spread Of(IEnumerable<double> values) => new(Ranking.Sort([.. values]).Sorted);

    public static double Variance(double[] values)
    {
        double[] centred = new double[values.Length];
        Subtract(values, Sum<double>(values) / values.Length, centred);
        return values.Length < 2 ? double.NaN : SumOfSquares<double>(centred) / (values.Length - 1);
    }

    /// <summary>R's default (Hyndman and Fan 1996, type 7).</summary>
    public double Quantile(double share)
    {
        if (double.IsNaN(Mean))
        {
            return double.NaN;
        }

        double place = 1 + (share * (sorted.Length - 1));
        (double below, double above) = (sorted[(int)place - 1], sorted[(int)Math.Ceiling(place) - 1]);
        return below == above ? below : ((1 - (place % 1)) * below) + (place % 1 * above);
    }
}

/// <summary>
/// Sorts draws by dealing them into buckets of equal width, which leaves little for comparisons to do.
/// </summary>
internal static class Ranking
{
    /// <summary>The values in rising order, and the place that each came from.</summary>
    public static (double[] Sorted, int[] Order) Sort(double[] values)
    {
        (double[] sorted, int[] order, int[] ends) =
            (new double[values.Length], new int[values.Length], new int[values.Length + 2]);
        double least = values.Length > 0 ? Min<double>(values) : 0;
        double scale = values.Length > 0 ? values.Length / (Max<double>(values) - least) : 0;
        foreach (double value in values)
        {
            ends[Bucket(value) + 1]++;
        }

        for (int bucket = 1; bucket < ends.Length; bucket++)
        {
            ends[bucket] += ends[bucket - 1];
        }

        for (int draw = 0; draw < values.Length; draw++)
        {
            int place = ends[Bucket(values[draw])]++;
            (sorted[place], order[place]) = (values[draw], draw);
        }

        for (int bucket = 0, start = 0; start < values.Length; start = ends[bucket++])
        {
            if (ends[bucket] - start > 1)
            {
                sorted.AsSpan(start..ends[bucket]).Sort(order.AsSpan(start..ends[bucket]));
            }
        }

        return (sorted, order);

        int Bucket(double value) => double.IsNormal(scale) ? (int)((value - least) * scale) : 0;
    }
}
