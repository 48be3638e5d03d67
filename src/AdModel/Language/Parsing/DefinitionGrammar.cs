using AdModel.Diagnostics;
using AdModel.Language.Scanning;
using AdModel.Language.Syntax;
using Sprache;
using static AdModel.Language.Parsing.Combinators;

namespace AdModel.Language.Parsing;

/// <summary>Definitions of types, which may stand among globals and among statements.</summary>
internal static class DefinitionGrammar
{
    private static Parser<(Token Name, Expression? Value)> Enumerator { get; } =
        from name in Identifier.Required("a name")
        from value in After("=", ExpressionGrammar.Value)
        select (name, value);

    /// <summary>The parser for the definition that starts here, or null if none does.</summary>
    public static Parser<Statement>? TypeDefinition(TokenInput at) => at.Text switch
    {
        "using" => Using,
        "typedef" => DefinesType(at.Next) ? Compound : Typedef,
        _ => DefinesType(at) ? Compound : null,
    };

    /// <summary>Notes a definition that is not run, and goes on at <paramref name="end"/>.</summary>
    public static IResult<Statement> Refuse(TokenInput place, string name, string what, TokenInput end)
    {
        place.State.Unsupported.Add(new UnsupportedDefinition(place.Span, name, what));
        return Result.Success(StatementGroup.Empty, end);
    }

    private static bool DefinesType(TokenInput at) =>
        at.Text is "class" or "struct" or "union" or "enum"
        && (at.Next.Text is "{" or "class" or "struct" || at.Next.Next.Text is "{" or ":" or ";" or "<" or "final");

    private static IResult<Statement> Using(IInput input)
    {
        var at = (TokenInput)input;
        if (at.Next.Next.Text == "=" && TypeGrammar.FullType(at.Next.Next.Next) is { WasSuccessful: true } type)
        {
            at.State.Types[at.Next.Text] = type.Value;
        }

        return Result.Success(StatementGroup.Empty, Skipping.Statement(at));
    }

    private static IResult<Statement> Typedef(IInput input)
    {
        TokenInput at = ((TokenInput)input).Next;
        TypeName type = Read(TypeGrammar.BaseType, ref at, "a type");
        while (true)
        {
            TypeName meaning = Read(TypeGrammar.Indirection(type), ref at);
            TokenInput name = TypeGrammar.IsFunctionPointer(at) ? at.Next.Next : at;
            if (name != at || at.Next.Text is "[" or "(")
            {
                DeclareOpaque(name);
                return Refuse(name, name.Text, "typedef of an array or a function", Skipping.Statement(at));
            }

            at.State.Types[Read(Identifier, ref at, "a name").Text] = meaning;
            if (at.Text != ",")
            {
                return Semicolon.Return(StatementGroup.Empty)(at);
            }

            at = at.Next;
        }
    }

    /// <summary>A class, struct, union or enum, with the variables or typedef names that follow its body.</summary>
    private static IResult<Statement> Compound(IInput input)
    {
        var start = (TokenInput)input;
        TokenInput keyword = start.Text == "typedef" ? start.Next : start;
        TokenInput at = Skipping.Find(keyword, "{");
        bool isScoped = keyword.Next.Text is "class" or "struct";
        TokenInput name = isScoped ? keyword.Next.Next : keyword.Next;
        name = name == at ? Skipping.Group(at) : name;
        bool isPlainEnum = keyword.Text == "enum" && !isScoped;
        string title = name.Kind == TokenKind.Name ? name.Text : keyword.Text;
        var type = new TypeName(name.Span, isPlainEnum ? "int" : title);
        if (keyword.Next != at && Keywords.IsIdentifier(name.Token))
        {
            at.State.Types[name.Text] = type;
        }

        List<Statement> statements = [];
        if (at.Text == "{")
        {
            statements = isPlainEnum ? Constants(type, Read(ListOf("{", Enumerator, "}"), ref at)) : [];
            at = isPlainEnum ? at : (TokenInput)Refuse(name, type.Name, keyword.Text, Skipping.Group(at)).Remainder;
        }

        if (at.Text != "*" && (!Keywords.IsIdentifier(at.Token) || at.Next.Kind == TokenKind.Name))
        {
            return Semicolon.Return(StatementGroup.Of(statements))(at);
        }

        IReadOnlyList<Statement> names = Read(VariableGrammar.Declarators(type), ref at);
        foreach (VariableStatement alias in start == keyword ? [] : names.OfType<VariableStatement>())
        {
            at.State.Types[alias.Name] = alias.Type;
        }

        return Result.Success(StatementGroup.Of(start == keyword ? statements.Concat(names) : statements), at);
    }

    private static List<Statement> Constants(TypeName type, IReadOnlyList<(Token Name, Expression? Value)> enumerators)
    {
        List<Statement> constants = [];
        string? previous = null;
        foreach ((Token name, Expression? given) in enumerators)
        {
            SourceSpan span = name.Span;
            Expression value = given ?? (previous is null
                ? new NumberLiteral(span, 0, IsInteger: true)
                : new BinaryExpression(
                    span, BinaryOperator.Add, new NameExpression(span, previous), new NumberLiteral(span, 1, true)));
            constants.Add(new VariableStatement(span, type, name.Text, [], [], value));
            previous = name.Text;
        }

        return constants;
    }

    private static void DeclareOpaque(TokenInput name)
    {
        if (Keywords.IsIdentifier(name.Token))
        {
            name.State.Types[name.Text] = new TypeName(name.Span, name.Text);
        }
    }
}
