namespace AdModel.Tracing;

/// <summary>How far the fit has come, as a model can ask.</summary>
internal sealed class PhaseState
{
    public int Current { get; set; } = 1;

    /// <summary>The highest phase that the fit will run.</summary>
    public int Last { get; set; } = 1;

    /// <summary>The phase whose parameters <c>active</c> reports; negative until the first one starts.</summary>
    public int Activated { get; set; } = -1;

    /// <summary>True from the step that finds the standard errors of derived quantities onwards.</summary>
    public bool IsStandardErrorStep { get; set; }

    /// <summary>True once the model has asked about that step.</summary>
    public bool MindsStandardErrorStep { get; set; }

    public bool IsSampling { get; set; }

    public bool IsEvaluatingDraws { get; set; }

    public string ReportExtension => Current >= Last ? ".rep" : FormattableString.Invariant($".r{Current:00}");

    public int Evaluations { get; set; }

    public double MaxGradient { get; set; }
}
