using AdModel.Autodiff;
using static AdModel.Autodiff.ScalarMath;

namespace AdModel.Tracing.Library;

/// <summary>The functions of ADMB's contributed statistics library for age and length compositions.</summary>
internal static class Compositions
{
    public static void AddTo(BuiltinTable table)
    {
        table.Function("dmultinom", 2, call =>
            call.Real(Densities.Multinomial(call.Vector(0).Flatten(), Fitted(call))));
        table.Function("neff", 2, EffectiveSampleSize);
        table.Function("dmvlogistic", 3, call => Logistic(call, variancePosition: 2));
        table.Function("dmvlogistic", 5, call => Logistic(call, variancePosition: 3));
        table.Function("ageLengthKey", 3, call => Key(call, call.Vector(2).Flatten()));
        table.Function("ALK", 3, call => Key(call, EdgesAround(call.Vector(2))));
        table.Function("pearson_residuals", 3, PearsonResiduals);
    }

    public static ArrayValue Shares(ArrayValue vector)
    {
        Scalar total = Reductions.Sum(vector);
        return Elementwise.Map(vector, Value.Promote(vector.Type, NumberType.Plain), x => x / total).Share();
    }

    private static Scalar[] Fitted(Call call) =>
        Elementwise.Align(call.Machine, call.Vector(0), call.Vector(1)).Flatten();

    private static Value EffectiveSampleSize(Call call)
    {
        Scalar[] fitted = Fitted(call);
        Scalar[] residuals = [.. call.Vector(0).Flatten().Zip(fitted, (observed, p) => observed - p)];
        return Value.Plain(Detach(Sum([.. fitted.Select(p => p * (1 - p))]) / Dot(residuals, residuals)));
    }

    private static Value PearsonResiduals(Call call)
    {
        Scalar size = Truncate(call.Number(0));
        return Elementwise.Combine(
            call.Machine,
            Shares(call.Vector(1)),
            Shares(call.Vector(2)),
            NumberType.Plain,
            (observed, p) => (observed - p) / Sqrt((p * (1 - p) / size) + (0.01 / 14)));
    }

    /// <summary>
    /// The multivariate logistic likelihood with its variance at the estimate (Schnute and Richards 1995). The form
    /// with five arguments pools each share that is not above the last argument with the next; the other adds a
    /// constant.
    /// </summary>
    private static Value Logistic(Call call, int variancePosition)
    {
        (ArrayValue observed, bool pools) = (call.Matrix(0), call.Count == 5);
        ArrayValue residuals = Elementwise.Map(observed, NumberType.Differentiable, _ => 0);
        int freedom = 0;
        for (int row = observed.First; row <= observed.Last; row++)
        {
            Scalar[] shares = Shares(observed.Row(row)).Flatten();
            Scalar[] fitted =
                Elementwise.Align(call.Machine, observed.Row(row), Shares(call.Matrix(1).Row(row))).Flatten();
            int[] ends = pools
                ? ClassesAbove(call.Machine, shares, call.Number(4))
                : [.. Enumerable.Range(0, shares.Length)];
            double floor = pools ? 0 : 0.001 / shares.Length;
            Scalar[] ratios = [.. ends.Select((end, group) =>
            {
                Range pooled = (group == 0 ? 0 : ends[group - 1] + 1)..(group == ends.Length - 1 ? ^0 : end + 1);
                return Log(Sum(shares[pooled]) + floor) - Log(Sum(fitted[pooled]) + floor);
            })];
            Scalar mean = Sum(ratios) / ratios.Length;
            foreach ((int end, Scalar ratio) in ends.Zip(ratios))
            {
                residuals.Row(row).Numbers[end] = ratio - mean;
            }

            freedom += ends.Length - 1;
        }

        Scalar variance = Reductions.SumOfSquares(residuals) / freedom;
        call.Set(variancePosition, Value.Plain(Detach(variance)));
        if (pools)
        {
            call.Set(2, residuals);
        }

        return call.Real(freedom * Log(variance));
    }

    private static int[] ClassesAbove(Machine machine, Scalar[] shares, Scalar least) =>
        [.. Enumerable.Range(0, shares.Length).Where(index => machine.Fix(Less(least, shares[index]), "pooling") != 0)];

    private static Scalar[] EdgesAround(ArrayValue middles)
    {
        Scalar half = (middles.At(middles.First + 1) - middles.At(middles.First)) / 2;
        return [.. middles.Flatten().SelectMany(middle => new[] { middle - half, middle + half })];
    }

    /// <summary>For each age, the normal shares of the length classes. ALK gives each class both its edges.</summary>
    private static Value Key(Call call, Scalar[] edges)
    {
        (ArrayValue means, NumberType type, int first) = (call.Vector(0), call.RealType, call.Vector(2).First);
        int stride = edges.Length / call.Vector(2).Length;
        IEnumerable<ArrayValue> rows = means.Flatten().Zip(Fitted(call), (mean, sd) =>
        {
            Scalar[] below = [.. edges.Select(edge => CumulativeFunctions.ApproximateNormal((edge - mean) / sd))];
            Scalar[] shares =
                [.. below.Zip(below.Skip(1), (low, high) => high - low).Where((_, at) => at % stride == 0)];
            return Shares(ArrayValue.Vector(type, first, shares));
        });
        return ArrayValue.OfRows(type, 2, means.First, [.. rows]);
    }
}
