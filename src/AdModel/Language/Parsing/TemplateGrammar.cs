using AdModel.Diagnostics;
using AdModel.Language.Scanning;
using AdModel.Language.Syntax;
using Sprache;
using static AdModel.Language.Parsing.Combinators;
using static AdModel.Language.Parsing.ExpressionGrammar;

namespace AdModel.Language.Parsing;

/// <summary>
/// The parts of a template that are not C++: declarations, start values, settings and function heads.
/// </summary>
internal static class TemplateGrammar
{
    private static Parser<IEnumerable<Token>> Semicolons { get; } = Symbol(";").Many();

    private static Parser<Token> LineEnd { get; } = TokenWhere(token => token.Kind == TokenKind.LineEnd);

    // ADMB takes the file name of a table in single quotes too.
    private static Parser<IReadOnlyList<Expression>> DeclarationArguments { get; } = ListOf(
        "(",
        TokenWhere(token => token is { Kind: TokenKind.Character, Text.Length: > 4 })
            .Select(Expression (token) => new TextLiteral(token.Span, Literals.Text(token))).XOr(Value),
        ")").XOr(Parse.Return<IReadOnlyList<Expression>>([]));

    private static Parser<Statement> Declaration { get; } =
        from start in Here
        from keyword in TokenWhere(IsDeclarationKeyword)
        from name in Choose(at => Keywords.IsIdentifier(at.Token) ? Identifier : throw NotADeclaration(start, at))
        from arguments in DeclarationArguments
        from value in After("=", Value)
        select new DeclarationStatement(name.Span, keyword.Text, name.Text, arguments, value);

    public static Parser<Statement> DeclarationLine { get; } =
        LineOf(Declaration, "a declaration").Select(StatementGroup.Of);

    public static Parser<Statement> MemberLine { get; } =
        from mark in TokenWhere(token => token.Kind == TokenKind.MemberLine)
        from type in TypeGrammar.FullType.Required("a type")
        from variable in VariableGrammar.Variable(type)
        from semicolons in Semicolons
        from end in LineEnd.Required("the end of the line")
        select new MemberStatement(variable.Span, variable);

    public static Parser<IReadOnlyList<InitialValue>> InitialValues { get; } = LinesOf(
        from name in Identifier
        from sign in Symbol("=").Optional()
        from value in Value
        select new InitialValue(name.Span, name.Text, value),
        "a parameter's name and its start value");

    // ADMB reads these numbers as data, not as C++, so a leading zero does not make one octal.
    private static Parser<double> SettingValue { get; } =
        from number in TokenWhere(token => token.Kind == TokenKind.Number)
        from commas in Symbol(",").Many()
        select Literals.Decimal(number, number.Text);

    public static Parser<IReadOnlyList<(string Name, IReadOnlyList<double> Values)>> Settings { get; } = LinesOf(
        from name in Symbol("maximum_function_evaluations").XOr(Symbol("convergence_criteria"))
        from values in SettingValue.AtLeastOnce().Required("a number")
        select (name.Text, (IReadOnlyList<double>)[.. values]),
        "maximum_function_evaluations or convergence_criteria");

    /// <summary>What follows the word FUNCTION, up to the next heading.</summary>
    public static Parser<FunctionSyntax> Function(FunctionKind kind) =>
        from type in Choose(ReturnType)
        from name in Identifier.Required("the function's name")
        from parameters in Choose(at => StartsParameters(at)
            ? VariableGrammar.Parameters
            : Parse.Return<IReadOnlyList<ParameterSyntax>>([]))
        from body in StatementGrammar.Statements
        select new FunctionSyntax(name.Span, kind, type, name.Text, parameters, body);

    private static Parser<TypeName> ReturnType(TokenInput at)
    {
        if (at.AtEnd || at.Span.Line != at.Previous.Span.Line)
        {
            throw new ModelException(
                SyntaxMessages.Expected(at.Previous.Token.After, "the function's name", "the end of the line"));
        }

        return at.Next.Token.StartsLine || at.Next.AtEnd || at.Next.Text is "(" or "{" or ";"
            ? Parse.Return(new TypeName(at.Span, "void"))
            : TypeGrammar.FullType.Required("the function's name");
    }

    // A bracket on the next line may as well open the first statement.
    private static bool StartsParameters(TokenInput at) =>
        at.Text == "(" && (!at.Token.StartsLine || (TypeGrammar.StartsParameters(at) && !TypeGrammar.StartsCast(at)));

    private static bool IsDeclarationKeyword(Token token) =>
        token.Kind == TokenKind.Name
        || (token.Kind == TokenKind.Number && token.Text.EndsWith("array", StringComparison.Ordinal));

    private static ModelException NotADeclaration(TokenInput keyword, TokenInput at) =>
        at.Kind == TokenKind.Symbol
            ? new ModelException(SyntaxMessages.CodeAmongDeclarations(keyword.Span))
            : Unexpected(at, "a name");

    private static Parser<IEnumerable<T>> LineOf<T>(Parser<T> item, string what)
    {
        Parser<IEnumerable<T>> items = (from value in item from end in Semicolons select value).Many();
        return from mark in TokenWhere(token => token.Kind == TokenKind.TemplateLine)
               from semicolons in Semicolons
               from values in items
               from end in LineEnd.Required(values.Any() ? "the end of the line" : what)
               select values;
    }

    private static Parser<IReadOnlyList<T>> LinesOf<T>(Parser<T> item, string what) =>
        LineOf(item, what).Many().Select(IReadOnlyList<T> (lines) => [.. lines.SelectMany(line => line)]);
}
