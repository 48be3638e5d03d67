using AdModel.Autodiff;
using AdModel.Data;
using AdModel.Diagnostics;

namespace AdModel.Tracing;

/// <summary>Remembers where each missing value came from, so that an error can name the cell behind it.</summary>
internal sealed class MissingData
{
    private readonly List<Datum> _sources = [];

    public Scalar ToScalar(Datum datum)
    {
        if (datum.Problem is null)
        {
            return datum.Value;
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
