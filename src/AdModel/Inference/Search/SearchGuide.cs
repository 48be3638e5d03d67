namespace AdModel.Inference;

/// <summary>
/// The curvature at the optimum of a like objective, from which quasi-Newton searches that start there can begin,
/// where they would otherwise spend most of their steps learning it. Threads can share one.
/// </summary>
internal sealed class SearchGuide
{
    private readonly double[][]? _inverse;

    public SearchGuide(Optimum optimum)
    {
        var transform = new BoundTransform(optimum.Bounds, optimum.Point);
        double[] slopes = new double[optimum.Point.Length];
        transform.ToPoint(transform.ToFree(optimum.Point), slopes);
        double[][] hessian = optimum.Hessian!;

        // On or near a bound the transform's own curvature takes over, which is about one for a whole range.
        var factor = new DenseCholesky([.. slopes.Select(double[] (slope, row) =>
        [
            .. slopes.Take(row).Select((other, column) => slope * other * hessian[row][column]),
            (slope * slope * hessian[row][row])
                + (double.IsFinite(optimum.Bounds.Upper[row] - optimum.Bounds.Lower[row])
                ? 1 + (Math.Abs(optimum.At.Gradient[row]) * (optimum.Bounds.Upper[row] - optimum.Bounds.Lower[row]))
                : 0),
        ])]);
        _inverse = factor.Succeeded ? [.. slopes.Select((_, row) => InverseRow(factor, row))] : null;
    }

    /// <summary>The lower triangle of the inverse Hessian in free coordinates; null if there is none.</summary>
    public double[][]? CopyInverse() => _inverse?.Select(row => row[..]).ToArray();

    private static double[] InverseRow(DenseCholesky factor, int row)
    {
        double[] unit = new double[factor.Rows.Count];
        unit[row] = 1;
        factor.SolveLower(unit);
        factor.SolveUpper(unit);
        return unit[..(row + 1)];
    }
}
