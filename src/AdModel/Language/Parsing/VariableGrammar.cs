using AdModel.Diagnostics;
using AdModel.Language.Scanning;
using AdModel.Language.Syntax;
using Sprache;
using static AdModel.Language.Parsing.Combinators;
using static AdModel.Language.Parsing.ExpressionGrammar;

namespace AdModel.Language.Parsing;

/// <summary>C++ declarations of variables and of a function's parameters.</summary>
internal static class VariableGrammar
{
    private static Parser<IEnumerable<Expression?>> Lengths { get; } = (
        from open in Symbol("[")
        from length in Choose(at => at.Text == "]" ? Parse.Return<Expression?>(null) : Value)
        from close in Expect("]")
        select length).Many();

    private static Parser<Expression?> Initializer { get; } =
        Choose(at => at.Text == "{" && !at.Token.StartsLine ? Value : After("=", Value));

    /// <summary>A whole declaration. One that is <c>extern</c> only announces a variable, and is dropped.</summary>
    public static Parser<Statement> Declaration { get; } =
        from start in Here
        from type in TypeGrammar.BaseType.Required("a type")
        from variables in Declarators(type)
        select StatementGroup.Of(start.Text == "extern"
            ? variables.Where(variable => variable is VariableStatement { Value: not null })
            : variables);

    private static Parser<ParameterSyntax> Parameter { get; } =
        from type in TypeGrammar.FullType.Required("the type of an argument")
        from parameter in Choose(at =>
            TypeGrammar.IsFunctionPointer(at) ? FunctionParameter(type) : PlainParameter(type))
        select parameter;

    public static Parser<IReadOnlyList<ParameterSyntax>> Parameters { get; } = ListOf("(", Parameter, ")")
        .Select(list => list is [{ Type: { Name: "void", PointerDepth: 0 }, Name: "" }] ? [] : list);

    /// <summary>The names that follow a type, up to and with the semicolon.</summary>
    public static Parser<IReadOnlyList<Statement>> Declarators(TypeName type) =>
        from declarators in TypeGrammar.Indirection(type).Then(Declarator).DelimitedBy(Symbol(","))
        from end in Semicolon
        select StatementGroup.Flatten(declarators);

    public static Parser<VariableStatement> Variable(TypeName type) =>
        from name in Identifier.Required("a name")
        from arguments in OptionalArguments
        from lengths in Lengths
        from value in Initializer
        select new VariableStatement(name.Span, type, name.Text, arguments, [.. lengths], value);

    private static Parser<Statement> Declarator(TypeName type) => Choose(at =>
        TypeGrammar.IsFunctionPointer(at)
            ? Skipping.Skip(start => Skipping.Find(start), span => new UnsupportedStatement(span, "a function pointer"))
        : Keywords.IsIdentifier(at.Token) && at.Next.Text == "(" && TypeGrammar.StartsParameters(at.Next)
            ? Skipping.Skip(SkipPrototype, _ => StatementGroup.Empty)
        : Variable(type));

    private static TokenInput SkipPrototype(TokenInput name) =>
        Skipping.Group(name.Next) is var end && end.Text == "{"
            ? throw new ModelException(SyntaxMessages.NestedFunction(name.Span, name.Text))
            : end;

    // An array that is passed to a function is a pointer there.
    private static Parser<ParameterSyntax> PlainParameter(TypeName type) =>
        from name in Identifier.XOr(Parse.Return(new Token(TokenKind.Name, "", type.Span)))
        from lengths in Lengths
        from value in After("=", Value)
        select new ParameterSyntax(
            name.Span, type with { PointerDepth = type.PointerDepth + lengths.Count() }, name.Text, value);

    private static Parser<ParameterSyntax> FunctionParameter(TypeName type) => input =>
    {
        var open = (TokenInput)input;
        Token name = open.Next.Next.Token;
        var pointer = new TypeName(type.Span, "function", PointerDepth: 1);
        return Result.Success(
            new ParameterSyntax(name.Span, pointer, name.Text, null), Skipping.Group(Skipping.Group(open)));
    };
}
