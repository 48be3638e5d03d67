using static System.Numerics.Tensors.TensorPrimitives;

namespace AdModel.Inference;

/// <summary>
/// A direction in which the objective does not curve upwards, by the parameters that take part in it.
/// </summary>
internal sealed record FlatDirection(int[] Parameters, bool IsSaddle);

/// <summary>
/// The Hessian at an optimum, inverted for standard errors. Parameters on a bound are held fixed. The rest are scaled
/// to unit curvature and made conjugate one at a time (Gram-Schmidt in the Hessian's inner product); a direction left
/// with no curvature is set aside as flat. What does not move along any flat direction is still estimable (Searle
/// 1971).
/// </summary>
internal sealed class Curvature
{
    /// <summary>
    /// Curvature below this, along a unit direction of a unit-diagonal matrix, cannot be told from rounding.
    /// </summary>
    private const double Flat = 1e-13;

    /// <summary>The curvature that ADMB's barrier has midway between bounds that are one apart.</summary>
    private const double BarrierCurvature = 8e-6;

    private readonly int[] _free;
    private readonly double[] _scales;

    /// <summary>The rows of L⁻¹. Each ends at its own parameter.</summary>
    private readonly List<double[]> _conjugate = [];
    private readonly List<double[]> _flat = [];

    public Curvature(Optimum optimum, double[][] hessian)
    {
        Hessian = hessian;
        _free = [.. Enumerable.Range(0, hessian.Length).Where(index => !optimum.IsAtBound(index))];
        _scales =
        [
            .. _free.Select(index => Math.Sqrt(Math.Abs(hessian[index][index])) is > 1e-150 and var scale ? scale : 1),
        ];
        for (int last = 0; last < _free.Length; last++)
        {
            double[] source = hessian[_free[last]];
            double[] row = new double[last + 1];
            for (int column = 0; column <= last; column++)
            {
                row[column] = source[_free[column]] / _scales[last] / _scales[column];
            }

            double range = optimum.Bounds.Upper[_free[last]] - optimum.Bounds.Lower[_free[last]];
            if (double.IsFinite(range) && Array.TrueForAll(source, entry => entry == 0))
            {
                // Such a parameter is still reported as flat. It gets ADMB's vast error, so that what depends on it
                // does.
                (_scales[last], row[last]) = (Math.Sqrt(BarrierCurvature / (range * range * range)), 1);
                FlatDirections.Add(new FlatDirection([_free[last]], IsSaddle: false));
            }

            Add(row);
        }

        LogDeterminant = IsPositiveDefinite
            ? 2 * _conjugate.Sum(row => Math.Log(_scales[row.Length - 1] / row[^1]))
            : double.NaN;
    }

    public double[][] Hessian { get; }

    public List<FlatDirection> FlatDirections { get; } = [];

    public bool IsPositiveDefinite => FlatDirections.Count == 0;

    public double LogDeterminant { get; }

    /// <summary>
    /// A quantity's loadings on independent unit errors, from its gradient: the dot product of two quantities' loadings
    /// is their covariance by the delta method. Null if the quantity is not estimable.
    /// </summary>
    public double[]? Loadings(Func<int, double> gradient)
    {
        double[] scaled = [.. _free.Select((index, position) => gradient(index) / _scales[position])];
        (int first, int end) = (
            Math.Max(0, Array.FindIndex(scaled, part => part != 0)),
            Array.FindLastIndex(scaled, part => part != 0) + 1);
        double size = Math.Sqrt(Dot<double>(scaled, scaled));
        if (!double.IsFinite(size) || _flat.Exists(direction => !(Math.Abs(Along(direction)) <= 1e-6 * size)))
        {
            return null;
        }

        return [.. _conjugate.Select(Along)];

        double Along(double[] direction) => Math.Min(end, direction.Length) is var stop && stop > first
            ? Dot<double>(direction.AsSpan(first..stop), scaled.AsSpan(first..stop))
            : 0;
    }

    /// <summary>Those of the parameters, leaving out flat directions; zero on a bound.</summary>
    public double[] StandardErrors()
    {
        (double[] variances, double[] errors) = (new double[_free.Length], new double[Hessian.Length]);
        _conjugate.ForEach(
            row => MultiplyAdd<double>(row, row, variances.AsSpan(0, row.Length), variances.AsSpan(0, row.Length)));
        foreach ((int position, int index) in _free.Index())
        {
            errors[index] = Math.Sqrt(variances[position]) / _scales[position];
        }

        return errors;
    }

    private void Add(double[] row)
    {
        double[] direction = new double[row.Length];
        direction[^1] = 1;
        double curvature = row[^1];
        foreach (double[] earlier in _conjugate)
        {
            double overlap = Dot<double>(earlier, row.AsSpan(0, earlier.Length));
            MultiplyAdd(earlier, -overlap, direction.AsSpan(0, earlier.Length), direction.AsSpan(0, earlier.Length));
            curvature -= overlap * overlap;
        }

        double length = Norm<double>(direction);
        bool isCurved = curvature > Flat * length * length;
        Divide(direction, isCurved ? Math.Sqrt(curvature) : length, direction);
        (isCurved ? _conjugate : _flat).Add(direction);
        if (!isCurved)
        {
            int[] parameters =
                [.. _free[..direction.Length].Where((_, position) => !(Math.Abs(direction[position]) < 1e-3))];
            FlatDirections.Add(new FlatDirection(parameters, curvature < -1e-6 * length * length));
        }
    }
}
