namespace AdModel.Autodiff;

/// <summary>
/// Chandrupatla's (1997) mix of bisection and inverse quadratic interpolation. It runs to the last digit, where library
/// solvers stop at a tolerance on the function, whose scale we cannot know.
/// </summary>
internal static class BracketedRoot
{
    private const int MaximumSteps = 2500;

    /// <summary>NaN if the ends have one sign, the function is NaN on the way, or the sign changes at a pole.</summary>
    public static double Solve(Func<double, double> function, double lower, double upper)
    {
        (double a, double atA, double b, double atB) = (lower, function(lower), upper, function(upper));
        if (atA == 0 || atB == 0 || !(atA < 0 ? atB > 0 : atA > 0 && atB < 0))
        {
            return atA == 0 ? a : atB == 0 ? b : double.NaN;
        }

        (double worstEnd, double share) = (Math.Max(Math.Abs(atA), Math.Abs(atB)), 0.5);
        for (int step = 0; step < MaximumSteps; step++)
        {
            double x = a + (share * (b - a));
            double atX = function(x);
            (double c, double atC, b, atB) = atX < 0 == atA < 0 ? (a, atA, b, atB) : (b, atB, a, atA);
            (a, atA) = (x, atX);
            (double best, double atBest) = Math.Abs(atB) < Math.Abs(atA) ? (b, atB) : (a, atA);
            double smallestShare = ((2.3e-16 * Math.Abs(best)) + 1e-300) / Math.Abs(b - a);
            if (double.IsNaN(atBest) || atBest == 0 || !(smallestShare < 0.5))
            {
                return Math.Abs(atBest) <= worstEnd ? best : double.NaN;
            }

            (double xi, double phi) = ((a - b) / (c - b), (atA - atB) / (atC - atB));
            share = phi * phi < xi && (1 - phi) * (1 - phi) < 1 - xi
                ? (atA / (atB - atA) * atC / (atB - atC)) + ((c - a) / (b - a) * atA / (atC - atA) * atB / (atC - atB))
                : 0.5;
            share = Math.Clamp(share, smallestShare, 1 - smallestShare);
        }

        return double.NaN;
    }
}
