using AdModel.Diagnostics;
using AdModel.Results;

namespace AdModel;

/// <summary>The outcome of a fit. Check <see cref="Converged"/> before relying on the numbers.</summary>
public sealed class FitResult
{
    internal FitResult()
    {
    }

    /// <summary>Whether the search ended at a minimum.</summary>
    public bool Converged { get; internal init; }

    /// <summary>The model's own objective at the estimates, without internal penalties.</summary>
    public double Objective { get; internal init; }

    /// <summary>The largest absolute gradient, leaving out slopes that press against a bound.</summary>
    public double MaxGradient { get; internal init; }

    /// <summary>Whether the Hessian of the parameters not on a bound was found to be positive definite.</summary>
    public bool HessianPositiveDefinite { get; internal init; }

    /// <summary>The active parameters in declaration order, random effects included.</summary>
    public IReadOnlyList<Estimate> Parameters { get; internal init; } = [];

    /// <summary>The sdreport and likeprof quantities in declaration order.</summary>
    public IReadOnlyList<Estimate> Derived { get; internal init; } = [];

    /// <summary>The named parts of the objective.</summary>
    public IReadOnlyList<(string Name, double Value)> Components { get; internal init; } = [];

    /// <summary>The warnings, as the terminal shows them.</summary>
    public IReadOnlyList<string> Warnings => [.. Diagnostics.Select(diagnostic => diagnostic.Render())];

    /// <summary>The model's file name without its extension, which names ADMB's files.</summary>
    internal string ModelName { get; init; } = "model";

    internal int Evaluations { get; init; }

    /// <summary>Every parameter at the estimates, active or not, in declaration order: the .par and .bar.</summary>
    internal IReadOnlyList<ParameterBlock> Blocks { get; init; } = [];

    /// <summary>The state at the end of each phase before the last: the .p01, .b01 and so on.</summary>
    internal IReadOnlyList<PhaseSnapshot> EarlierPhases { get; init; } = [];

    /// <summary>
    /// The natural-scale Hessian by rows, over the <see cref="Parameters"/> that are not random, those on a bound
    /// included (their rows are ignored). Null if it was not computed.
    /// </summary>
    internal double[]? Hessian { get; init; }

    /// <summary>The log determinant of the natural-scale Hessian of the parameters not on a bound.</summary>
    internal double LogDeterminant { get; init; } = double.NaN;

    /// <summary>Computed when first needed. Null if there are no standard errors.</summary>
    internal Lazy<CovarianceTable>? Covariance { get; init; }

    /// <summary>The options asked for no Hessian, so its absence is no reason for distrust.</summary>
    internal bool HessianSkipped { get; init; }

    /// <summary>The options asked for no fit, so there are no estimates to write.</summary>
    internal bool EstimationSkipped { get; init; }

    // FINAL_SECTION may read ADMB's files, which need a result. What it can still change is therefore settable.

    /// <summary>The warnings of the whole run.</summary>
    internal IReadOnlyList<Diagnostic> Diagnostics { get; set; } = [];

    /// <summary>The files that the model wrote, the .rep and .r01 among them.</summary>
    internal IReadOnlyList<(string Name, byte[] Bytes, bool Append)> Files { get; set; } = [];

    /// <summary>Each value of each <c>~</c> statement; null if there is none.</summary>
    internal MemoryStream? Residuals { get; set; }

    /// <summary>What the model asked to have drawn.</summary>
    internal ResultTable Plots { get; set; } = new();

    /// <summary>The time taken by each stage, in order.</summary>
    internal IReadOnlyList<(string Stage, double Seconds)> Seconds { get; set; } = [];

    internal Provenance Provenance { get; set; } = new([]);

    /// <summary>The flags that the template looked for with option_match, whether or not they were given.</summary>
    internal IReadOnlyCollection<string> ArgumentsAskedFor { get; set; } = [];

    /// <summary>Whether all that was asked for succeeded. If not, the command exits with status 1.</summary>
    internal bool Trusted => EstimationSkipped || (Converged && (HessianPositiveDefinite || HessianSkipped));

    /// <summary>Writes fit.json, the CSV tables, ADMB's files and the model's own files: all of them or none.</summary>
    /// <exception cref="ModelException">The folder cannot be written, or an input would be replaced.</exception>
    public void Save(string folder) => FitFiles.Save(this, folder);
}
