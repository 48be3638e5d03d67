using AdModel.Diagnostics;

namespace AdModel;

/// <summary>The model, its data or the options are wrong. The message gives each mistake with its position.</summary>
public sealed class ModelException : Exception
{
    internal ModelException(params IReadOnlyList<Diagnostic> diagnostics)
    {
        Diagnostics = diagnostics;
    }

    /// <inheritdoc/>
    public override string Message => string.Join("\n", Diagnostics.Select(diagnostic => diagnostic.Render()));

    internal IReadOnlyList<Diagnostic> Diagnostics { get; }
}
