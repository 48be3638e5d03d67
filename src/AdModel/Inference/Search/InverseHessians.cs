using System.Numerics;
using System.Runtime.InteropServices;
using static System.Numerics.Tensors.TensorPrimitives;

namespace AdModel.Inference;

/// <summary>What a quasi-Newton search has learnt of the inverse Hessian. It starts as the identity.</summary>
internal interface IInverseHessian
{
    /// <summary>The matrix times the first gradient.</summary>
    double[] Begin(double[] gradient) => gradient;

    /// <summary>Takes in a step and the gradients at its ends, and gives the matrix times the new gradient.</summary>
    double[] Advance(double[] step, double[] before, double[] after);

    /// <summary>The change of gradient and its product with the step, which is zero if it teaches nothing.</summary>
    static (double[] Change, double Curvature) Measure(double[] step, double[] before, double[] after)
    {
        double[] change = new double[step.Length];
        Subtract<double>(after, before, change);
        double curvature = Dot<double>(step, change);
        return (change, curvature > 1e-12 * Norm<double>(step) * Norm<double>(change) ? curvature : 0);
    }
}

/// <summary>
/// The BFGS update (Nocedal and Wright 2006, section 6.1), written as H + s wᵀ + w sᵀ. Each update waits for the next
/// product, so that a step costs one pass over the lower triangle.
/// </summary>
/// <param name="first">The lower triangle to begin from, in place of a multiple of the identity.</param>
internal sealed class DenseInverseHessian(int order, double[][]? first = null) : IInverseHessian
{
    /// <summary>BFGS soon corrects a matrix that is too large, but not one that is too small (Powell 1986).</summary>
    private const double Boldness = 30;

    private readonly double[][] _rows = first ?? [.. Enumerable.Range(1, order).Select(length => new double[length])];
    private double[] _step = new double[order];
    private double[] _partner = new double[order];
    private double[]? _product;

    public double[] Begin(double[] gradient) => first is null ? gradient : _product = UpdateAndMultiply(gradient);

    public double[] Advance(double[] step, double[] before, double[] after)
    {
        (double[] change, double curvature) = IInverseHessian.Measure(step, before, after);
        if (_product is null)
        {
            double scale = curvature > 0 ? Math.Min(1, Boldness * curvature / SumOfSquares<double>(change)) : 1;
            Array.ForEach(_rows, row => row[^1] = scale);
            _product = [.. before.Select(slope => scale * slope)];
        }

        double[] product = UpdateAndMultiply(after);
        (_step, _partner) = (step, new double[order]);
        if (curvature > 0)
        {
            Subtract<double>(_product, product, _partner);
            MultiplyAdd(step, (1 - (Dot<double>(change, _partner) / curvature)) / 2, _partner, _partner);
            Divide(_partner, curvature, _partner);
            MultiplyAdd(step, Dot<double>(_partner, after), product, product);
            MultiplyAdd(_partner, Dot<double>(step, after), product, product);
        }

        return _product = product;
    }

    private static Span<Vector<double>> Wide(double[] numbers, int length) =>
        MemoryMarshal.Cast<double, Vector<double>>(numbers.AsSpan(0, length));

    private double[] UpdateAndMultiply(double[] vector)
    {
        double[] product = new double[order];
        for (int i = 0; i < order; i++)
        {
            (double[] row, double step, double partner, double own) = (_rows[i], _step[i], _partner[i], vector[i]);
            Span<Vector<double>> entries = Wide(row, i), steps = Wide(_step, i), partners = Wide(_partner, i);
            Span<Vector<double>> factors = Wide(vector, i), products = Wide(product, i);
            Vector<double> sums = default;
            for (int j = 0; j < entries.Length; j++)
            {
                Vector<double> entry = entries[j] += (step * partners[j]) + (partner * steps[j]);
                sums += entry * factors[j];
                products[j] += entry * own;
            }

            double sum = Vector.Sum(sums);
            for (int j = entries.Length * Vector<double>.Count; j < i; j++)
            {
                double entry = row[j] += (step * _partner[j]) + (partner * _step[j]);
                sum += entry * vector[j];
                product[j] += entry * own;
            }

            product[i] = sum + ((row[i] += 2 * step * partner) * own);
        }

        return product;
    }
}

/// <summary>Limited-memory BFGS by the two-loop recursion (Nocedal and Wright 2006, algorithm 7.4).</summary>
internal sealed class LimitedInverseHessian : IInverseHessian
{
    private const int Memory = 40;

    private readonly List<(double[] Step, double[] Change, double Curvature)> _pairs = [];

    public double[] Advance(double[] step, double[] before, double[] after)
    {
        if (IInverseHessian.Measure(step, before, after) is (var change, > 0 and var curvature))
        {
            _pairs.Add((step, change, curvature));
            _pairs.RemoveRange(0, Math.Max(0, _pairs.Count - Memory));
        }

        return Multiply(after);
    }

    private double[] Multiply(double[] vector)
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
}
