using AdModel.Diagnostics;
using AdModel.Language.Scanning;
using AdModel.Language.Syntax;
using Sprache;
using static AdModel.Language.Parsing.Combinators;
using static AdModel.Language.Parsing.ExpressionGrammar;

namespace AdModel.Language.Parsing;

/// <summary>
/// What one piece of text adds to the enclosing list when that is not one statement: <c>int i, j;</c> adds two and
/// a prototype none. It never reaches the finished tree.
/// </summary>
internal sealed record StatementGroup(IReadOnlyList<Statement> Members) : Statement(default(SourceSpan))
{
    public static Statement Empty { get; } = new StatementGroup([]);

    public static Statement Of(IEnumerable<Statement> statements) => new StatementGroup(Flatten(statements));

    public static IReadOnlyList<Statement> Flatten(IEnumerable<Statement> statements)
    {
        List<Statement> flat = [];
        foreach (Statement statement in statements)
        {
            if (statement is StatementGroup group)
            {
                flat.AddRange(group.Members);
            }
            else
            {
                flat.Add(statement);
            }
        }

        return flat;
    }
}

/// <summary>The statements of C++, and <c>~</c>.</summary>
internal static class StatementGrammar
{
    private static Parser<Statement> Any { get; } = Choose(Select).Nested();

    /// <summary>Statements up to a closing brace or the end of the section.</summary>
    public static Parser<IReadOnlyList<Statement>> Statements { get; } = Any.Many().Select(StatementGroup.Flatten);

    public static Parser<BlockStatement> Block { get; } =
        from open in Symbol("{")
        from statements in Statements
        from close in Closing(open)
        select new BlockStatement(open.Span.Through(close.Span), statements);

    private static Parser<Token> Keyword { get; } = TokenWhere(_ => true);

    private static Parser<Statement> Body { get; } = Any.Required("a statement").Spanned((span, body) => body switch
    {
        StatementGroup { Members: [var only] } => only,
        StatementGroup group => new BlockStatement(span, group.Members),
        _ => body,
    });

    private static Parser<Expression> Test { get; } = Choose(at =>
        at.Text == "(" && at.Next.Next.Next.Text == "=" && TypeGrammar.StartsDeclaration(at.Next)
            && Keywords.IsIdentifier(at.Next.Next.Token)
            ? Skipping.Skip(Skipping.Group, span => new UnsupportedExpression(span, "a declaration in a condition"))
            : Sequence.Contained(Expect("("), Expect(")")));

    private static Parser<Statement> Empty { get; } = Keyword.Select(token => new BlockStatement(token.Span, []));

    private static Parser<Statement> Simple { get; } = input =>
    {
        var start = (TokenInput)input;
        TokenInput at = start;
        Expression expression = Read(Sequence, ref at);
        Statement statement = at.Text == "~"
            ? Read(Density(start, expression), ref at)
            : new ExpressionStatement(start.Until(at), expression);
        Read(Semicolon, ref at);
        return Result.Success(statement, at);
    };

    private static Parser<IfStatement> Branch { get; } =
        from word in Keyword
        from condition in Test
        from end in Here
        from body in Body
        select new IfStatement(word.Span.Through(end.Previous.Span), condition, body, null);

    private static Parser<Statement> ForStart { get; } = Choose(at =>
        at.Text == ";" ? Keyword.Return(StatementGroup.Empty)
        : TypeGrammar.StartsDeclaration(at) ? VariableGrammar.Declaration
        : from start in Sequence from end in Expect(";") select new ExpressionStatement(start.Span, start));

    private static Parser<Statement> For { get; } =
        from word in Keyword
        from open in Expect("(")
        from start in ForStart
        from condition in Unless(";")
        from separator in Expect(";")
        from step in Unless(")")
        from close in Expect(")")
        from body in Body
        select new ForStatement(word.Span.Through(close.Span), StatementGroup.Flatten([start]), condition, step, body);

    private static Parser<Statement> RangeFor { get; } =
        from loop in Unsupported(at => Skipping.Group(at.Next), "a range-based for loop")
        from body in Body
        select loop;

    private static Parser<Statement> While { get; } =
        from word in Keyword
        from condition in Test
        from end in Here
        from body in Body
        select new WhileStatement(word.Span.Through(end.Previous.Span), condition, body, BodyFirst: false);

    private static Parser<Statement> Do { get; } =
        from word in Keyword
        from body in Body
        from tail in Expect("while")
        from condition in Test
        from end in Semicolon
        select new WhileStatement(word.Span, condition, body, BodyFirst: true);

    private static Parser<Statement> Switch { get; } =
        from word in Keyword
        from subject in Test
        from end in Here
        from body in Block.Required("'{'")
        select new SwitchStatement(word.Span.Through(end.Previous.Span), subject, body.Statements);

    private static Parser<Statement> Case { get; } =
        from word in Keyword
        from value in word.Text == "case" ? Value : Parse.Return<Expression?>(null)
        from colon in Expect(":")
        select new CaseLabel(word.Span.Through(colon.Span), value);

