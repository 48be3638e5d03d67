using AdModel.Autodiff;
using static AdModel.Autodiff.ScalarMath;
using static AdModel.Tracing.Library.Domain;

namespace AdModel.Tracing.Library;

/// <summary>Gaussian processes whose precision is sparse, for random effects in time and space.</summary>
internal static class Processes
{
    public static void AddTo(BuiltinTable table)
    {
        table.Distribution("random_walk", new VectorDistribution(Real, [new("sd", Logged)], [0], RandomWalk));
        table.Distribution(
            "ar1",
            new VectorDistribution(
                Real, [new("mean", Real), new("phi", Correlation), new("sd", Logged)], [1, 0, 0], Autoregression));
        table.Distribution(
            "gmrf", new VectorDistribution(Real, [new("mean", Real), new("precision", Real)], [1, 2], MarkovField));
    }

    public static SparseMatrixValue Precision(Call call) => call[2].Object as SparseMatrixValue
        ?? SparseMatrixValue.OfDense(call.SymmetricMatrix(2, call.Vector(0).Length), call.Vector(0).First);

    /// <summary>The first element has no density of its own.</summary>
    private static Scalar RandomWalk(Call call)
    {
        (Scalar[] x, Scalar sd) = (call.Vector(0).Flatten(), call.Number(1));
        return Innovations([.. x.Zip(x.Skip(1), (before, after) => after - before)], sd);
    }

    /// <summary>The sd is that of the innovations, as in R's arima, and the first element is stationary.</summary>
    private static Scalar Autoregression(Call call)
    {
        (Scalar[] x, Scalar phi) = (Residuals(call), call.Number(2));
        Scalar shrinkage = 1 - Square(phi);
        Scalar[] innovations = [x[0] * Sqrt(shrinkage), .. x.Zip(x.Skip(1), (before, after) => after - (phi * before))];
        return Innovations(innovations, call.Number(3)) - (0.5 * Log(shrinkage));
    }

    /// <summary>Rue and Held 2005, section 2.2.</summary>
    private static Scalar MarkovField(Call call)
    {
        Scalar[] x = Residuals(call);
        SparseMatrixValue precision = Precision(call);
        ArrayValue residuals = ArrayValue.Vector(NumberType.Differentiable, call.Vector(0).First, x);
        return (x.Length * Densities.HalfLogTwoPi)
            + (0.5 * (precision.QuadraticForm(residuals) - precision.LogDeterminant(call.Machine, residuals)));
    }

    private static Scalar[] Residuals(Call call) =>
        [.. call.Vector(0).Flatten().Zip(VectorDistribution.Matching(call, 1), (x, mean) => x - mean)];

    private static Scalar Innovations(Scalar[] innovations, Scalar sd) =>
        (innovations.Length * (Densities.HalfLogTwoPi + Log(sd))) + (0.5 / Square(sd) * Dot(innovations, innovations));
}
