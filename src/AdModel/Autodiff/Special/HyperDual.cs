using MathNet.Numerics;

namespace AdModel.Autodiff;

/// <summary>
/// A number with several perturbations, each of which squares to zero. The coefficient of their product is an exact
/// mixed derivative (Fike and Alonso 2011). It differentiates the series behind special functions, which have no simple
/// rules.
/// </summary>
/// <param name="parts">One coefficient for each subset of the perturbations.</param>
internal readonly struct HyperDual(double[] parts)
{
    private readonly double[] _parts = parts;

    public double Value => _parts[0];

    public double Derivative => _parts[^1];

    public double Size => _parts.Max(Math.Abs);

    /// <summary>The arguments of a function, each perturbed as many times as it is to be differentiated.</summary>
    public static HyperDual[] Seed(ReadOnlySpan<double> values, int[] orders)
    {
        var seeded = new HyperDual[values.Length];
        for (int index = 0, bit = 0; index < seeded.Length; index++)
        {
            double[] parts = new double[1 << orders.Sum()];
            parts[0] = values[index];
            for (int count = 0; count < orders[index]; count++)
            {
                parts[1 << bit++] = 1;
            }

            seeded[index] = new HyperDual(parts);
        }

        return seeded;
    }

    public static HyperDual operator +(HyperDual a, HyperDual b) => new([.. a._parts.Zip(b._parts, (x, y) => x + y)]);

    public static HyperDual operator -(HyperDual a, HyperDual b) => a + (b * -1);

    public static HyperDual operator +(HyperDual a, double b) => new([a.Value + b, .. a._parts.AsSpan(1)]);

    public static HyperDual operator *(HyperDual a, double b) => new(Array.ConvertAll(a._parts, part => part * b));

    public static HyperDual operator *(HyperDual a, HyperDual b)
    {
        double[] product = new double[a._parts.Length];
        for (int set = 0; set < product.Length; set++)
        {
            product[set] = a.Value * b._parts[set];
            for (int subset = set; subset > 0; subset = (subset - 1) & set)
            {
                product[set] += a._parts[subset] * b._parts[set ^ subset];
            }
        }

        return new HyperDual(product);
    }

    public static HyperDual operator /(HyperDual a, HyperDual b)
    {
        double[] quotient = [.. a._parts];
        for (int set = 0; set < quotient.Length; set++)
        {
            for (int subset = set; subset > 0; subset = (subset - 1) & set)
            {
                quotient[set] -= b._parts[subset] * quotient[set ^ subset];
            }

            quotient[set] /= b.Value;
        }

        return new HyperDual(quotient);
    }

    public HyperDual Exp() => Compose((_, x) => Math.Exp(x));

    public HyperDual Log() =>
        Compose((order, x) => order == 0 ? Math.Log(x) : -SpecialFunctions.Factorial(order - 1) / Math.Pow(-x, order));

    public HyperDual LogGamma() =>
        Compose((order, x) => order == 0 ? GammaFunctions.LogGamma(x) : GammaFunctions.Polygamma(order - 1, x));

    /// <summary>Applies a function by its Taylor series, which ends at the number of perturbations.</summary>
    private HyperDual Compose(Func<int, double, double> derivative)
    {
        HyperDual step = this + -Value;
        var sum = new HyperDual(new double[_parts.Length]);
        for (int order = int.Log2(_parts.Length); order >= 0; order--)
        {
            sum = (sum * step) + (derivative(order, Value) / SpecialFunctions.Factorial(order));
        }

        return sum;
    }
}
