using AdModel.Autodiff;
using AdModel.Diagnostics;
using static AdModel.Autodiff.ScalarMath;

namespace AdModel.Tracing.Library;

/// <summary>
/// An interpolating cubic spline, held as its second derivatives at the knots (de Boor 2001, chapter 4). Beyond the
/// ends, the end pieces go on.
/// </summary>
internal sealed class CubicSpline(Scalar[] knots, Scalar[] heights, Scalar[] curvatures) : ObjectValue
{
    /// <summary>In ADMB, an end slope above this asks for a natural end.</summary>
    private const double Natural = 0.99e30;

    public override string Description => "a spline";

    public static void AddTo(BuiltinTable table)
    {
        table.Type("vcubic_spline_function cubic_spline_function", new ObjectType<CubicSpline>(Create));
        table.Function("spline", 4, call => ArrayValue.Vector(call.RealType, call.Vector(0).First, Curvatures(call)));
        table.Function("cubic_spline", 2, OverEvenKnots);
        table.Function("splint", 4, call =>
            new CubicSpline(Knots(call), AtKnots(call, 1), AtKnots(call, 2)).Index(call.Machine, [call[3]]));
    }

    public override Value Index(Machine machine, ReadOnlySpan<Value> indices) => indices is [{ Rank: >= 0 } x]
        ? Elementwise.Map(x, NumberType.Differentiable, point => At(machine, point))
        : throw Refuse("take anything but one number or vector");

    private static CubicSpline Create(Call call) => call.Arguments switch
    {
        [{ Object: CubicSpline original }] => original,
        { Length: >= 2 and <= 4 } => new CubicSpline(Knots(call), AtKnots(call, 1), Curvatures(call)),
        _ => throw new ModelException(NameMessages.ArgumentCount(default, "spline", call.Count, 2, 4)),
    };

    /// <summary>The heights of argument 0 stand at even steps over the range of the points of argument 1.</summary>
    private static Value OverEvenKnots(Call call)
    {
        (int count, Scalar[] points) = (call.Vector(0).Length, call.Vector(1).Flatten());
        (Scalar least, Scalar most) = points.Length > 1
            ? (points.Aggregate(Min), points.Aggregate(Max))
            : throw call.Wrong(1, "two or more points");
        Scalar[] knots = [.. Enumerable.Range(0, count).Select(knot => least + ((most - least) * knot / (count - 1)))];
        Value[] arguments = [ArrayValue.Vector(NumberType.Plain, 1, knots), call[0]];
        return Create(new Call(call.Machine, call.Name, arguments)).Index(call.Machine, [call[1]]);
    }

    private static Scalar[] Knots(Call call) => call.Vector(0).Flatten() is { Length: >= 2 } knots
        && knots.Zip(knots.Skip(1)).All(pair => pair.First.Value < pair.Second.Value)
            ? knots
            : throw call.Wrong(0, "two or more knots in rising order");

    private static Scalar[] AtKnots(Call call, int position) => call.Vector(position).Length == call.Vector(0).Length
        ? call.Vector(position).Flatten()
        : throw call.Wrong(position, "a vector with one element for each knot");

    /// <summary>Solves the tridiagonal conditions by elimination. An end slope that is not given is zero.</summary>
    private static Scalar[] Curvatures(Call call)
    {
        (Scalar[] x, Scalar[] y) = (Knots(call), AtKnots(call, 1));
        (Scalar start, Scalar end) = (call.Count > 2 ? call.Number(2) : 0, call.Count > 3 ? call.Number(3) : 0);
        int last = x.Length - 1;
        (Scalar[] upper, Scalar[] result) = (new Scalar[x.Length], new Scalar[x.Length]);
        for (int i = start.Value > Natural ? 1 : 0; i <= (end.Value > Natural ? last - 1 : last); i++)
        {
            (Scalar before, Scalar after) = (i > 0 ? x[i] - x[i - 1] : 0, i < last ? x[i + 1] - x[i] : 0);
            Scalar bend = (i < last ? (y[i + 1] - y[i]) / after : end) - (i > 0 ? (y[i] - y[i - 1]) / before : start);
            Scalar pivot = (2 * (before + after)) - (i > 0 ? before * upper[i - 1] : 0);
            (upper[i], result[i]) = (after / pivot, ((6 * bend) - (i > 0 ? before * result[i - 1] : 0)) / pivot);
        }

        for (int i = last - 1; i >= 0; i--)
        {
            result[i] -= upper[i] * result[i + 1];
        }

        return result;
    }

    private Scalar At(Machine machine, Scalar x)
    {
        Scalar passed = Sum([.. knots[1..^1].Select(knot => LessOrEqual(knot, x))]);
        int i = (int)machine.Fix(passed, "the piece of a spline");
        Scalar width = knots[i + 1] - knots[i];
        (Scalar a, Scalar b) = ((knots[i + 1] - x) / width, (x - knots[i]) / width);
        Scalar bend = ((Pow(a, 3) - a) * curvatures[i]) + ((Pow(b, 3) - b) * curvatures[i + 1]);
        return (a * heights[i]) + (b * heights[i + 1]) + (bend * (Square(width) / 6));
    }
}
