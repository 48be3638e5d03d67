using AdModel.Autodiff;
using AdModel.Diagnostics;

namespace AdModel.Tracing.Library;

/// <summary>
/// <c>find_root(g, lower, upper, ...)</c>: the x within the bracket at which <c>g(x, ...)</c> is zero. The function is
/// recorded once; the graph solves it at each evaluation and differentiates it by the implicit function theorem.
/// </summary>
internal sealed class RootFinder(Machine machine, FunctionValue function, Value[] arguments)
{
    public static void AddTo(BuiltinTable table) => table.Function("find_root", 3, BuiltinTable.Any, call =>
    {
        Value[] arguments = [Value.Void, .. call.Arguments[3..]];
        var finder = new RootFinder(call.Machine, call.Object<FunctionValue>(0, "a function"), arguments);
        return new Value(finder.Solve(call.Number(1), call.Number(2)), NumberType.Differentiable);
    });

    private Scalar Solve(Scalar lower, Scalar upper)
    {
        (Scalar atLower, Scalar atUpper) = (Residual(lower), Residual(upper));
        if (atLower.IsMissing || atUpper.IsMissing)
        {
            return atLower.IsMissing ? atLower : atUpper;
        }

        Scalar root = machine.Graph is { } graph
            ? Record(graph, lower, upper)
            : BracketedRoot.Solve(x => Residual(x).Value, lower.Value, upper.Value);
        return !double.IsNaN(root.Value)
            ? root
            : throw new ModelException(
                RunMessages.NoRoot(function.Description, lower.Value, atLower.Value, upper.Value, atUpper.Value));
    }

    private Scalar Record(Graph graph, Scalar lower, Scalar upper)
    {
        Scalar unknown = graph.Placeholder((lower.Value + upper.Value) / 2);
        return graph.Root(unknown, Residual(unknown), lower, upper);
    }

    /// <summary>
    /// Calls the function and takes back its assignments, which belong to a trial value and not to the root.
    /// </summary>
    private Scalar Residual(Scalar x)
    {
        arguments[0] = new Value(x, NumberType.Differentiable);
        return machine.Branches.RunAndUndo(() => function.Invoke(machine, arguments).Number);
    }
}
