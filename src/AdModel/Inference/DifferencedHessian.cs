namespace AdModel.Inference;

/// <summary>
/// A Hessian from central differences of an exact gradient. Each step is fitted to its parameter's own curvature, so
/// that the result does not depend on the parameter's units.
/// </summary>
internal sealed class DifferencedHessian(IObjective objective, Bounds bounds, double[] point)
{
    /// <summary>The step aimed at, in conditional standard errors.</summary>
    private const double Aim = 1e-3;

    private const int MostTries = 4;

    public double[][] Rows()
    {
        double[][] rows = [.. point.Select((_, index) => Row(index))];
        for (int i = 0; i < rows.Length; i++)
        {
            for (int j = 0; j < i; j++)
            {
                rows[i][j] = rows[j][i] = (rows[i][j] + rows[j][i]) / 2;
            }
        }

        return rows;
    }

    private double[] Row(int index)
    {
        double size = Math.Max(Math.Abs(point[index]), 0.1);
        double step = 1e-4 * size;
        for (int count = 1; ; count++)
        {
            double[] row = Difference(index, step);
            double wanted = Math.Min(Aim / Math.Sqrt(Math.Abs(row[index])), 1e-2 * size);
            if (count == MostTries || (step < 50 * wanted && step > wanted / 50))
            {
                return row;
            }

            step = double.IsNaN(wanted) ? step / 100 : wanted;
        }
    }

    /// <summary>Beside a bound the difference is one-sided.</summary>
    private double[] Difference(int index, double step)
    {
        (double[] low, double[] high) = ([.. point], [.. point]);
        (low[index], high[index]) =
            (bounds.Clamp(index, point[index] - step), bounds.Clamp(index, point[index] + step));
        (Sample below, Sample above) = (Sample.Of(objective, low), Sample.Of(objective, high));
        double width = below.IsFinite && above.IsFinite ? high[index] - low[index] : double.NaN;
        return [.. above.Gradient.Zip(below.Gradient, (after, before) => (after - before) / width)];
    }
}
