using static System.Numerics.Tensors.TensorPrimitives;

namespace AdModel.Inference;

/// <summary>
/// A = L Lᵀ, row by row with vector dot products (Golub and Van Loan 2013, section 4.2). It is several times quicker
/// than the library's managed routine, and a failure yields a direction of negative curvature.
/// </summary>
internal sealed class DenseCholesky
{
    private readonly double[][] _rows;
    private readonly int _done;

    /// <param name="lowerRows">Row i holds columns 0 to i. The factor overwrites them.</param>
    public DenseCholesky(double[][] lowerRows)
    {
        for (_rows = lowerRows; _done < _rows.Length; _done++)
        {
            double[] row = _rows[_done];
            SolveLower(row.AsSpan(0, _done));
            double pivot = row[_done] - Dot<double>(row.AsSpan(0, _done), row.AsSpan(0, _done));
            if (!(pivot > 0 && double.IsFinite(pivot)))
            {
                return;
            }

            row[_done] = Math.Sqrt(pivot);
        }
    }

    public bool Succeeded => _done == _rows.Length;

    public IReadOnlyList<double[]> Rows => _rows;

    /// <summary>
    /// The factor of a matrix whose diagonal is raised by the least of some tenfold shares that makes it positive
    /// definite. If none does, it is the factor of the identity, and the damping is infinite.
    /// </summary>
    public static (DenseCholesky Factor, double Damping) Damped(int order, Func<int, int, double> entry, double least)
    {
        for (double damping = least; ; damping = damping < 1e4 ? Math.Max(1e-3, 10 * damping) : double.PositiveInfinity)
        {
            var factor = new DenseCholesky([.. Enumerable.Range(0, order).Select(row => Row(row, damping))]);
            if (factor.Succeeded)
            {
                return (factor, damping);
            }
        }

        double[] Row(int row, double damping) => double.IsInfinity(damping) ? [.. new double[row], 1] :
        [
            .. Enumerable.Range(0, row).Select(column => entry(row, column)),
            entry(row, row) + (damping * (entry(row, row) == 0 ? 1e3 : Math.Abs(entry(row, row)))),
        ];
    }

    /// <summary>Replaces b by L⁻¹ b. A shorter vector uses the leading block.</summary>
    public void SolveLower(Span<double> vector)
    {
        for (int row = 0; row < vector.Length; row++)
        {
            vector[row] = (vector[row] - Dot<double>(_rows[row].AsSpan(0, row), vector[..row])) / _rows[row][row];
        }
    }

    public void SolveUpper(Span<double> vector)
    {
        for (int row = vector.Length - 1; row >= 0; row--)
        {
            vector[row] /= _rows[row][row];
            MultiplyAdd(_rows[row].AsSpan(0, row), -vector[row], vector[..row], vector[..row]);
        }
    }

    /// <summary>After a failure, a vector v with vᵀ A v at most zero (Gay 1981).</summary>
    public double[] NegativeDirection()
    {
        double[] direction = new double[_rows.Length];
        _rows[_done].AsSpan(0, _done).CopyTo(direction);
        SolveUpper(direction.AsSpan(0, _done));
        direction[_done] = -1;
        return direction;
    }
}
