using AdModel.Autodiff;
using static AdModel.Autodiff.ScalarMath;

namespace AdModel.Tests.Autodiff;

/// <summary>
/// A random function of a few inputs. On constants it is plain arithmetic, which is the reference; on inputs it records
/// a graph. Each step keeps its result moderate, so that differences are accurate.
/// </summary>
internal sealed class RandomGraph(int seed)
{
    public const int Inputs = 5;

    private static readonly Func<Scalar, Scalar, Scalar, Scalar>[] Steps =
    [
        (a, b, _) => (a + b) / 2,
        (a, b, c) => (a - (b * Tanh(c))) / 2,
        (a, b, _) => Sin(a) * b,
        (a, b, _) => a / (1 + Square(b)),
        (a, _, _) => -a,
        (a, _, _) => Exp(Cos(a)),
        (a, _, _) => Log(1.5 + Square(a)),
        (a, _, _) => Log1p(Square(a)),
        (a, _, _) => Expm1(Atan(a) / 2),
        (a, _, _) => Sqrt(1 + Square(a)),
        (a, _, _) => Tan(Sin(a) / 2),
        (a, b, _) => Asin(Sin(a) / 2) + Acos(Cos(b) / 2),
        (a, b, _) => Sinh(Sin(a)) - Cosh(Cos(b)),
        (a, b, _) => Atan2(a, 2 + Sin(b)),
        (a, b, _) => Pow(1.5 + Sin(a), Cos(b)),
        (a, _, _) => LogGamma(2 + Sin(a)),
        (a, _, _) => NormalQuantile(0.1 + (0.8 * NormalCdf(a))),
        (a, b, _) => GammaCdf(2 + Sin(a), 2 + Cos(b)),
        (a, b, _) => GammaQuantile(0.5 + (Sin(a) / 3), 2 + Cos(b)) / 3,
        (a, b, c) => BetaCdf(0.5 + (Sin(a) / 3), 2 + Cos(b), 3 + Sin(c)),
        (a, _, _) => TamedExp(Sin(a), guardBelow: true),
        (a, _, _) => TamedExp(63 + Sin(a), guardBelow: true) / Math.Exp(60),
        (a, b, _) => Max(a, b + 0.37) - Min(a - 0.11, b),
        (a, _, _) => Abs(a - 0.123),
        (a, b, c) => Select(Less(0.21, a), Log(a - 0.21) * Pow(a - 0.21, 3) / (1 + Pow(a, 4)), b * Cos(c)),
        (a, b, c) => Sum([a, b, c, 0.5]) / 3,
        (a, b, c) => Dot([Sin(a), Cos(b), 0.3], [c, a, b]) / 2,
    ];

    public double[] Point(int number)
    {
        var random = new Random((seed * 31) + number);
        return [.. Enumerable.Range(0, Inputs).Select(_ => (4 * random.NextDouble()) - 2)];
    }

    public double Value(double[] point) => Apply([.. point]).Value;

    public Recording Record()
    {
        var graph = new Graph();
        using Graph.Scope scope = graph.Record();
        return new Recording(graph, Apply([.. Point(-1).Select(graph.Input)]), []);
    }

    private Scalar Apply(List<Scalar> values)
    {
        var random = new Random(seed);
        for (int step = 0; step < 40; step++)
        {
            values.Add(Steps[random.Next(Steps.Length)](Pick(), Pick(), Pick()));
        }

        return Sum([.. values[^12..]]);

        Scalar Pick() => values[random.Next(values.Count)];
    }
}
