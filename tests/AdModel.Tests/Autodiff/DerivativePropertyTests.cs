using AdModel.Autodiff;
using AdModel.Inference;

namespace AdModel.Tests.Autodiff;

/// <summary>Random graphs, each recorded at one point and checked at others.</summary>
public class DerivativePropertyTests
{
    private static readonly RandomGraph[] Graphs = [.. Enumerable.Range(1, 150).Select(seed => new RandomGraph(seed))];

    [Fact]
    public void GradientsAgreeWithFiniteDifferences() => Assert.All(Graphs, function =>
    {
        double[] point = function.Point(0);
        var sample = Sample.Of(new GraphObjective(_ => null, function.Record()), point);

        Assert.Equal(function.Value(point), sample.Value, 1e-11);
        Assert.All(sample.Gradient, (slope, input) => Assert.Equal(Slope(function.Value, point, input), slope, 1e-6));
    });

    [Fact]
    public void HessiansAgreeWithDifferencesOfTheGradient() => Assert.All(Graphs, function =>
    {
        (double[] point, var objective) = (function.Point(1), new GraphObjective(_ => null, function.Record()));

        Assert.All(objective.Hessian(point, threads: 1), (row, first) => Assert.All(row, (entry, second) =>
            Assert.Equal(Slope(at => Sample.Of(objective, at).Gradient[first], point, second), entry, 1e-5)));
    });

    [Fact]
    public void TheSparseHessianHasEveryEntryOfTheDenseOne() => Assert.All(Graphs, function =>
    {
        double[] point = function.Point(2);
        double[][] rest = new CompiledObjective(function.Record()).Hessian(point);
        (Graph graph, Scalar objective, _) = function.Record();
        Scalar[] gradient = ReverseMode.Gradient(graph, objective, graph.Inputs);

        foreach ((int row, int column, Scalar entry) in SparseHessian.Build(graph, gradient, graph.Inputs, 1 << 30)!)
        {
            rest[row][column] -= GraphWalks.ValuesAt(graph, [entry], point)[0];
        }

        Assert.All(rest, (row, last) => Assert.All(row[..(last + 1)], left => Assert.Equal(0, left, 1e-9)));
    });

    [Theory]
    [InlineData(1, 2)]
    [InlineData(1, 4)]
    [InlineData(1, 8)]
    [InlineData(2, 2)]
    [InlineData(4, 4)]
    [InlineData(8, 8)]
    public void EveryVectorWidthAgreesWithScalarEvaluation(int lanes, int width) => Assert.All(Graphs, function =>
    {
        (Graph graph, Scalar objective, _) = function.Record();
        Scalar[] results = [objective, .. ReverseMode.Gradient(graph, objective, graph.Inputs)];
        var program = new CompiledProgram(graph, results);
        (Executor wide, Executor single) = (new(program, lanes, width), new(program));
        Enumerable.Range(0, lanes).ToList().ForEach(lane => wide.SetInputs(function.Point(lane), lane: lane));
        wide.Run();

        for (int lane = 0; lane < lanes; lane++)
        {
            single.SetInputs(function.Point(lane));
            single.Run();
            Assert.All(GraphWalks.ValuesAt(graph, results, function.Point(lane)), (plain, result) =>
            {
                Assert.Equal(plain, wide.Result(result, lane), 1e-10);
                Assert.Equal(single.Result(result), wide.Result(result, lane));
            });
        }
    });

    private static double Slope(Func<double[], double> function, double[] point, int input)
    {
        const double Step = 1e-6;
        (double[] above, double[] below) = ([.. point], [.. point]);
        (above[input], below[input]) = (point[input] + Step, point[input] - Step);
        return (function(above) - function(below)) / (2 * Step);
    }
}
