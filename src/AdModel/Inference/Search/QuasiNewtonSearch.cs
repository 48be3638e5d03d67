using static System.Numerics.Tensors.TensorPrimitives;

namespace AdModel.Inference;

/// <summary>
/// BFGS in the free coordinates of a <see cref="BoundTransform"/>. Its line search asks for the weak Wolfe conditions
/// only, which also works on objectives with corners (Lewis and Overton 2013).
/// </summary>
internal sealed class QuasiNewtonSearch(IObjective objective, Bounds bounds, SearchBudget budget)
{
    private const int LargestDense = 2500;
    private const int MostTrials = 40;
    private const int Remembered = 50;
    private const int MostRefinements = 5;
    private const int MostRestarts = 3;

    /// <summary>The number of steps over which progress is judged.</summary>
    private const int Patience = 10;

    private const double LeastProgress = 1e-7;

    /// <summary>The most that a free coordinate moves at a step's first try.</summary>
    private const double LongestMove = 0.3;

    /// <summary>
    /// The fall still promised at a corner that is taken for a minimum: that of 0.0014 standard errors.
    /// </summary>
    private const double CornerFall = 1e-6;

    private readonly Queue<Sample> _recent = [];
    private BoundTransform _transform = null!;

    /// <summary>Whether a guided search has ended at a minimum where the gradient does not vanish.</summary>
    public bool IsOnCorner { get; private set; }

    public Sample Run(Sample start)
    {
        _transform = new BoundTransform(bounds, start.Point);
        double[] free = _transform.ToFree(start.Point);
        double[] slopes = new double[free.Length];
        bool isMoved = _transform.ToPoint(free, slopes).Zip(start.Point)
            .Any(pair => Math.Abs(pair.First - pair.Second) > 1e-10 * (1 + Math.Abs(pair.Second)));
        Trial first = isMoved ? Evaluate(free) : ToTrial(start, free, slopes);
        Sample end = first.Sample.IsFinite ? DescendWithRestarts(first).Sample : start;
        return end.Value <= start.Value ? end : start;
    }

    private static Trial ToTrial(Sample sample, double[] free, double[] slopes)
    {
        Multiply<double>(slopes, sample.Gradient, slopes);
        return new Trial(sample, free, slopes);
    }

    /// <summary>
    /// Corners can collapse the matrix before the minimum is reached. Starting again from the guide is far cheaper than
    /// the Hessians that would follow.
    /// </summary>
    private Trial DescendWithRestarts(Trial first)
    {
        Trial current = Descend(first);
        for (int turn = 0; ; turn++)
        {
            if (budget.Settings.Guide is not { } guide
                || SumOfSquares<double>(guide.Whiten(current.Gradient)) <= 100 * CornerFall)
            {
                return current;
            }

            var at = new Sample(current.Free, current.Sample.Value, current.Gradient);
            IsOnCorner = SubgradientTest.Holds(at, _recent, guide.Whiten, CornerFall);
            if (IsOnCorner || turn == MostRestarts)
            {
                return current;
            }

            // No step from the corner itself may be downhill, so the restart is a little way back along the path.
            double[] back =
                [.. current.Free.Zip(first.Free, (here, start) => here + ((turn + 1) * 0.02 * (start - here)))];
            Trial again = Evaluate(back) is { Sample.IsFinite: true } near ? Descend(near) : current;
            current = again.Sample.Value < current.Sample.Value ? again : current;
        }
    }

    private Trial Descend(Trial current)
    {
        SearchSettings settings = budget.Settings;
        int reserve = settings.Final ? Math.Min(300, budget.Remaining / 5) : 0;
        IInverseHessian inverse = current.Free.Length <= LargestDense
            ? new DenseInverseHessian(current.Free.Length, settings.Guide?.CopyInverse())
            : new LimitedInverseHessian();
        double[] direction = inverse.Begin(current.Gradient);
        List<double> values = [current.Sample.Value];
        while (budget.Remaining > reserve && Math.Abs(MaxMagnitude<double>(current.Gradient)) is var steepest
            && steepest > settings.GradientTolerance
            && (values.Count <= Patience || values[^(Patience + 1)] - values[^1] > LeastProgress))
        {
            budget.Report(current.Sample.Value, steepest);
            bool isLostInRounding = values.Count > 1
                && Dot<double>(direction, current.Gradient) < 1e-14 * Math.Abs(values[^1]);
            if (isLostInRounding || SearchLine(current, direction, values) is not { } next)
            {
                break;
            }

            double[] step = new double[direction.Length];
            Subtract<double>(next.Free, current.Free, step);
            direction = inverse.Advance(step, current.Gradient, next.Gradient);
            values.Add((current = next).Sample.Value);
        }

        return settings.Final && objective.HasDifferencedHessian ? Refine(current, direction, inverse) : current;
    }

