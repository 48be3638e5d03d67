using System.Collections.ObjectModel;
using AdModel.Diagnostics;

namespace AdModel;

/// <summary>Settings for one fit. Paths are relative to the working folder.</summary>
public sealed record FitOptions
{
    /// <summary>The data file, in place of MODEL.dat beside the model.</summary>
    public string? DataFile { get; init; }

    /// <summary>The start values, in place of MODEL.pin beside the model. A .par file will do.</summary>
    public string? PinFile { get; init; }

    /// <summary>New data values or start values, as text, by <c>NAME</c> or <c>NAME[1981,3]</c>.</summary>
    public IReadOnlyDictionary<string, string> Set { get; init; } = ReadOnlyDictionary<string, string>.Empty;

    /// <summary>Parameters to hold, by <c>NAME</c> or <c>NAME[1981,3]</c>: at a value, or at their start.</summary>
    public IReadOnlyDictionary<string, double?> Fix { get; init; } = ReadOnlyDictionary<string, double?>.Empty;

    /// <summary>Parameters to integrate out as random effects, by name.</summary>
    public IReadOnlyList<string> Random { get; init; } = [];

    /// <summary>The phase to start in. A number past the last phase means the last.</summary>
    public int Phase { get; init; } = 1;

    /// <summary>The most threads to use. The default is one for each processor.</summary>
    public int Threads { get; init; } = Environment.ProcessorCount;

    /// <summary>The seed of any random numbers that the model does not seed itself.</summary>
    public int Seed { get; init; } = 1;

    /// <summary>Read words and short data files as ADMB does, without a warning.</summary>
    public bool Lenient { get; init; }

    /// <summary>What the terms of the objective under some labels are multiplied by.</summary>
    internal IReadOnlyDictionary<string, double> Weights { get; init; } = ReadOnlyDictionary<string, double>.Empty;

    /// <summary>Shared by fits that read the same files with other ranges.</summary>
    internal Tracing.ReadLayout? Layout { get; init; }

    /// <summary>Told of a long task: what it is, and the share of it that is done.</summary>
    internal Action<string, double>? Advance { get; init; }

    /// <summary>Start values in the layout of a .bar file (-binp).</summary>
    internal string? BinaryPinFile { get; init; }

    /// <summary>The phase to stop after (-maxph); null for the highest declared.</summary>
    internal int? LastPhase { get; init; }

    /// <summary>One limit for each phase, the last repeating (-maxfn). Empty leaves it to the model.</summary>
    internal IReadOnlyList<int> MaximumEvaluations { get; init; } = [];

    /// <summary>A gradient limit for each phase, the last repeating (-crit). Empty leaves it to the model.</summary>
    internal IReadOnlyList<double> ConvergenceCriteria { get; init; } = [];

    /// <summary>No standard errors (-nohess, -est).</summary>
    internal bool SkipHessian { get; init; }

    internal bool SkipResiduals { get; init; }

    /// <summary>No fit and no Hessian (-noest).</summary>
    internal bool SkipEstimation { get; init; }

    /// <summary>The arguments that the template sees through option_match, without the program's name.</summary>
    internal IReadOnlyList<string> ModelArguments { get; init; } = [];

    /// <summary>Where data files are read in place of the model's folder. The launcher sets it.</summary>
    internal string? WorkingFolder { get; init; }

    /// <summary>Called as often as is convenient; the receiver decides when to show anything.</summary>
    internal Action<FitProgress>? Progress { get; init; }

    /// <summary>Called with each warning as it arises, so that it is seen even if the run then fails.</summary>
    internal Action<Diagnostic>? Warn { get; init; }

    /// <summary>Receives what the model prints to cout.</summary>
    internal TextWriter ModelOutput { get; init; } = TextWriter.Null;

    /// <summary>Receives what the model prints to cerr.</summary>
    internal TextWriter ModelErrors { get; init; } = TextWriter.Null;

    /// <summary>The options that change what is fitted, in a fixed order, to tell results of other settings.</summary>
    internal IReadOnlyList<string> Settings =>
    [
        .. Set.Select(pair => $"--set {pair.Key}={pair.Value}").Order(StringComparer.Ordinal),
        .. Fix.Select(pair => FormattableString.Invariant($"--fix {pair.Key}={pair.Value}").TrimEnd('='))
            .Order(StringComparer.Ordinal),
        .. Weights.Select(pair => FormattableString.Invariant($"--weight {pair.Key}={pair.Value}"))
            .Order(StringComparer.Ordinal),
        .. Random.Select(name => "--random " + name).Order(StringComparer.Ordinal),
        .. Lenient ? ["--lenient"] : Array.Empty<string>(),
        .. ModelArguments,
    ];
}

/// <summary>Where a running fit stands.</summary>
internal readonly record struct FitProgress(
    int Phase, int Phases, int Evaluations, double Objective, double MaxGradient);
