using AdModel.Autodiff;
using AdModel.Diagnostics;
using static AdModel.Autodiff.ScalarMath;

namespace AdModel.Tracing.Library;

/// <summary>
/// Random numbers that follow <c>--seed</c>. Each is a function of one uniform number, which in a projection is an
/// input of the graph, so that a projection is recorded once for all its replicates.
/// </summary>
internal static class ChanceFunctions
{
    public static void AddTo(BuiltinTable table)
    {
        Add(table, "random_uniform", 2, (u, x) => x[0] + (u * (x[1] - x[0])));
        Add(table, "random_normal", 2, (u, x) => x[0] + (NormalQuantile(u) * x[1]));
        Add(table, "random_lognormal", 2, (u, x) => Exp(x[0] + (NormalQuantile(u) * x[1])));
        Add(table, "random_gamma", 2, (u, x) => GammaQuantile(u, x[0]) / x[1]);
        Add(table, "random_beta", 2, (u, x) => BetaQuantile(u, x[0], x[1]));
        table.Function("resample", 1, call =>
        {
            Scalar[] choices =
                call.Array(0).IsAllocated ? call.Array(0).Flatten() : throw call.Wrong(0, "an array with elements");
            Scalar chosen = Floor(Uniform(call.Machine) * choices.Length);
            return call.Real(Dot(choices, [.. choices.Select((_, index) => Equal(chosen, index))]));
        });
    }

    private static void Add(BuiltinTable table, string name, int count, Func<Scalar, Scalar[], Scalar> quantile) =>
        table.Function(name, count, call =>
        {
            Machine machine = call.Machine;
            return Broadcast.Map(call, numbers => quantile(Uniform(machine), numbers));
        });

    private static Scalar Uniform(Machine machine)
    {
        machine.RequireRealBranch();
        return machine.Projection?.Invoke() ?? (machine.IsRecording
            ? throw new ModelException(ReplicateMessages.RandomObjective())
            : machine.Chance.Uniform());
    }
}