    private static Parser<Statement> Jump { get; } =
        from word in Keyword
        from end in Semicolon
        select word.Text == "break" ? new BreakStatement(word.Span) : (Statement)new ContinueStatement(word.Span);

    private static Parser<Statement> Return { get; } =
        from word in Keyword
        from value in Unless(";")
        from end in Here
        from semicolon in Semicolon
        select new ReturnStatement(word.Span.Through(end.Previous.Span), value);

    // Memory is collected, so there is nothing to do.
    private static Parser<Statement> Delete { get; } =
        Skipping.Skip(Skipping.Statement, span => new BlockStatement(span, []));

    /// <summary>The brace that closes <paramref name="open"/>.</summary>
    public static Parser<Token> Closing(Token open) => input => input.AtEnd
        ? throw new ModelException(SyntaxMessages.UnclosedBracket(open.Span, open.Text))
        : Expect("}")(input);

    private static Parser<Statement>? Select(TokenInput at)
    {
        at.State.Operators = 0;
        return at.Text switch
        {
            _ when at.Kind == TokenKind.TemplateLine => TemplateGrammar.DeclarationLine,
            _ when at.Kind == TokenKind.MemberLine => TemplateGrammar.MemberLine,
            _ when at.AtEnd => null,
            "}" => null,
            "{" => Block,
            ";" => Empty,
            "if" => If,
            "else" => throw new ModelException(SyntaxMessages.StrayElse(at.Span)),
            "for" => IsRangeFor(at.Next) ? RangeFor : For,
            "while" => While,
            "do" => Do,
            "switch" => Switch,
            "case" or "default" => Case,
            "break" or "continue" => Jump,
            "return" => Return,
            "delete" => Delete,
            "goto" or "throw" => Unsupported(Skipping.Statement, at.Text),
            "try" => Unsupported(SkipTry, at.Text),

            // An attribute, a label, or a '!!' where C++ needs none: all leave the statement behind them as it is.
            "[" when at.Next.Text == "[" => From(Skipping.Group(at)),
            "!" when at.Next.Text == "!" => From(at.Next.Next),
            _ when at.Next.Text == ":" && Keywords.IsIdentifier(at.Token) => From(at.Next.Next),
            _ => DefinitionGrammar.TypeDefinition(at)
                ?? (TypeGrammar.StartsDeclaration(at) ? VariableGrammar.Declaration : Simple),
        };
    }

    private static Parser<Statement> From(TokenInput start) => _ => Any.Required("a statement")(start);

    private static bool IsRangeFor(TokenInput open) =>
        open.Text == "(" && Skipping.Find(open.Next).Text == ")" && Skipping.Find(open.Next, ":").Text == ":";

    // A chain of 'else if' is read in a loop, so that its length does not count as nesting.
    private static IResult<Statement> If(IInput input)
    {
        var at = (TokenInput)input;
        int enclosing = at.State.Branches;
        List<IfStatement> branches = [Read(Branch, ref at)];
        while (at.Text == "else" && at.Next.Text == "if")
        {
            at = ++at.State.Branches < SyntaxLimits.Branches
                ? at.Next
                : throw new ModelException(SyntaxMessages.TooManyBranches(at.Span, SyntaxLimits.Branches));
            at.State.Operators = 0;
            branches.Add(Read(Branch, ref at));
        }

        Statement? rest = Read(After("else", Body), ref at);
        at.State.Branches = enclosing;
        for (int index = branches.Count - 1; index >= 0; index--)
        {
            rest = branches[index] with { Else = rest };
        }

        return Result.Success(rest!, at);
    }

    private static Parser<Statement> Density(TokenInput start, Expression subject) =>
        from tilde in Keyword
        from name in Identifier.Required("the name of a distribution")
        from arguments in Arguments.Required("'('")
        from first in Option("label")
        from weight in Option("weight")
        from label in first is null ? Option("label") : Parse.Return<Expression?>(first)
        from end in Here
        select new DensityStatement(
            start.Until(end), subject, new NameExpression(name.Span, name.Text), arguments, label, weight);

    private static Parser<Expression?> Option(string word) => After(word, Value.Contained(Expect("("), Expect(")")));

    private static Parser<Expression?> Unless(string end) => input =>
        ((TokenInput)input).Text == end ? Result.Success<Expression?>(null, input) : Sequence(input);

    private static Parser<Statement> Unsupported(Func<TokenInput, TokenInput> skip, string what) =>
        Skipping.Skip(skip, span => new UnsupportedStatement(span, what));

    private static TokenInput SkipTry(TokenInput at)
    {
        at = Skipping.Definition(at);
        while (at.Text == "catch" && at.Next.Text == "(" && Skipping.Group(at.Next).Text == "{")
        {
            at = Skipping.Definition(at);
        }

        return at;
    }
}
