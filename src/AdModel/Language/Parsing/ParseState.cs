using AdModel.Diagnostics;
using AdModel.Language.Syntax;

namespace AdModel.Language.Parsing;

/// <summary>
/// What one parse learns and collects on its way. The grammar never backtracks, so nothing is undone.
/// </summary>
internal sealed class ParseState
{
    /// <summary>
    /// The model's own type names (typedefs, enums, classes, template parameters) and what they stand for.
    /// </summary>
    public Dictionary<string, TypeName> Types { get; } = [];

    public List<FunctionSyntax> Functions { get; } = [];

    public List<UnsupportedDefinition> Unsupported { get; } = [];

    /// <summary>Mistakes after which parsing went on.</summary>
    public List<Diagnostic> Mistakes { get; } = [];

    public int Depth { get; set; }

    /// <summary>The <c>else if</c> branches that enclose the current statement.</summary>
    public int Branches { get; set; }

    /// <summary>The operators met since the current statement began.</summary>
    public int Operators { get; set; }
}
