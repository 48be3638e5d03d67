using AdModel.Autodiff;
using AdModel.Diagnostics;
using static AdModel.Autodiff.ScalarMath;
using static AdModel.Tracing.Library.Domain;

namespace AdModel.Tracing.Library;

/// <summary>
/// A distribution of one number, applied to each element of the subject. Parameters are R's, in R's order.
/// </summary>
/// <param name="density">Takes the subject and then the parameters.</param>
internal sealed class UnivariateDistribution(
    Domain support, DistributionParameter[] parameters, Func<Scalar[], Scalar> density)
    : Distribution(support, parameters)
{
    public static void AddTo(BuiltinTable table)
    {
        Add("normal", Real, [new("mean", Real), new("sd", Logged)], x => Densities.Normal(x[0], x[1], x[2]));
        Add("lognormal", Logged, [new("meanlog", Real), new("sdlog", Logged)], x =>
            Densities.Lognormal(x[0], x[1], x[2]));
        Add("student_t", Real, [new("df", Logged), new("location", Real), new("scale", Logged)], x =>
            Densities.StudentT((x[0] - x[2]) / x[3], x[1]) + Log(x[3]));
        Add("student_t", Real, [new("df", Logged)], x => Densities.StudentT(x[0], x[1]));
        Add("cauchy", Real, [new("location", Real), new("scale", Logged)], x =>
            Log(Math.PI * x[2]) + Log1p(Square((x[0] - x[1]) / x[2])));
        Add("gamma", NotNegative, [new("shape", Positive), new("rate", Logged)], x =>
            Densities.Gamma(x[0], x[1], x[2]));
        Add("beta", Share, [new("shape1", Positive), new("shape2", Positive)], x => Densities.Beta(x[0], x[1], x[2]));
        Add("exponential", NotNegative, [new("rate", Logged)], x => (x[1] * x[0]) - Log(x[1]));
        Add("uniform", Real, [new("min", Real), new("max", Real)], x =>
            Log(x[2] - x[1]) + Within("uniform", x[0], x[1], x[2]));
        Add("poisson", Count, [new("mean", NotNegative)], x => Densities.Poisson(x[0], x[1]));
        Add("binomial", Count, [new("size", Count), new("prob", Share)], x =>
            Densities.Binomial(x[0], x[1], x[2]) + Within("binomial", x[0], 0, x[1]));
        Add("negative_binomial", Count, [new("size", Positive), new("prob", Share)], x =>
            Densities.NegativeBinomial(x[0], x[1], x[1] * (1 - x[2]) / x[2]));
        Add("negative_binomial_mean", Count, [new("size", Positive), new("mu", NotNegative)], x =>
            Densities.NegativeBinomial(x[0], x[1], x[2]));

        void Add(string name, Domain support, DistributionParameter[] parameters, Func<Scalar[], Scalar> density) =>
            table.Distribution(name, new UnivariateDistribution(support, parameters, density));
    }

    public override Scalar NegativeLogDensity(Call call)
    {
        for (int position = 1; position < call.Count; position++)
        {
            if (call[position].Rank > call.Numeric(0).Rank)
            {
                throw new ModelException(RunMessages.ShapesDiffer(call[0].Describe(), call[position].Describe()));
            }
        }

        string name = call.Name;
        return Broadcast.Sum(call, numbers => numbers[0].IsMissing ? 0 : Density(name, numbers));
    }

    protected override int RankOf(int argument) => 0;

    protected override Term TermOf(Call call, int[] index) =>
        new(index, [call[0]], [.. call.Arguments[1..].ToArray().Select(Scalar[] (argument) => [argument.Number])]);

    private static Scalar Within(string name, Scalar x, Scalar lower, Scalar upper)
    {
        Scalar holds = LessOrEqual(lower, x) * LessOrEqual(x, upper);
        return holds.Is(0)
            ? throw new ModelException(LibraryMessages.OutsideRange(name, x.Value, lower.Value, upper.Value))
            : Wall(holds);
    }

    private Scalar Density(string name, Scalar[] numbers)
    {
        Scalar walls = 0;
        for (int position = 0; position < numbers.Length; position++)
        {
            walls += Enforce(name, position, numbers[position]);
        }

        return density(numbers) + walls;
    }
}
