using System.Numerics.Tensors;

namespace AdModel.Results.Admb;

/// <summary>
/// The eigenvalues of a symmetric matrix, by Householder reduction and the implicit QL method (Golub and Van Loan,
/// Matrix Computations, section 8.3). Math.NET always computes the vectors too, which can take longer than the fit.
/// </summary>
internal static class SymmetricEigenvalues
{
    private const int MaximumSweeps = 60;

    /// <summary>The eigenvalues in no particular order. The matrix, stored by rows, is overwritten.</summary>
    public static double[] Of(double[] matrix, int order)
    {
        var diagonal = new double[order];
        if (!Array.TrueForAll(matrix, double.IsFinite))
        {
            Array.Fill(diagonal, double.NaN);
            return diagonal;
        }

        var beside = new double[order];
        for (int last = order - 1; last >= 0; last--)
        {
            diagonal[last] = matrix[(last * order) + last];
            if (last > 0)
            {
                beside[last - 1] = Reflect(matrix, order, last);
            }
        }

        for (int first = 0; first < order; first++)
        {
            int end = BlockEnd(diagonal, beside, first);
            for (int sweep = 0; sweep < MaximumSweeps && end > first; sweep++)
            {
                Sweep(diagonal, beside, first, end);
                end = BlockEnd(diagonal, beside, first);
            }
        }

        return diagonal;
    }

    /// <summary>Zeroes a row up to its subdiagonal, which it returns. Only the lower triangle is kept up.</summary>
    private static double Reflect(double[] matrix, int order, int last)
    {
        Span<double> normal = matrix.AsSpan(last * order, last);
        double length = Math.CopySign(TensorPrimitives.Norm<double>(normal), normal[^1]);
        if (length == 0)
        {
            return 0;
        }

        normal[^1] += length;
        TensorPrimitives.Divide(normal, Math.Sqrt(length * normal[^1]), normal);
        Span<double> image = new double[last];
        for (int row = 0; row < last; row++)
        {
            Span<double> lower = matrix.AsSpan(row * order, row + 1);
            image[row] = TensorPrimitives.Dot<double>(lower, normal[..(row + 1)]);
            TensorPrimitives.MultiplyAdd(lower[..row], normal[row], image[..row], image[..row]);
        }

        TensorPrimitives.MultiplyAdd(normal, -TensorPrimitives.Dot<double>(normal, image) / 2, image, image);
        for (int row = 0; row < last; row++)
        {
            Span<double> lower = matrix.AsSpan(row * order, row + 1);
            TensorPrimitives.MultiplyAdd(image[..(row + 1)], -normal[row], lower, lower);
            TensorPrimitives.MultiplyAdd(normal[..(row + 1)], -image[row], lower, lower);
        }

        return -length;
    }

    /// <summary>The first place where the tridiagonal matrix falls apart to working precision.</summary>
    private static int BlockEnd(double[] diagonal, double[] beside, int first)
    {
        int end = first;
        while (end < diagonal.Length - 1
            && Math.Abs(beside[end]) > 1e-16 * (Math.Abs(diagonal[end]) + Math.Abs(diagonal[end + 1])))
        {
            end++;
        }

        return end;
    }

    /// <summary>One QL step with Wilkinson's shift, chasing the bulge up the block with plane rotations.</summary>
    private static void Sweep(double[] diagonal, double[] beside, int first, int end)
    {
        double ratio = (diagonal[first + 1] - diagonal[first]) / (2 * beside[first]);
        double pivot = diagonal[end] - diagonal[first]
            + (beside[first] / (ratio + Math.CopySign(double.Hypot(ratio, 1), ratio)));
        double sine = 1, cosine = 1, change = 0;
        for (int row = end - 1; row >= first; row--)
        {
            double bulge = sine * beside[row], rest = cosine * beside[row];
            double radius = beside[row + 1] = double.Hypot(bulge, pivot);
            if (radius == 0)
            {
                diagonal[row + 1] -= change;
                beside[end] = 0;
                return;
            }

            (sine, cosine) = (bulge / radius, pivot / radius);
            double below = diagonal[row + 1] - change;
            double mixed = ((diagonal[row] - below) * sine) + (2 * cosine * rest);
            change = sine * mixed;
            diagonal[row + 1] = below + change;
            pivot = (cosine * mixed) - rest;
        }

        diagonal[first] -= change;
        beside[first] = pivot;
        beside[end] = 0;
    }
}
