using System.Globalization;
using System.Runtime.InteropServices;

namespace AdModel.Results.Admb;

/// <summary>
/// The files that ADMB writes on its optimiser's scale x, where a parameter with bounds a and b is
/// p = a + (b - a)(1 + sin(pi x / 2)) / 2: admodel.hes, admodel.cov and the .eva. Random effects are left out.
/// </summary>
/// <remarks>
/// On a bound dp/dx is zero, so the parameter's row is zero but for the diagonal, which is the gradient times the
/// curvature of the sine. The two matrices thus stay each other's inverse, and the natural variance comes out as zero.
/// </remarks>
internal sealed class InternalScale
{
    private const int SineTransformFlag = 0;
    private const int EstimatesMarker = -987;

    private readonly FitResult _fit;
    private readonly Estimate[] _parameters;
    private readonly double[] _slopes;

    public InternalScale(FitResult fit)
    {
        _fit = fit;
        _parameters = [.. fit.Parameters.Where(parameter => !parameter.IsRandom)];
        _slopes = Array.ConvertAll(_parameters, Slope);
    }

    public void WriteHessian(Stream stream)
    {
        WriteMatrix(stream, Hessian());
        Write(stream, [EstimatesMarker]);
        Write<double>(stream, Array.ConvertAll(_parameters, parameter => parameter.Value));
    }

    public void WriteCovariance(Stream stream)
    {
        CovarianceTable covariance = _fit.Covariance!.Value;
        Dictionary<Estimate, int> places = covariance.Entries.Index().ToDictionary(at => at.Item, at => at.Index);
        int[] place = Array.ConvertAll(_parameters, parameter => places[parameter]);
        WriteMatrix(stream, Matrix(
            (row, column) => _parameters[row].StandardError is null || _parameters[column].StandardError is null
                ? double.NaN
                : covariance.Row(place[row])[place[column]] / (_slopes[row] * _slopes[column]),
            parameter => 1 / CurvatureOnBound(parameter)));
    }

    public void WriteEigenvalues(TextOutput text)
    {
        double[] eigenvalues = SymmetricEigenvalues.Of(Hessian(), _parameters.Length);
        WriteLine("unsorted:\t");
        Array.Sort(eigenvalues);
        WriteLine("sorted:\t");

        void WriteLine(string label) => text.Write(label.PadLeft(14))
            .Write(string.Concat(eigenvalues.Select(root => " " + root.ToString("g10", CultureInfo.InvariantCulture))))
            .EndLine();
    }

    /// <summary>dp/dx, written so that it keeps its precision beside a bound.</summary>
    private static double Slope(Estimate parameter)
    {
        double room = (parameter.Value - parameter.Lower) * (parameter.Upper - parameter.Value);
        double slope = double.IsFinite(parameter.Upper - parameter.Lower) ? Math.PI / 2 * Math.Sqrt(room) : 1;
        return parameter.AtBound || double.IsNaN(slope) ? 0 : slope / parameter.ScaleFactor;
    }

    private static double CurvatureOnBound(Estimate parameter)
    {
        double curvature = Math.Abs(parameter.Gradient) * (parameter.Upper - parameter.Lower) * Math.PI * Math.PI / 8
            / (parameter.ScaleFactor * parameter.ScaleFactor);

        // With no slope against the bound, any positive value keeps the matrix invertible.
        return double.IsNormal(curvature) ? curvature : 1;
    }

    private static void Write<T>(Stream stream, ReadOnlySpan<T> values)
        where T : struct => stream.Write(MemoryMarshal.AsBytes(values));

    private double[] Hessian() => Matrix(
        (row, column) => _fit.Hessian![(row * _slopes.Length) + column] * _slopes[row] * _slopes[column],
        CurvatureOnBound);

    private double[] Matrix(Func<int, int, double> free, Func<Estimate, double> diagonalOnBound)
    {
        int count = _parameters.Length;
        var matrix = new double[count * count];
        for (int row = 0; row < count; row++)
        {
            if (_slopes[row] == 0)
            {
                matrix[(row * count) + row] = diagonalOnBound(_parameters[row]);
                continue;
            }

            for (int column = 0; column < count; column++)
            {
                matrix[(row * count) + column] = _slopes[column] == 0 ? 0 : free(row, column);
            }
        }

        return matrix;
    }

    private void WriteMatrix(Stream stream, double[] matrix)
    {
        Write(stream, [_parameters.Length]);
        Write<double>(stream, matrix);
        Write(stream, [SineTransformFlag]);
        Write<double>(stream, _slopes);
    }
}
