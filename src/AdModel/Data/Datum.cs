using AdModel.Diagnostics;

namespace AdModel.Data;

/// <summary>One value from a data file, with its position.</summary>
/// <param name="Value">The number, or NaN if it is missing.</param>
/// <param name="Problem">Null for a good number; else a phrase for messages: "the word 'NA' in m.dat".</param>
internal readonly record struct Datum(double Value, SourceSpan Span, string? Problem)
{
    public static Datum Missing(SourceSpan span, string problem) => new(double.NaN, span, problem);
}
