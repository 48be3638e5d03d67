using AdModel.Autodiff;

namespace AdModel.Inference;

/// <summary>A minimum of the objective among the points where a quantity has one value.</summary>
/// <param name="Target">The value aimed at. <paramref name="Value"/> is the one reached.</param>
/// <param name="Whole">The model's parameters, random effects last.</param>
/// <param name="Search">The point of the search that found it, from which the next one starts.</param>
internal sealed record ProfilePoint(
    double Target, double Value, double Objective, double[] Whole, double[] Search, bool Converged);

internal enum ProfileEnd
{
    Crossed,

    /// <summary>The quantity can go no further.</summary>
    Limit,

    /// <summary>It went far, and the objective stayed under the level.</summary>
    Flat,

    /// <summary>The objective is not finite further on.</summary>
    Undefined,
}

/// <summary>One side of a profile. The crossing is null unless it ends as <see cref="ProfileEnd.Crossed"/>.</summary>
internal sealed record ProfileSide(List<ProfilePoint> Points, ProfileEnd End, ProfilePoint? Crossing);

/// <summary>
/// Walks out from an optimum in steps that raise the root of the deviance evenly (Bates and Watts 1988, section 6.1),
/// until a level is passed, and then solves for the crossing.
/// </summary>
/// <param name="solve">Finds the point for a target, from a nearby one; null where the objective is not finite.</param>
internal sealed class ProfileSearch(Func<double, ProfilePoint, ProfilePoint?> solve, ProfilePoint centre, double rise)
{
    private const int MostSteps = 60;
    private const double RootStep = 0.3;

    /// <param name="scale">About one standard error, signed by the side to walk to.</param>
    /// <param name="limit">The bound on that side.</param>
    public ProfileSide Walk(double scale, double limit)
    {
        (List<ProfilePoint> points, ProfilePoint last, double step) = ([], centre, RootStep * scale);
        for (int count = 0; count < MostSteps && last.Target != limit; count++)
        {
            double target = scale > 0 ? Math.Min(last.Target + step, limit) : Math.Max(last.Target + step, limit);
            ProfilePoint? next = solve(target, last);
            double gain = next is null ? double.PositiveInfinity : Math.Abs(Root(next) - Root(last));
            if (gain > 3 * RootStep && Math.Abs(step) > 1e-5 * Math.Abs(scale))
            {
                step = (target - last.Target) / 4;
                continue;
            }

            if (next is null || (count > 0 && Math.Abs(next.Value - last.Value) < 1e-9 * Math.Abs(step)))
            {
                return new ProfileSide(points, next is null ? ProfileEnd.Undefined : ProfileEnd.Limit, null);
            }

            points.Add(next);
            if (next.Objective - centre.Objective >= rise)
            {
                return new ProfileSide(points, ProfileEnd.Crossed, Cross(last, next));
            }

            (last, step) = (next, step * Math.Clamp(RootStep / gain, 0.5, 2));
            if (Math.Abs(step) > 1e7 * Math.Abs(scale))
            {
                break;
            }
        }

        return new ProfileSide(points, last.Target == limit ? ProfileEnd.Limit : ProfileEnd.Flat, null);
    }

    private double Root(ProfilePoint point) => Math.Sqrt(2 * Math.Max(0, point.Objective - centre.Objective));

    private ProfilePoint Cross(ProfilePoint inside, ProfilePoint outside)
    {
        (ProfilePoint nearest, int count) = (outside, 0);
        BracketedRoot.Solve(Excess, inside.Target, outside.Target);
        return nearest;

        double Excess(double target)
        {
            ProfilePoint point = target == inside.Target ? inside
                : target == outside.Target ? outside
                : solve(target, inside) ?? outside;
            double excess = Root(point) - Math.Sqrt(2 * rise);
            nearest = Math.Abs(excess) < Math.Abs(Root(nearest) - Math.Sqrt(2 * rise)) ? point : nearest;
            return Math.Abs(excess) < 1e-7 || ++count > 25 ? 0 : excess;
        }
    }
}
