using AdModel.Diagnostics;

namespace AdModel.Language.Syntax;

/// <summary>A parsed model with its included files. A section that is absent is empty.</summary>
internal sealed record ModelSyntax(SourceText Source)
{
    /// <summary>The variables of GLOBALS_SECTION and of included C++ files.</summary>
    public IReadOnlyList<Statement> Globals { get; init; } = [];

    public IReadOnlyList<Statement> TopOfMain { get; init; } = [];

    /// <summary>Declarations and embedded code (<c>!!</c> lines, LOCAL_CALCS), in the order written.</summary>
    public IReadOnlyList<Statement> Data { get; init; } = [];

    /// <summary>Declarations and embedded code, in the order written.</summary>
    public IReadOnlyList<Statement> Parameters { get; init; } = [];

    public IReadOnlyList<InitialValue> Initialization { get; init; } = [];

    public IReadOnlyList<Statement> Preliminary { get; init; } = [];

    public IReadOnlyList<Statement> Procedure { get; init; } = [];

    public IReadOnlyList<Statement> BetweenPhases { get; init; } = [];

    public IReadOnlyList<Statement> Report { get; init; } = [];

    public IReadOnlyList<Statement> Final { get; init; } = [];

    public IReadOnlyList<Statement> Projection { get; init; } = [];

    /// <summary>RUNTIME_SECTION's <c>maximum_function_evaluations</c>, one for each phase.</summary>
    public IReadOnlyList<double> MaximumEvaluations { get; init; } = [];

    /// <summary>RUNTIME_SECTION's <c>convergence_criteria</c>, one for each phase.</summary>
    public IReadOnlyList<double> ConvergenceCriteria { get; init; } = [];

    public IReadOnlyList<FunctionSyntax> Functions { get; init; } = [];

    /// <summary>Classes, operators and other definitions that were skipped.</summary>
    public IReadOnlyList<UnsupportedDefinition> Unsupported { get; init; } = [];
}

/// <summary>A line of INITIALIZATION_SECTION. The span covers the name.</summary>
internal sealed record InitialValue(SourceSpan Span, string Name, Expression Value);

/// <summary>
/// A type without its qualifiers. Every integer type is <c>int</c>, <c>float</c> is <c>double</c>, a typedef is
/// replaced by its meaning, and the type parameter of a function template is <c>auto</c>.
/// </summary>
internal sealed record TypeName(
    SourceSpan Span, string Name, bool IsReference = false, int PointerDepth = 0, bool IsStatic = false);

internal enum FunctionKind
{
    /// <summary>
    /// A C++ function in GLOBALS_SECTION or an included file, which cannot see the model's variables.
    /// </summary>
    Free,

    /// <summary>FUNCTION, or NORMAL_PRIOR_FUNCTION and its synonyms.</summary>
    Member,

    /// <summary>SEPARABLE_FUNCTION, which differs only in that its calls can be given weights.</summary>
    Separable,
}

/// <summary>A function with its body. The span covers the name.</summary>
internal sealed record FunctionSyntax(
    SourceSpan Span,
    FunctionKind Kind,
    TypeName ReturnType,
    string Name,
    IReadOnlyList<ParameterSyntax> Parameters,
    IReadOnlyList<Statement> Body);

internal sealed record ParameterSyntax(SourceSpan Span, TypeName Type, string Name, Expression? Default);

/// <summary>A definition that is not run. <paramref name="What"/> is its kind, such as "class".</summary>
internal sealed record UnsupportedDefinition(SourceSpan Span, string Name, string What);
