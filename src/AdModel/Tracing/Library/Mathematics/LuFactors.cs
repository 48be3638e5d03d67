using AdModel.Autodiff;
using static AdModel.Autodiff.ScalarMath;

namespace AdModel.Tracing.Library;

/// <summary>
/// P A = L U by Crout's inner-product ordering, so that each entry is one dot-product node. Pivots are chosen by a
/// threshold (Duff, Erisman and Reid 2017, section 4.4), so a recorded order stays good over a wide range of matrices.
/// </summary>
internal sealed class LuFactors
{
    /// <summary>A pivot is kept while it is at least this share of the largest entry below it.</summary>
    private const double Threshold = 1e-3;

    private readonly Scalar[][] _rows;
    private readonly int[] _order;
    private int _sign = 1;

    public LuFactors(Machine machine, ArrayValue matrix)
    {
        _rows = [.. matrix.Rows.ToArray().Select(row => row.Flatten())];
        _order = [.. Enumerable.Range(0, _rows.Length)];
        var column = new Scalar[_rows.Length];
        for (int j = 0; j < _rows.Length; j++)
        {
            for (int i = 0; i < _rows.Length; i++)
            {
                int known = Math.Min(i, j);
                column[i] = _rows[i][j] -= Dot(_rows[i].AsSpan(0, known), column.AsSpan(0, known));
            }

            Pivot(machine, j);
            for (int i = j + 1; i < _rows.Length; i++)
            {
                // Under a zero pivot all is zero, and the determinant is still to be had.
                _rows[i][j] = _rows[j][j].Is(0) ? 0 : _rows[i][j] / _rows[j][j];
            }
        }
    }

    public bool IsSingular => Pivots.Any(pivot => pivot.Is(0));

    public Scalar Determinant => Pivots.Aggregate((Scalar)_sign, (product, pivot) => product * pivot);

    public Scalar LogAbsoluteDeterminant => Sum([.. Pivots.Select(pivot => Log(Abs(pivot)))]);

    public Scalar Sign => Pivots.Aggregate((Scalar)_sign, (sign, pivot) => sign * Select(Less(pivot, 0), -1, 1));

    private IEnumerable<Scalar> Pivots => _rows.Select((row, position) => row[position]);

    public Scalar[] Solve(Scalar[] right)
    {
        Scalar[] x = [.. _order.Select(row => right[row])];
        for (int i = 0; i < x.Length; i++)
        {
            x[i] -= Dot(_rows[i].AsSpan(0, i), x.AsSpan(0, i));
        }

        for (int i = x.Length - 1; i >= 0; i--)
        {
            x[i] = (x[i] - Dot(_rows[i].AsSpan(i + 1), x.AsSpan(i + 1))) / _rows[i][i];
        }

        return x;
    }

    private void Pivot(Machine machine, int j)
    {
        int best = Enumerable.Range(j, _rows.Length - j).MaxBy(row => Math.Abs(_rows[row][j].Value));
        if (Math.Abs(_rows[j][j].Value) < 0.1 * Math.Abs(_rows[best][j].Value))
        {
            (_rows[j], _rows[best], _order[j], _order[best]) = (_rows[best], _rows[j], _order[best], _order[j]);
            _sign = -_sign;
        }

        Scalar[] below = [.. _rows[(j + 1)..].Select(row => row[j])];
        Scalar size = Dot(below, below);
        if (!size.Is(0) && Less(Square(_rows[j][j]), Threshold * Threshold * size) is { IsVariable: true } isTooSmall)
        {
            machine.Fix(isTooSmall, "the choice of a pivot");
        }
    }
}
