using AdModel.Autodiff;
using static AdModel.Autodiff.ScalarMath;

namespace AdModel.Tracing.Library;

/// <summary>
/// Eigenvalues and eigenvectors of a matrix's symmetric part, in rising order, by cyclic Jacobi rotations (Golub and
/// Van Loan 2013, section 8.5). A fixed number of sweeps has no branches, so the whole is differentiated as it stands.
/// </summary>
internal sealed class JacobiRotations
{
    private const int Sweeps = 12;

    private readonly Scalar[][] _matrix;
    private readonly Scalar[][] _vectors;

    public JacobiRotations(Machine machine, ArrayValue matrix)
    {
        Scalar[][] rows = [.. matrix.Vectors().Select(row => row.Flatten())];
        _matrix = [.. rows.Select((row, i) => row.Select((entry, j) => (entry + rows[j][i]) / 2).ToArray())];
        _vectors = [.. Shapes.Identity(1, rows.Length).Vectors().Select(row => row.Flatten())];
        for (int sweep = 0; sweep < Sweeps; sweep++)
        {
            for (int q = 1; q < rows.Length; q++)
            {
                for (int p = 0; p < q; p++)
                {
                    Rotate(p, q);
                }
            }
        }

        Scalar[] diagonal = [.. _matrix.Select((row, position) => row[position])];
        int[] order = Shapes.Order(machine, ArrayValue.Vector(NumberType.Differentiable, 0, diagonal));
        Values = [.. order.Select(position => diagonal[position])];
        Vectors = [.. _vectors.Select(row => order.Select(position => row[position]).ToArray())];
    }

    public Scalar[] Values { get; }

    /// <summary>By rows; each column is an eigenvector.</summary>
    public Scalar[][] Vectors { get; }

    private void Rotate(int p, int q)
    {
        (Scalar gap, Scalar twice) = (_matrix[q][q] - _matrix[p][p], 2 * _matrix[p][q]);
        Scalar sign = Select(Less(gap, 0), -1, 1);
        Scalar angle = Atan2(sign * twice, sign * gap) / 2;
        (Scalar cosine, Scalar sine) = (Cos(angle), Sin(angle));
        foreach (Scalar[] row in _matrix.Concat(_vectors))
        {
            (row[p], row[q]) = Turn(row[p], row[q]);
        }

        for (int column = 0; column < _matrix.Length; column++)
        {
            (_matrix[p][column], _matrix[q][column]) = Turn(_matrix[p][column], _matrix[q][column]);
        }

        (Scalar, Scalar) Turn(Scalar a, Scalar b) => ((cosine * a) - (sine * b), (sine * a) + (cosine * b));
    }
}
