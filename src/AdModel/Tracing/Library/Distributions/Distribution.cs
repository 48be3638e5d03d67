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

    /// <summary>Checks one number of an argument; see <see cref="Domain.Enforce"/>.</summary>
    protected Scalar Enforce(string distribution, int argument, Scalar number) => argument == 0
        ? support.Enforce(number, distribution, "subject")
        : parameters[argument - 1].Domain.Enforce(number, distribution, parameters[argument - 1].Name);
}
