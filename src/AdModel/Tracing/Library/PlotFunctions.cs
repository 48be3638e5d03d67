namespace AdModel.Tracing.Library;

/// <summary>Something that a model has asked to have on a plot of its report.</summary>
/// <param name="Kind">points, line, horizontal, vertical or axes.</param>
/// <param name="Names">A name for the legend, or the labels of the two axes.</param>
internal sealed record PlotRequest(
    string Title, string Kind, string[] Names, int First = 0, double[]? X = null, double[]? Y = null);

/// <summary>
/// Calls that share a title make one plot. The name of a derived quantity, or a label of <c>~</c>, stands for the plot
/// that the report makes of it anyway.
/// </summary>
internal static class PlotFunctions
{
    public static void AddTo(BuiltinTable table)
    {
        table.Function("plot_axes", 3, call => Add(call, new(call.Text(0), "axes", [call.Text(1), call.Text(2)])));
        table.Function("plot_points plot_line", 3, 4, call => Add(call, new(
            call.Text(0), call.Name[5..], Name(call, 3), call.Vector(1).First, Values(call.Vector(1)),
            Values(Elementwise.Align(call.Machine, call.Vector(1), call.Vector(2))))));
        table.Function("plot_horizontal plot_vertical", 2, 3, call =>
            Add(call, new(
                call.Text(0), call.Name[5..], Name(call, 2), X: [call.Number(1).Value], Y: [call.Number(1).Value])));
    }

    private static string[] Name(Call call, int position) => [call.Count > position ? call.Text(position) : ""];

    private static double[] Values(ArrayValue vector) => Array.ConvertAll(vector.Flatten(), number => number.Value);

    private static Value Add(Call call, PlotRequest request)
    {
        if (!call.Machine.IsSilent)
        {
            call.Machine.Plots.Add(request);
        }

        return Value.Void;
    }
}