    /// <summary>
    /// Whole steps, judged by the gradient, which is exact where the objective's fall is lost in rounding. They put the
    /// one Hessian that a costly objective can afford at the optimum itself.
    /// </summary>
    private Trial Refine(Trial current, double[] direction, IInverseHessian inverse)
    {
        double decrement = Dot<double>(direction, current.Gradient);
        for (int count = 0; count < MostRefinements && decrement is > 1e-17 and < 1e-5 && budget.Remaining > 0; count++)
        {
            (double[] step, double[] free) = (new double[direction.Length], new double[direction.Length]);
            Negate<double>(direction, step);
            Add<double>(current.Free, step, free);
            Trial next = Evaluate(free);
            if (!next.Sample.IsFinite
                || next.Sample.Value > current.Sample.Value + (1e-13 * Math.Abs(current.Sample.Value)))
            {
                break;
            }

            direction = inverse.Advance(step, current.Gradient, next.Gradient);
            (current, decrement) = (next, Dot<double>(direction, next.Gradient));
        }

        return current;
    }

    /// <summary>Searches against the direction. Null if no point along it is lower.</summary>
    private Trial? SearchLine(Trial origin, double[] direction, List<double> values)
    {
        double slope = -Dot<double>(origin.Gradient, direction);
        double longest = Math.Min(
            LongestMove / Math.Abs(MaxMagnitude<double>(direction)),
            budget.Settings.Guide?.Reach(direction) ?? double.PositiveInfinity);

        // The first try expects the fall of the step before (Fletcher 1987, section 2.6), and no coordinate leaps.
        double length = values.Count == 1
            ? Math.Min(1, direction == origin.Gradient ? longest / 10 : longest)
            : Math.Min(Math.Min(1, longest), 4 * (values[^1] - values[^2]) / slope);
        (double low, double lowSlope, double high, Trial? best) = (0, slope, double.PositiveInfinity, null);
        for (int count = 0; count < MostTrials && slope < 0 && budget.Remaining > 0; count++)
        {
            double[] free = new double[direction.Length];
            MultiplyAdd(direction, -length, origin.Free, free);
            Trial trial = Evaluate(free);
            double lowValue = (best ?? origin).Sample.Value;
            if (!trial.Sample.IsFinite || trial.Sample.Value > origin.Sample.Value + (1e-4 * length * slope)
                || trial.Sample.Value >= lowValue)
            {
                high = length;
                double parabola =
                    -lowSlope * (high - low) / (2 * (trial.Sample.Value - lowValue - (lowSlope * (high - low))));
                length = low
                    + ((high - low) * (trial.Sample.IsFinite && parabola > 0.1 ? Math.Min(parabola, 0.5) : 0.1));
            }
            else if (-Dot<double>(trial.Gradient, direction) is var newSlope && newSlope < 0.9 * slope)
            {
                (low, lowSlope, best) = (length, newSlope, trial);
                length = double.IsFinite(high) ? (low + high) / 2 : 4 * length;
            }
            else
            {
                return trial;
            }

            if (-slope * (high - low) < 1e-14 * Math.Abs(origin.Sample.Value))
            {
                break;
            }
        }

        return best;
    }

    private Trial Evaluate(double[] free)
    {
        double[] slopes = new double[free.Length];
        Trial trial = ToTrial(budget.Evaluate(objective, _transform.ToPoint(free, slopes)), free, slopes);
        _recent.Enqueue(new Sample(free, trial.Sample.Value, trial.Gradient));
        _ = _recent.Count > Remembered ? _recent.Dequeue() : null;
        return trial;
    }

    /// <summary>A sample with its free coordinates and the gradient in them.</summary>
    private sealed record Trial(Sample Sample, double[] Free, double[] Gradient);
}
