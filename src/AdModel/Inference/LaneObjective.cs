using AdModel.Autodiff;

namespace AdModel.Inference;

/// <summary>
/// An objective at several points at once, one to a lane. A point where the shared graph's guards fail is evaluated
/// alone, on a recording of its own. It serves one thread.
/// </summary>
internal sealed class LaneObjective(CompiledProgram program, Recorder recorder, int mostPoints)
{
    private readonly Executor _executor = new(program, Executor.LanesFor(mostPoints));
    private GraphObjective? _alone;

    public (double[] Values, double[][] Gradients) Evaluate(double[][] points)
    {
        double[][] gradients = Array.ConvertAll(points, point => new double[point.Length]);
        return (Evaluate(points, gradients), gradients);
    }

    public double[] Evaluate(double[][] points, double[][] gradients)
    {
        double[] values = new double[points.Length];
        for (int first = 0; first < points.Length; first += _executor.Lanes)
        {
            int lanes = _executor.Run(points.AsSpan(first));
            for (int lane = 0, at = first; lane < lanes; lane++, at++)
            {
                _executor.GetResults(gradients[at], first: 1, lane);
                values[at] = _executor.GuardsHold(lane) ? _executor.Result(0, lane) : Alone(points[at], gradients[at]);
            }
        }

        return values;
    }

    private double Alone(double[] point, double[] gradient)
    {
        _alone ??= recorder(point) is { } first ? new GraphObjective(recorder, first) : null;
        return _alone?.Evaluate(point, gradient) ?? double.NaN;
    }
}
