using static System.Numerics.Tensors.TensorPrimitives;

namespace AdModel.Inference;

/// <summary>What a quasi-Newton search has learnt of the inverse Hessian.</summary>
internal interface IInverseHessian
{
    double[] Multiply(double[] vector);

    /// <summary>Takes in a step and the change of gradient along it, whose product is positive.</summary>
    void Update(double[] step, double[] change);
}

/// <summary>
/// The BFGS update (Nocedal and Wright 2006, section 6.1). BFGS soon corrects a matrix that is too large but not one
/// that is too small, so the matrix is scaled up whenever a step shows that (Al-Baali 1998).
/// </summary>
internal sealed class DenseInverseHessian(int order) : IInverseHessian
{
    private readonly double[] _matrix = new double[order * order];
    private bool _isEmpty = true;

    public double[] Multiply(double[] vector)
    {
        double[] product = [.. vector];
        for (int row = 0; row < order && !_isEmpty; row++)
        {
            product[row] = Dot(Row(row), vector);
        }

        return product;
    }

    public void Update(double[] step, double[] change)
    {
        double curvature = Dot<double>(step, change);
        for (int row = 0; row < order && _isEmpty; row++)
        {
            Row(row)[row] = Math.Min(1, Tune.A * curvature / Dot<double>(change, change));
        }

        _isEmpty = false;
        double[] image = Multiply(change);
        double scale = Math.Clamp(curvature / Dot<double>(change, image), 1, Tune.B);
        System.Numerics.Tensors.TensorPrimitives.Multiply(image, scale, image);
        double weight = (1 + (Dot<double>(change, image) / curvature)) / curvature;
        for (int row = 0; row < order; row++)
        {
            Span<double> entries = Row(row);
            if (scale > 1)
            {
                System.Numerics.Tensors.TensorPrimitives.Multiply(entries, scale, entries);
            }

            MultiplyAdd(step, (weight * step[row]) - (image[row] / curvature), entries, entries);
            MultiplyAdd(image, -step[row] / curvature, entries, entries);
        }
    }

    private Span<double> Row(int row) => _matrix.AsSpan(row * order, order);
}

/// <summary>Limited-memory BFGS by the two-loop recursion (Nocedal and Wright 2006, algorithm 7.4).</summary>
internal sealed class LimitedInverseHessian : IInverseHessian
{
    private const int Memory = 40;

    private readonly List<(double[] Step, double[] Change, double Curvature)> _pairs = [];

    public double[] Multiply(double[] vector)
    {
        double[] product = [.. vector];
        double[] shares = new double[_pairs.Count];
        for (int pair = _pairs.Count - 1; pair >= 0; pair--)
        {
            shares[pair] = Dot<double>(_pairs[pair].Step, product) / _pairs[pair].Curvature;
            MultiplyAdd(_pairs[pair].Change, -shares[pair], product, product);
        }

        Divide(product, _pairs is [.., var last] ? SumOfSquares<double>(last.Change) / last.Curvature : 1, product);
        foreach ((int pair, (double[] step, double[] change, double curvature)) in _pairs.Index())
        {
            MultiplyAdd(step, shares[pair] - (Dot<double>(change, product) / curvature), product, product);
        }

        return product;
    }

    public void Update(double[] step, double[] change)
    {
        _pairs.Add((step, change, Dot<double>(step, change)));
        _pairs.RemoveRange(0, Math.Max(0, _pairs.Count - Memory));
    }
}

internal static class Tune
{
    public static readonly double A = Get("TA", 1e30), B = Get("TB", 1), C = Get("TC", 1), D = Get("TD", 1e-7);

    private static double Get(string name, double value) =>
        Environment.GetEnvironmentVariable(name) is { } text ? double.Parse(text, System.Globalization.CultureInfo.InvariantCulture) : value;
}
