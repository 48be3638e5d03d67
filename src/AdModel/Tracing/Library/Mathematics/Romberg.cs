using AdModel.Autodiff;

namespace AdModel.Tracing.Library;

/// <summary>
/// <c>adromb(f, a, b, steps)</c>: the trapezoid rule on 2^steps intervals, with Richardson extrapolation over all the
/// coarser ones (Romberg 1955).
/// </summary>
internal static class Romberg
{
    private const int MostSteps = 24;

    public static void AddTo(BuiltinTable table) => table.Function("adromb", 3, 4, Integrate);

    private static Value Integrate(Call call)
    {
        (Machine machine, FunctionValue function) = (call.Machine, call.Object<FunctionValue>(0, "a function"));
        (Scalar lower, Scalar width) = (call.Number(1), call.Number(2) - call.Number(1));
        int steps = call.Count == 4 ? call.Integer(3) : 9;
        if (steps is < 0 or > MostSteps)
        {
            throw call.Wrong(3, "a number of halvings from 0 to 24");
        }

        var estimates = new Scalar[steps + 1];
        estimates[0] = width / 2 * (At(0) + At(1));
        for (int step = 1, count = 1; step <= steps; step++, count *= 2)
        {
            Scalar added = ScalarMath.Sum([.. Enumerable.Range(0, count).Select(point => At((point + 0.5) / count))]);
            estimates[step] = (estimates[step - 1] + (width * added / count)) / 2;
        }

        for ((int order, double gain) = (1, 4); order <= steps; order++, gain *= 4)
        {
            for (int step = 0; step <= steps - order; step++)
            {
                estimates[step] = ((gain * estimates[step + 1]) - estimates[step]) / (gain - 1);
            }
        }

        return new Value(estimates[0], NumberType.Differentiable);

        Scalar At(double share) =>
            function.Invoke(machine, [new Value(lower + (width * share), NumberType.Differentiable)]).Number;
    }
}
