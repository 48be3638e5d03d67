using AdModel.Autodiff;
using AdModel.Diagnostics;
using static AdModel.Autodiff.ScalarMath;

namespace AdModel.Tracing.Library;

/// <summary>Solving, inverting and factoring matrices whose entries may be nodes, which no library can take.</summary>
internal static class LinearAlgebra
{
    public static void AddTo(BuiltinTable table)
    {
        table.Function("det", 1, call => call.Real(new LuFactors(call.Machine, call.SquareMatrix(0)).Determinant));
        table.Function("ln_det", 1, 2, LogDeterminant);
        table.Function("solve", 2, Solve);
        table.Function("solve", 4, Solve);
        table.Function("inv", 1, call => call[0].IsNumber ? call.Real(1 / call.Number(0)) : Invert(call));
        table.Function("choleski_decomp", 1, call => ToMatrix(call, Cholesky(call.SquareMatrix(0))));
        table.Function("eigenvalues", 1, call =>
            ArrayValue.Vector(call.RealType, 1, new JacobiRotations(call.Machine, call.SquareMatrix(0)).Values));
        table.Function("eigenvectors", 1, call =>
            ToMatrix(call, new JacobiRotations(call.Machine, call.SquareMatrix(0)).Vectors, first: 1));
    }

    /// <summary>The rows of L in A = L Lᵀ, from A's lower triangle (Golub and Van Loan 2013, section 4.2).</summary>
    public static Scalar[][] Cholesky(ArrayValue matrix)
    {
        var rows = new Scalar[matrix.Length][];
        for (int i = 0; i < rows.Length; i++)
        {
            rows[i] = new Scalar[rows.Length];
            for (int j = 0; j <= i; j++)
            {
                Scalar rest = matrix.Rows[i].Numbers[j] - Dot(rows[i].AsSpan(0, j), rows[j].AsSpan(0, j));
                if (j == i && rest is { IsConstant: true, Value: <= 0 })
                {
                    throw new ModelException(LibraryMessages.NotPositiveDefinite(matrix.First + i));
                }

                rows[i][j] = j < i ? rest * (1 / rows[j][j]) : Sqrt(rest);
            }
        }

        return rows;
    }

    private static ArrayValue ToMatrix(Call call, Scalar[][] rows, int? first = null)
    {
        (NumberType type, int start) = (call.RealType, first ?? call.Matrix(0).First);
        return ArrayValue.OfRows(type, 2, start, [.. rows.Select(row => ArrayValue.Vector(type, start, row))]);
    }

    private static LuFactors FactorToSolve(Call call) =>
        new LuFactors(call.Machine, call.SquareMatrix(0)) is { IsSingular: false } factors
            ? factors
            : throw new ModelException(LibraryMessages.Singular(call.Name));

    private static Value LogDeterminant(Call call)
    {
        var factors = new LuFactors(call.Machine, call.SquareMatrix(0));
        if (call.Count == 2)
        {
            call.Set(1, new Value(factors.Sign, NumberType.Integer));
        }

        return call.Real(factors.LogAbsoluteDeterminant);
    }

    private static Value Solve(Call call)
    {
        LuFactors factors = FactorToSolve(call);
        ArrayValue right = Elementwise.Align(call.Machine, call.Matrix(0), call.Vector(1));
        if (call.Count == 4)
        {
            call.Set(2, call.Real(factors.LogAbsoluteDeterminant));
            call.Set(3, new Value(factors.Sign, NumberType.Integer));
        }

        return ArrayValue.Vector(call.RealType, right.First, factors.Solve(right.Flatten()));
    }

    private static ArrayValue Invert(Call call)
    {
        LuFactors factors = FactorToSolve(call);
        Scalar[][] columns =
            [.. Shapes.Identity(1, call.Matrix(0).Length).Vectors().Select(unit => factors.Solve(unit.Flatten()))];
        return Products.Transpose(ToMatrix(call, columns));
    }
}
