using AdModel.Diagnostics;

namespace AdModel.Language.Syntax;

internal abstract record Statement(SourceSpan Span);

/// <summary>Statements in braces. An empty statement is an empty block.</summary>
internal sealed record BlockStatement(SourceSpan Span, IReadOnlyList<Statement> Statements) : Statement(Span);

internal sealed record ExpressionStatement(SourceSpan Span, Expression Expression) : Statement(Span);

/// <summary>
/// One C++ variable: <c>type name(arguments)</c>, <c>type name = value</c> or <c>type name[length]</c>.
/// <c>int i, j;</c> gives two of these in the enclosing list. The span covers the name.
/// </summary>
/// <param name="Lengths">The lengths of a C array; null stands for empty brackets.</param>
internal sealed record VariableStatement(
    SourceSpan Span,
    TypeName Type,
    string Name,
    IReadOnlyList<Expression> Arguments,
    IReadOnlyList<Expression?> Lengths,
    Expression? Value) : Statement(Span);

/// <summary>
/// A line of DATA_SECTION or PARAMETER_SECTION: <c>keyword name(arguments) = value</c>. The span covers the name.
/// </summary>
internal sealed record DeclarationStatement(
    SourceSpan Span, string Keyword, string Name, IReadOnlyList<Expression> Arguments, Expression? Value)
    : Statement(Span);

/// <summary>A variable declared by <c>!!CLASS</c>, which every later section can see.</summary>
internal sealed record MemberStatement(SourceSpan Span, VariableStatement Variable) : Statement(Span);

/// <summary><c>subject ~ distribution(arguments) label(text) weight(number);</c></summary>
internal sealed record DensityStatement(
    SourceSpan Span,
    Expression Subject,
    NameExpression Distribution,
    IReadOnlyList<Expression> Arguments,
    Expression? Label,
    Expression? Weight) : Statement(Span);

internal sealed record IfStatement(SourceSpan Span, Expression Condition, Statement Then, Statement? Else)
    : Statement(Span);

internal sealed record ForStatement(
    SourceSpan Span, IReadOnlyList<Statement> Start, Expression? Condition, Expression? Step, Statement Body)
    : Statement(Span);

/// <summary>A <c>while</c> loop, or a <c>do</c> loop when the body runs before the first test.</summary>
internal sealed record WhileStatement(SourceSpan Span, Expression Condition, Statement Body, bool BodyFirst)
    : Statement(Span);

/// <summary>A switch, whose body holds <see cref="CaseLabel"/> marks among its statements.</summary>
internal sealed record SwitchStatement(SourceSpan Span, Expression Subject, IReadOnlyList<Statement> Body)
    : Statement(Span);

/// <summary><c>case value:</c>, or <c>default:</c> when there is no value.</summary>
internal sealed record CaseLabel(SourceSpan Span, Expression? Value) : Statement(Span);

internal sealed record BreakStatement(SourceSpan Span) : Statement(Span);

internal sealed record ContinueStatement(SourceSpan Span) : Statement(Span);

internal sealed record ReturnStatement(SourceSpan Span, Expression? Value) : Statement(Span);

/// <summary>
/// C++ that is recognised but not run, such as <c>goto</c>. <paramref name="What"/> names it in messages.
/// </summary>
internal sealed record UnsupportedStatement(SourceSpan Span, string What) : Statement(Span);
