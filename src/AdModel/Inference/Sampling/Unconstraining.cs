using AdModel.Autodiff;
using static AdModel.Autodiff.ScalarMath;

namespace AdModel.Inference;

/// <summary>Positions in a point whose values keep a fixed sum.</summary>
internal sealed record FixedSum(int[] Positions, double Mean);

/// <summary>
/// Maps free coordinates onto a model's parameters, with the Jacobian that keeps their prior flat. Two bounds take a
/// logistic curve and one an exponential. The n values of a fixed sum take n - 1 orthonormal (Helmert) coordinates.
/// </summary>
internal sealed class Unconstraining
{
    private readonly Bounds _bounds;
    private readonly IReadOnlyList<FixedSum> _sums;
    private readonly bool[] _isInSum;

    /// <summary>The position in a point that each coordinate stands for. The last of each sum has none.</summary>
    private readonly int[] _positions;

    public Unconstraining(Bounds bounds, IReadOnlyList<FixedSum> sums)
    {
        (_bounds, _sums, _isInSum) = (bounds, sums, new bool[bounds.Length]);
        foreach (int position in sums.SelectMany(sum => sum.Positions))
        {
            _isInSum[position] = true;
        }

        _positions = [.. Enumerable.Range(0, bounds.Length).Except(sums.Select(sum => sum.Positions[^1]))];
    }

    public int PositionOf(int coordinate) => _positions[coordinate];

    /// <summary>A value on or near a bound is first moved inside by a share of its range.</summary>
    public double[] ToFree(double[] point, double inset)
    {
        double[] free = [.. point.Select((value, position) => _isInSum[position] ? 0 : ToFree(value, position, inset))];
        foreach ((int[] positions, _) in _sums)
        {
            double earlier = 0;
            for (int count = 1; count < positions.Length; count++)
            {
                earlier += point[positions[count - 1]];
                free[positions[count - 1]] = (earlier - (count * point[positions[count]])) / Length(count);
            }
        }

        return Array.ConvertAll(_positions, position => free[position]);
    }

    public Scalar[] ToPoint(Scalar[] free)
    {
        var point = new Scalar[_bounds.Length];
        foreach ((int coordinate, int position) in _positions.Index())
        {
            point[position] = _isInSum[position] ? free[coordinate] : ToValue(free[coordinate], position);
        }

        foreach ((int[] positions, double mean) in _sums)
        {
            Scalar later = mean;
            for (int count = positions.Length - 1; count > 0; count--)
            {
                Scalar share = point[positions[count - 1]] * (1 / Length(count));
                (point[positions[count]], later) = (later - (count * share), later + share);
            }

            point[positions[0]] = later;
        }

        return point;
    }

    /// <summary>Minus the log Jacobian; infinite where an element of a sum has left its bounds.</summary>
    public Scalar Correction(Scalar[] free)
    {
        Scalar[] point = ToPoint(free);
        Scalar outside = Sum([.. _sums.SelectMany(sum => sum.Positions).Select(position =>
            Less(point[position], _bounds.Lower[position]) + Less(_bounds.Upper[position], point[position]))]);
        return Sum([.. free.Zip(_positions, Correction), Select(outside, double.PositiveInfinity, 0)]);
    }

    private static double Length(int count) => Math.Sqrt(count * (count + 1.0));

    private Scalar Correction(Scalar free, int position) =>
        (double.IsFinite(_bounds.Lower[position]), double.IsFinite(_bounds.Upper[position])) switch
        {
            _ when _isInSum[position] => 0,
            (true, true) => free + (2 * Log(1 + Exp(-free))),
            (false, false) => 0,
            _ => -free,
        };

    private Scalar ToValue(Scalar free, int position) => (_bounds.Lower[position], _bounds.Upper[position]) switch
    {
        (double.NegativeInfinity, double.PositiveInfinity) => free,
        (var lower, double.PositiveInfinity) => lower + Exp(free),
        (double.NegativeInfinity, var upper) => upper - Exp(free),
        (var lower, var upper) => lower + ((upper - lower) / (1 + Exp(-free))),
    };

    private double ToFree(double value, int position, double inset)
    {
        (double lower, double upper) = (_bounds.Lower[position], _bounds.Upper[position]);
        double least = inset * Math.Min(1, upper - lower);
        (double below, double above) = (Math.Max(value - lower, least), Math.Max(upper - value, least));
        return double.IsFinite(upper - lower) ? Math.Log(below / above)
            : double.IsFinite(Math.Min(below, above)) ? Math.Log(Math.Min(below, above))
            : value;
    }
}
