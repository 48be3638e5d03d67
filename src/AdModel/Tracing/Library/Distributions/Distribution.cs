using AdModel.Autodiff;

namespace AdModel.Tracing.Library;

internal readonly record struct DistributionParameter(string Name, Domain Domain);

/// <summary>One form of the right-hand side of a <c>~</c> statement.</summary>
internal abstract class Distribution(Domain support, DistributionParameter[] parameters)
{
    public IReadOnlyList<string> ParameterNames { get; } = [.. parameters.Select(parameter => parameter.Name)];

    /// <summary>
    /// The negative log density, constants included, summed over the elements of the subject that are not missing.
    /// The subject is argument 0 and the parameters follow.
    /// </summary>
    public abstract Scalar NegativeLogDensity(Call call);

    /// <summary>The terms that the density sums, without those that are missing.</summary>
    /// <param name="index">The indices that led to these arguments.</param>
    public IEnumerable<Term> Split(Machine machine, Value[] arguments, int[] index) =>
        arguments[0].Rank > RankOf(0)
            ? Enumerable.Range(arguments[0].Array.First, arguments[0].Array.Length)
                .SelectMany(item => Split(machine, Items(machine, arguments, item), [.. index, item]))
            : Reductions.Elements(arguments[0]).ToArray().All(number => number.IsMissing)
                ? []
                : [TermOf(new Call(machine, "~", arguments), index)];

    /// <summary>The number of dimensions that an argument has in one term.</summary>
    protected abstract int RankOf(int argument);

    protected abstract Term TermOf(Call call, int[] index);

    /// <summary>The arguments for one item of the subject. A parameter without such items serves them all.</summary>
    protected Value[] Items(Machine machine, Value[] arguments, int item) =>
    [
        .. arguments.Select((argument, position) => argument.Rank > RankOf(position)
            ? Elementwise.Align(machine, arguments[0].Array, argument.Array).Element(item)
            : argument),
    ];

    /// <summary>Checks one number of an argument; see <see cref="Domain.Enforce"/>.</summary>
    protected Scalar Enforce(string distribution, int argument, Scalar number) => argument == 0
        ? support.Enforce(number, distribution, "subject")
        : parameters[argument - 1].Domain.Enforce(number, distribution, parameters[argument - 1].Name);
}
