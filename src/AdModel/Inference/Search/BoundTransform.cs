namespace AdModel.Inference;

/// <summary>
/// Maps free coordinates onto a box: by ADMB's sine between two bounds, and by MINUIT's hyperbola beyond one (James
/// 2004). A bound then lies at a finite, smooth turning point, which a search nears gently and can leave again.
/// </summary>
internal sealed class BoundTransform(Bounds bounds, double[] start)
{
    /// <summary>
    /// On a bound the transform is flat, and a search could hardly leave it. A start there is moved this share of the
    /// range in, which is about where ADMB's barrier would have kept it.
    /// </summary>
    private const double Inset = 1e-5;

    /// <summary>A start this near is taken to be on the bound, where an earlier phase left it.</summary>
    private const double Touching = 1e-8;

    // A large start tells the scale of a parameter; a small one may only be near zero by chance.
    private readonly double[] _scales = [.. start.Select(value => Math.Abs(value) > 100 ? Math.Abs(value) : 1)];

    public double[] ToFree(double[] point) => [.. point.Select(ToFree)];

    public double[] ToPoint(double[] free, double[] slopes)
    {
        double[] point = new double[free.Length];
        for (int index = 0; index < free.Length; index++)
        {
            (double value, slopes[index]) = ToPoint(free[index], index);
            point[index] = bounds.Clamp(index, value);
        }

        return point;
    }

    private double ToFree(double value, int index)
    {
        (double lower, double upper) = (bounds.Lower[index], bounds.Upper[index]);
        if (double.IsFinite(upper - lower))
        {
            double share = lower == upper ? 0 : (value - lower) / (upper - lower);
            return 4 / Math.PI * Math.Asin(
                Math.Sqrt(share <= Touching ? Inset : share >= 1 - Touching ? 1 - Inset : share));
        }

        double distance = Math.Min(value - lower, upper - value) / _scales[index];
        return double.IsFinite(distance)
            ? Math.Sqrt((distance > 0 ? distance : Inset) * (distance + 2))
            : value / _scales[index];
    }

    private (double Value, double Slope) ToPoint(double free, int index)
    {
        (double lower, double upper, double scale) = (bounds.Lower[index], bounds.Upper[index], _scales[index]);
        if (double.IsFinite(upper - lower))
        {
            (double sine, double cosine) = Math.SinCos(Math.PI / 4 * free);
            return (lower + ((upper - lower) * sine * sine), (upper - lower) * Math.PI / 2 * sine * cosine);
        }

        double root = Math.Sqrt((free * free) + 1);
        (double distance, double slope) = (scale * free * free / (root + 1), scale * free / root);
        return double.IsFinite(lower) ? (lower + distance, slope)
            : double.IsFinite(upper) ? (upper - distance, -slope)
            : (scale * free, scale);
    }
}
