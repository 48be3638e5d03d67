using AdModel.Autodiff;
using static System.Numerics.Tensors.TensorPrimitives;

namespace AdModel.Inference;

/// <summary>NaN stands where there is no value, as for a quantity that never changes.</summary>
internal sealed record DrawSummary(Spread Spread, double BulkSize, double TailSize, double Rhat);

/// <summary>
/// Rank-normalised split R-hat, and bulk and tail effective sample sizes (Vehtari et al. 2021), as R's posterior
/// package defines them, for chains of one length.
/// </summary>
internal sealed class ChainDiagnostics(int chains, int length)
{
    private readonly int _half = length / 2;

    /// <summary>The normal score of every rank and half rank (Blom 1958).</summary>
    private readonly double[] _scores =
    [
        .. Enumerable.Range(0, 4 * chains * (length / 2)).Select(twice => Operations.Unary(
            Operation.NormalQuantile, ((twice / 2.0) + 1 - 0.375) / ((2 * chains * (length / 2)) + 0.25))),
    ];

    /// <summary>The energy's Bayesian fraction of missing information (Betancourt 2016).</summary>
    public static double EnergyFraction(double[] energies) =>
        energies.Zip(energies.Skip(1)).Sum(pair => Math.Pow(pair.Second - pair.First, 2))
        / (Spread.Variance(energies) * (energies.Length - 1));

    /// <param name="draws">Chain after chain.</param>
    public DrawSummary Summarise(double[] draws)
    {
        double[] split = length % 2 == 0 ? draws : [.. draws.Where((_, draw) => draw % length != _half)];
        (double[] sorted, int[] order) = Ranking.Sort(split);
        var spread = new Spread(length % 2 == 0 ? sorted : Ranking.Sort(draws).Sorted);
        if (_half < 3 || !double.IsFinite(spread.Mean) || sorted[^1] - sorted[0] < Math.ScaleB(1, -52))
        {
            return new DrawSummary(spread, double.NaN, double.NaN, double.NaN);
        }

        (double[] distances, int[] byDistance) = Fold(sorted, order, spread.Quantile(0.5));
        double[] scores = Scores(sorted, order);
        return new DrawSummary(
            spread,
            EffectiveSize([.. scores]),
            Math.Min(TailSize(split, spread.Quantile(0.05)), TailSize(split, spread.Quantile(0.95))),
            Math.Max(Rhat(scores), Rhat(Scores(distances, byDistance))));
    }

    /// <summary>The distances from the median in rising order, by merging the two sides.</summary>
    private static (double[] Sorted, int[] Order) Fold(double[] sorted, int[] order, double median)
    {
        (double[] distances, int[] folded) = (new double[sorted.Length], new int[sorted.Length]);
        for (int low = 0, high = sorted.Length - 1, rank = high; rank >= 0; rank--)
        {
            int farther = Math.Abs(sorted[low] - median) > Math.Abs(sorted[high] - median) ? low++ : high--;
            (distances[rank], folded[rank]) = (Math.Abs(sorted[farther] - median), order[farther]);
        }

        return (distances, folded);
    }

    /// <summary>Tied draws share their mean rank.</summary>
    private double[] Scores(double[] sorted, int[] order)
    {
        double[] scores = new double[sorted.Length];
        for (int first = 0, end = 0; first < sorted.Length; first = end)
        {
            while (end < sorted.Length && sorted[end] == sorted[first])
            {
                end++;
            }

            foreach (int draw in order.AsSpan(first..end))
            {
                scores[draw] = _scores[first + end - 1];
            }
        }

        return scores;
    }

    private double TailSize(double[] split, double quantile)
    {
        double[] isBelow = new double[split.Length];
        for (int draw = 0; draw < split.Length; draw++)
        {
            isBelow[draw] = split[draw] <= quantile ? 1 : 0;
        }

        return EffectiveSize(isBelow);
    }

    /// <summary>Centres each half chain, and gives the variance within them and the estimate of the whole.</summary>
    private (double Within, double Total) Centre(double[] split)
    {
        double[] means = new double[2 * chains];
        for (int part = 0; part < means.Length; part++)
        {
            Span<double> own = split.AsSpan(part * _half, _half);
            Subtract(own, means[part] = Sum<double>(own) / _half, own);
        }

        double squares = SumOfSquares<double>(split) / split.Length;
        return (squares * _half / (_half - 1), squares + Spread.Variance(means));
    }

    private double Rhat(double[] split) =>
        Centre(split) is var (within, total) ? Math.Sqrt(total / within) : double.NaN;

    /// <summary>Pairs of autocorrelations are summed while they are positive, and kept falling (Geyer 1992).</summary>
    private double EffectiveSize(double[] split)
    {
        (double within, double total) = Centre(split);
        (double even, double pair, double least, double sum) = (1, 1 + Correlation(1), double.PositiveInfinity, 0);
        for (int lag = 2; lag - 2 < _half - 5 && pair > 0; lag += 2)
        {
            sum += least = Math.Min(least, pair);
            even = Correlation(lag);
            pair = even + Correlation(lag + 1);
        }

        double time = (2 * (sum == 0 ? 1 : sum)) - 1 + (pair >= 0 ? even : Math.Max(0, even));
        return total > 0 ? split.Length / Math.Max(time, 1 / Math.Log10(split.Length)) : double.NaN;

        double Correlation(int lag)
        {
            double products = 0;
            for (int start = 0; start < split.Length; start += _half)
            {
                products += Dot<double>(split.AsSpan(start, _half - lag), split.AsSpan(start + lag, _half - lag));
            }

            return 1 - ((within - (products / split.Length)) / total);
        }
    }
}
