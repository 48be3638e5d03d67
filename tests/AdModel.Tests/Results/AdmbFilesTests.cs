using System.Runtime.InteropServices;
using System.Text;
using AdModel.Results.Admb;
using MathNet.Numerics.LinearAlgebra;

namespace AdModel.Tests.Results;

public class AdmbFilesTests
{
    [Fact]
    public void TheParHoldsEveryParameterAndTheBarTheSameNumbers()
    {
        Assert.Equal(
            "# Number of parameters = 3 Objective function value = 12.25  Maximum gradient component = 1E-09\n"
            + "# a:\n1.5\n# b:\n 1 4\n# held:\n 0.1 0.2\n 0.3\n",
            Text("m.par"));
        Assert.Equal([1.5, 1, 4, 0.1, 0.2, 0.3], Doubles(Bytes("m.bar"), 0, 6));
        Assert.Contains("parameters = 1 Objective function value = 20 ", Text("m.p01"), StringComparison.Ordinal);
    }

    [Fact]
    public void TheStdAndCorHaveAdmbsLayout()
    {
        Assert.Equal(
            """
             index   name    value      std.dev
                 1   a      1.5000e+00 2.0000e+00
                 2   b      1.0000e+00 1.0000e+00
                 3   b      4.0000e+00 0.0000e+00
                 4   total 2.5000e-120 1.7321e+00

            """,
            Text("m.std"));
        Assert.Equal(
            """
             The logarithm of the determinant of the hessian = -1.0986
             index   name     value      std.dev       1       2       3       4
                 1   a      1.5000e+00 2.0000e+00   1.0000
                 2   b      1.0000e+00 1.0000e+00  -0.5000  1.0000
                 3   b      4.0000e+00 0.0000e+00   0.0000  0.0000  1.0000
                 4   total 2.5000e-120 1.7321e+00   0.8660  0.0000  0.0000  1.0000

            """.Replace("4\n", "4   \n", StringComparison.Ordinal),
            Text("m.cor"));
    }

    [Fact]
    public void TheBinaryMatricesAreInversesOnTheSineScale()
    {
        byte[] hessian = Bytes("admodel.hes"), covariance = Bytes("admodel.cov");
        Matrix<double> inverse = CreateMatrix.Dense(3, 3, Doubles(covariance, 4, 9));
        Matrix<double> product = CreateMatrix.Dense(3, 3, Doubles(hessian, 4, 9)) * inverse;
        double[] scale = Doubles(covariance, 80, 3);

        // p = 2 + 2 sin(pi x / 2) is 1 where the sine is -1/2, so its slope there is pi cos(pi / 6).
        Assert.Equal([1, Math.PI * Math.Cos(Math.PI / 6), 0], scale, (x, y) => Math.Abs(x - y) < 1e-14);
        Assert.Equal(0, (product - CreateMatrix.DenseIdentity<double>(3)).L1Norm(), 1e-14);
        Assert.Equal(-1, inverse[0, 1] * scale[0] * scale[1], 1e-14);
        Assert.Equal((3, 0, -987), (Integer(hessian, 0), Integer(hessian, 76), Integer(hessian, 104)));
        Assert.Equal([1.5, 1, 4], Doubles(hessian, 108, 3));
        Assert.Equal((132, 104), (hessian.Length, covariance.Length));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(60)]
    public void EigenvaluesAgreeWithMathNet(int order)
    {
        Matrix<double> half = CreateMatrix.Random<double>(order, order, seed: order);
        Matrix<double> matrix = half + half.Transpose();
        matrix.ClearRow(order / 2);
        matrix.ClearColumn(order / 2);
        matrix[order / 2, order / 2] = 3;

        double[] found = SymmetricEigenvalues.Of(matrix.ToRowMajorArray(), order);

        Assert.Equal(
            matrix.Evd(Symmetricity.Symmetric).EigenValues.Select(root => root.Real).Order(),
            found.Order(),
            (x, y) => Math.Abs(x - y) < 1e-12);
    }

    [Fact]
    public void UnderALauncherFilesAreAppendedToAndOldErrorsGo()
    {
        using var folder = new ScratchFolder();
        folder.Write("runs.txt", "1\n");
        AdmbFiles.Save(SampleFit.Create(), folder.Root, default);
        FitResult second = SampleFit.Create(withErrors: false);
        second.Files = [("runs.txt", "2\n"u8.ToArray(), true)];

        AdmbFiles.Save(second, folder.Root, default);

        Assert.Equal(["admodel.hes", "m.b01", "m.bar", "m.eva", "m.p01", "m.par", "runs.txt"], folder.Contents().Keys);
        Assert.Equal("1\n2\n", folder.Read("runs.txt"));
    }

    private static byte[] Bytes(string name) => AdmbFiles.TryRender(SampleFit.Create(), name)!;

    private static string Text(string name) => Encoding.UTF8.GetString(Bytes(name));

    private static int Integer(byte[] bytes, int offset) => BitConverter.ToInt32(bytes, offset);

    private static double[] Doubles(byte[] bytes, int offset, int count) =>
        MemoryMarshal.Cast<byte, double>(bytes.AsSpan(offset, 8 * count)).ToArray();
}
