using AdModel.Autodiff;

namespace AdModel.Tracing.Library;

/// <summary>The right-hand side of a <c>~</c> statement.</summary>
internal abstract class Distribution(params string[] parameterNames)
{
    public IReadOnlyList<string> ParameterNames { get; } = parameterNames;

    /// <summary>
    /// The negative log density, constants included, summed over the elements of the subject that are not missing.
    /// The subject is argument 0 and the parameters follow.
    /// </summary>
    public abstract Scalar NegativeLogDensity(Call call);
}
