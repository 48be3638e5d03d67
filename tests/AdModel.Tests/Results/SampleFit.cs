using System.Text;
using AdModel.Results;

namespace AdModel.Tests.Results;

/// <summary>A small result with known numbers: a free, a bounded and a bound-held parameter, and their sum.</summary>
internal static class SampleFit
{
    public static FitResult Create(bool withErrors = true, params (string Name, string Text)[] files)
    {
        Estimate[] parameters =
        [
            new("a", [], 1.5) { StandardError = withErrors ? 2 : null },
            new("b", [1981], 1) { StandardError = withErrors ? 1 : null, Lower = 0, Upper = 4 },
            new("b", [1982], 4) { AtBound = true, Lower = 0, Upper = 4, Gradient = -3 },
        ];
        Estimate[] derived = [new("total", [1, 2], 2.5e-120) { StandardError = withErrors ? Math.Sqrt(3) : null }];
        const double None = double.NaN;
        double[] covariance = [4, -1, None, 3, -1, 1, None, 0, None, None, None, None, 3, 0, None, 3];
        ParameterBlock[] blocks =
            [new("a", [[1.5]], true), new("b", [[1, 4]], false), new("held", [[0.1, 0.2], [0.3]], false)];
        return new FitResult
        {
            ModelName = "m",
            Converged = true,
            HessianPositiveDefinite = withErrors,
            Objective = 12.25,
            MaxGradient = 1e-9,
            Parameters = parameters,
            Derived = derived,
            Blocks = blocks,
            EarlierPhases = [new PhaseSnapshot(1, 1, 20, 0.5, blocks)],
            Hessian = [1 / 3.0, 1 / 3.0, 9, 1 / 3.0, 4 / 3.0, 9, 9, 9, 9],
            LogDeterminant = -1.0986,
            Covariance = withErrors ? new(() => new CovarianceTable([.. parameters, .. derived], covariance)) : null,
            Files = [.. files.Select(file => (file.Name, Encoding.UTF8.GetBytes(file.Text), false))],
        };
    }
}
