using AdModel.Data;
using AdModel.Diagnostics;

namespace AdModel.Tracing;

/// <summary>What a run of a model takes from outside.</summary>
/// <param name="ModelName">The template's file name without its extension.</param>
internal sealed record RunSettings(string ModelName, ModelFiles Files)
{
    /// <summary>The data file, if it is not the default one.</summary>
    public string? DataFile { get; init; }

    /// <summary>The file of start values, if it is not the default one.</summary>
    public string? PinFile { get; init; }

    public string? BinaryPinFile { get; init; }

    /// <summary>The command-line arguments that the template can ask for, without the program's name.</summary>
    public IReadOnlyList<string> Arguments { get; init; } = [];

    public Overrides Overrides { get; init; } = new([], []);

    /// <summary>What the terms under some labels are multiplied by.</summary>
    public IReadOnlyDictionary<string, double> Weights { get; init; } = new Dictionary<string, double>();

    /// <summary>Shared by runs that read the same files with other ranges.</summary>
    public ReadLayout? Layout { get; init; }

    public int Seed { get; init; } = 1;

    /// <summary>True to read bad data as ADMB does, instead of treating it as missing.</summary>
    public bool Lenient { get; init; }

    /// <summary>Where the model's <c>cout</c> goes.</summary>
    public TextWriter Console { get; init; } = TextWriter.Null;

    /// <summary>Where the model's <c>cerr</c> goes.</summary>
    public TextWriter Errors { get; init; } = TextWriter.Null;

    public Action<Diagnostic>? OnWarning { get; init; }

    public CancellationToken Cancellation { get; init; }
}
