using AdModel.Autodiff;
using AdModel.Data;
using AdModel.Diagnostics;

namespace AdModel.Tracing;

/// <summary>Remembers where each missing value came from, so that an error can name the cell behind it.</summary>
internal sealed class MissingData
{
    private readonly List<Datum> _sources = [];

    /// <summary>
    /// While a fault is hunted, makes each real number that is read into a node, given the name of its owner.
    /// </summary>
    public Func<Datum, string, Scalar>? Track { get; set; }

    /// <param name="owner">Null for a number that can only steer the run.</param>
    public Scalar ToScalar(Datum datum, string? owner = null)
    {
        if (datum.Problem is null)
        {
            return owner is null || Track is null ? datum.Value : Track(datum, owner);
        }

        if (_sources.Count == 0 || !_sources[^1].Equals(datum))
        {
            _sources.Add(datum);
        }

        return Scalar.Missing(_sources.Count);
    }

    public Diagnostic Reaches(Scalar missing, string use)
    {
        Datum source = _sources[missing.MissingTag - 1];
        return RunMessages.MissingValueUsed(source.Span, source.Problem!, use);
    }
}
