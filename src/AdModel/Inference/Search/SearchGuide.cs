namespace AdModel.Inference;

/// <summary>
/// The curvature at the optimum of a like objective, from which quasi-Newton searches that start there can begin,
/// where they would otherwise spend most of their steps learning it. Threads can share one.
/// </summary>
internal sealed class SearchGuide
{
    private readonly DenseCholesky _factor;
    private readonly double[][] _inverse;

    /// <param name="hessian">The one at the optimum; on a corner, that of either side.</param>
    public SearchGuide(Optimum optimum, double[][] hessian)
    {
        var transform = new BoundTransform(optimum.Bounds, optimum.Point);
        double[] slopes = new double[optimum.Point.Length];
        transform.ToPoint(transform.ToFree(optimum.Point), slopes);

        // Near a bound the transform's own curvature takes over from the objective's.
        double Entry(int row, int column) => (slopes[row] * slopes[column] * hessian[row][column])
            + (row == column
                && optimum.Bounds.Upper[row] - optimum.Bounds.Lower[row] is < double.PositiveInfinity and var range
                ? 1 + (optimum.IsAtBound(row) ? Math.Abs(optimum.At.Gradient[row]) * range : 0)
                : 0);

        _factor = DenseCholesky.Damped(slopes.Length, Entry, 0).Factor;
        _inverse = [.. slopes.Select((_, row) => InverseRow(_factor, row))];
    }

    /// <summary>
    /// The longest step along a direction that moves no coordinate by more than half its standard error. Longer steps
    /// would leap from the basin of the estimates into that of another minimum.
    /// </summary>
    public double Reach(double[] direction)
    {
        double largest = 0;
        for (int index = 0; index < direction.Length; index++)
        {
            largest = Math.Max(largest, direction[index] * direction[index] / _inverse[index][index]);
        }

        return 0.5 / Math.Sqrt(largest);
    }

    /// <summary>The lower triangle of the inverse Hessian in free coordinates.</summary>
    public double[][] CopyInverse() => Array.ConvertAll(_inverse, row => row[..]);

    /// <summary>
    /// Scales a gradient in free coordinates so that half its squared length is the fall of a Newton step.
    /// </summary>
    public double[] Whiten(double[] gradient)
    {
        double[] whitened = [.. gradient];
        _factor.SolveLower(whitened);
        return whitened;
    }

    private static double[] InverseRow(DenseCholesky factor, int row)
    {
        double[] unit = new double[factor.Rows.Count];
        unit[row] = 1;
        factor.SolveLower(unit);
        factor.SolveUpper(unit);
        return unit[..(row + 1)];
    }
}
