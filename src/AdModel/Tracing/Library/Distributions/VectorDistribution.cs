using AdModel.Autodiff;
using AdModel.Diagnostics;
using static AdModel.Autodiff.ScalarMath;
using static AdModel.Tracing.Library.Domain;

namespace AdModel.Tracing.Library;

/// <summary>
/// A distribution of a whole vector. A matrix as the subject is one observation a row, and a parameter may then have a
/// row for each. A row that is wholly missing is skipped.
/// </summary>
/// <param name="ranks">The number of dimensions that each parameter has for one observation.</param>
internal sealed class VectorDistribution(
    Domain support, DistributionParameter[] parameters, int[] ranks, Func<Call, Scalar> density)
    : Distribution(support, parameters)
{
    private const double Rounding = 1e-6;

    public static void AddTo(BuiltinTable table)
    {
        AddCounts(table, "multinomial", new("prob", NotNegative), Densities.Multinomial);
        AddCounts(table, "dirichlet_multinomial", new("alpha", Positive), Densities.DirichletMultinomial);
        table.Distribution("dirichlet", new VectorDistribution(Share, [new("alpha", Positive)], [1], call =>
            RequireTotal(call, 1) + Densities.Dirichlet(call.Vector(0).Flatten(), Matching(call, 1))));
        table.Distribution(
            "multivariate_normal",
            new VectorDistribution(Real, [new("mean", Real), new("sigma", Real)], [1, 2], MultivariateNormal));
    }

    /// <summary>An argument's elements over the subject's range; a number stands for all of them.</summary>
    public static Scalar[] Matching(Call call, int position) => call[position].IsNumber
        ? [.. Enumerable.Repeat(call.Number(position), call.Vector(0).Length)]
        : Elementwise.Align(call.Machine, call.Vector(0), call.Vector(position)).Flatten();

    public override Scalar NegativeLogDensity(Call call)
    {
        ArrayValue subject = call.Array(0);
        if (subject.Rank == 1)
        {
            return Array.TrueForAll(subject.Flatten(), number => number.IsMissing) ? 0 : Walls(call) + density(call);
        }

        (Scalar[] terms, Value[] arguments) = (new Scalar[subject.Length], [.. call.Arguments]);
        for (int row = 0; row < terms.Length; row++)
        {
            terms[row] =
                NegativeLogDensity(
                    new Call(call.Machine, call.Name, Items(call.Machine, arguments, subject.First + row)));
        }

        return Sum(terms);
    }

    protected override int RankOf(int argument) => argument == 0 ? 1 : ranks[argument - 1];

    protected override Term TermOf(Call call, int[] index)
    {
        (ArrayValue subject, var values) = (call.Vector(0), new Scalar[ranks.Length][]);
        for (int position = 1; position < call.Count; position++)
        {
            values[position - 1] = ParameterNames[position - 1] == "precision"
                ? Processes.Precision(call).Triplets(subject.First)
                : ranks[position - 1] == 1 ? Matching(call, position) : [.. Reductions.Elements(call[position])];
        }

        return new Term([.. index, subject.First],
            [.. Enumerable.Range(subject.First, subject.Length).Select(subject.Element)], values);
    }

    /// <summary>As in R, the size may be left out, and must be the sum of the counts if it is given.</summary>
    private static void AddCounts(
        BuiltinTable table, string name, DistributionParameter weights, Func<Scalar[], Scalar[], Scalar> density)
    {
        table.Distribution(name, new VectorDistribution(NotNegative, [weights], [1], call =>
            density(call.Vector(0).Flatten(), Matching(call, 1))));
        table.Distribution(
            name, new VectorDistribution(NotNegative, [new("size", NotNegative), weights], [0, 1], call =>
            RequireTotal(call, call.Number(1)) + density(call.Vector(0).Flatten(), Matching(call, 2))));
    }

    private static Scalar RequireTotal(Call call, Scalar wanted)
    {
        Scalar total = Reductions.Sum(call[0]);
        Scalar holds = LessOrEqual(Abs(total - wanted), Rounding * wanted);
        return holds.Is(0)
            ? throw new ModelException(LibraryMessages.WrongTotal(call.Name, total.Value, wanted.Value))
            : Wall(holds);
    }

    /// <summary>Elements that are missing are left out, which gives the marginal density of the rest.</summary>
    private static Scalar MultivariateNormal(Call call)
    {
        (Scalar[] x, Scalar[] mean) = (call.Vector(0).Flatten(), Matching(call, 1));
        ArrayValue sigma = call.SymmetricMatrix(2, x.Length);
        int[] present = [.. Enumerable.Range(0, x.Length).Where(index => !x[index].IsMissing)];
        IEnumerable<ArrayValue> rows = present.Select(
            i => ArrayValue.Vector(sigma.Type, sigma.First, [.. present.Select(j => sigma.Rows[i].Numbers[j])]));
        return Densities.MultivariateNormal(
            [.. present.Select(index => x[index] - mean[index])],
            LinearAlgebra.Cholesky(ArrayValue.OfRows(sigma.Type, 2, sigma.First, [.. rows])));
    }

    /// <summary>A share with a count above zero has its logarithm taken, which is its own wall.</summary>
    private bool IsLogged(Call call, int position, int offset) =>
        position > 0 && ParameterNames[position - 1] == "prob" && call[position].Rank == 1
        && call.Vector(position).First + offset is var index && call.Vector(0).Contains(index)
        && call.Vector(0).At(index) is { IsConstant: true, Value: > 0 };

    private Scalar Walls(Call call)
    {
        Scalar walls = 0;
        for (int position = 0; position < call.Count; position++)
        {
            ReadOnlySpan<Scalar> numbers = call[position].Rank < 0 ? [] : Reductions.Elements(call[position]);
            for (int offset = 0; offset < numbers.Length; offset++)
            {
                bool isSpared =
                    numbers[offset].IsMissing || (numbers[offset].IsVariable && IsLogged(call, position, offset));
                walls += isSpared ? 0 : Enforce(call.Name, position, numbers[offset]);
            }
        }

        return walls;
    }
}
