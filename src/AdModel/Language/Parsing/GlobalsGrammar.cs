using AdModel.Diagnostics;
using AdModel.Language.Scanning;
using AdModel.Language.Syntax;
using Sprache;
using static AdModel.Language.Parsing.Combinators;
using static AdModel.Language.Parsing.DefinitionGrammar;

namespace AdModel.Language.Parsing;

/// <summary>
/// C++ outside any function: GLOBALS_SECTION and the files it includes. Variables are the result; functions and
/// what is not run are collected in the <see cref="ParseState"/>.
/// </summary>
internal static class GlobalsGrammar
{
    private static Parser<Statement> Item { get; } = Choose(Select).Nested();

    public static Parser<IReadOnlyList<Statement>> Items { get; } = Item.Many().Select(StatementGroup.Flatten);

    /// <summary>The contents of <c>extern "C" { }</c> or of a namespace without a name.</summary>
    private static Parser<Statement> Transparent { get; } =
        from words in TokenWhere(token => token.Text != "{").Many()
        from open in Symbol("{")
        from items in Items
        from close in StatementGrammar.Closing(open)
        select StatementGroup.Of(items);

    private static Parser<Statement>? Select(TokenInput at)
    {
        at.State.Operators = 0;
        return at.Text switch
        {
            _ when at.AtEnd => null,
            "}" => null,
            ";" => Symbol(";").Return(StatementGroup.Empty),
            "extern" when at.Next.Kind == TokenKind.Text =>
                at.Next.Next.Text == "{" ? Transparent : _ => Item.Required("a declaration")(at.Next.Next),
            "namespace" => at.Next.Text == "{"
                ? Transparent
                : _ => Refuse(at.Next, at.Next.Text, "namespace", Skipping.Definition(at)),
            "template" => Template,
            "[" when at.Next.Text == "[" => _ => Item.Required("a declaration")(Skipping.Group(at)),
            _ when at.Next.Text == "(" && IsGenerator(at.Text) =>
                _ => Refuse(at, at.Next.Next.Text, $"use of {at.Text}", Skipping.Group(at.Next)),
            _ => TypeDefinition(at) ?? FunctionOrVariable,
        };
    }

    /// <summary>ADMB's families of macros that write further C++ functions from a given one.</summary>
    private static bool IsGenerator(string word) =>
        word.StartsWith("VECTORIZE", StringComparison.Ordinal)
        || word.StartsWith("INTEGRATE", StringComparison.Ordinal)
        || word.StartsWith("LTAIL", StringComparison.Ordinal);

    private static IResult<Statement> Template(IInput input)
    {
        var start = (TokenInput)input;
        Dictionary<string, TypeName> types = start.State.Types;
        List<(string Name, TypeName? Hidden)> parameters = [];
        TokenInput at = start.Next;
        for (; at.Text is "<" or "," && at.Next.Text is "class" or "typename"; at = at.Next.Next.Next)
        {
            Token name = at.Next.Next.Token;
            parameters.Insert(0, (name.Text, types.GetValueOrDefault(name.Text)));
            types[name.Text] = new TypeName(name.Span, "auto");
        }

        IResult<Statement> result = at.Text == ">" && parameters.Count > 0
            ? Item.Required("a function")(at.Next)
            : Refuse(start, Skipping.Find(start, "(").Previous.Text, "template", Skipping.Definition(start));
        foreach ((string name, TypeName? hidden) in parameters)
        {
            types.Remove(name);
            if (hidden is not null)
            {
                types[name] = hidden;
            }
        }

        return result;
    }

    private static IResult<Statement> FunctionOrVariable(IInput input)
    {
        var start = (TokenInput)input;
        TokenInput at = start;
        TypeName type = Read(TypeGrammar.FullType, ref at, "a declaration");
        bool isConstructor = at.Text == "::" || (at.Text == "(" && type.Name.Contains("::", StringComparison.Ordinal));
        TokenInput place = isConstructor ? start : at;
        string name = isConstructor ? type.Name
            : TypeGrammar.StartsName(at) ? TypeGrammar.ReadQualifiedName(ref at, isType: true)
            : "";
        if (at.Text == "operator" || at.Next.Text == "operator")
        {
            TokenInput word = at.Text == "operator" ? at : at.Next;
            return RefuseIfDefined(word, "operator" + word.Next.Text, "operator");
        }

        if (isConstructor || name.Contains("::", StringComparison.Ordinal))
        {
            return RefuseIfDefined(place, name, at.Text is "(" or "::" ? "method" : "static member");
        }

        if (name == "" && !TypeGrammar.IsFunctionPointer(at) && !TypeGrammar.StartsDeclaration(start))
        {
            throw new ModelException(SyntaxMessages.StatementAmongGlobals(start.Span));
        }

        return name != "" && at.Text == "(" && Skipping.Group(at).Text is "{" or "noexcept" or "throw" or "->"
            ? Function(place, type, name, at)
            : VariableGrammar.Declaration(start);
    }

    private static IResult<Statement> RefuseIfDefined(TokenInput place, string name, string what) =>
        Skipping.Definition(place) is var end && end.Previous.Text == ";" && what != "static member"
            ? Result.Success(StatementGroup.Empty, end)
            : Refuse(place, name, what, end);

    private static IResult<Statement> Function(TokenInput place, TypeName type, string name, TokenInput open)
    {
        TokenInput afterParameters = Skipping.Group(open);
        TokenInput brace = Skipping.Find(afterParameters, "{");
        if (brace.Text != "{" || afterParameters.Previous.Previous.Text == "...")
        {
            return RefuseIfDefined(place, name, "function with a variable number of arguments");
        }

        IReadOnlyList<ParameterSyntax> parameters = Read(VariableGrammar.Parameters, ref open);
        IReadOnlyList<Statement> body = ReadBody(ref brace);
        place.State.Functions.Add(
            new FunctionSyntax(place.Span, FunctionKind.Free, type with { IsStatic = false }, name, parameters, body));
        return Result.Success(StatementGroup.Empty, brace);
    }

    // Shared files hold many functions that a given model never calls, so their C++ must not stop it.
    private static IReadOnlyList<Statement> ReadBody(ref TokenInput at)
    {
        TokenInput open = at;
        (int depth, int branches, int mistakes) = (at.State.Depth, at.State.Branches, at.State.Mistakes.Count);
        try
        {
            return Read(StatementGrammar.Block, ref at).Statements;
        }
        catch (ModelException failure)
        {
            at = Skipping.Group(open);
            SourceSpan span = failure.Diagnostics[0].Span;
            if (!UsesWiderCpp(open, at, span))
            {
                throw;
            }

            (at.State.Depth, at.State.Branches) = (depth, branches);
            at.State.Mistakes.RemoveRange(mistakes, at.State.Mistakes.Count - mistakes);
            return [new UnsupportedStatement(span, "this C++ construct")];
        }
    }

    /// <summary>Whether the line that failed shows signs of C++ beyond what is run, rather than of a slip.</summary>
    private static bool UsesWiderCpp(TokenInput at, TokenInput end, SourceSpan failure)
    {
        for (; at != end; at = at.Next)
        {
            bool isWider = at.Text is "::" or "->" or "..." or "operator" or "template" or "typename" or "decltype"
                    or "asm" or "__asm__" or "__attribute__" or "throw" or "new" or "va_arg" or "struct" or "auto"
                || (at.Text == "<" && Skipping.Angles(at) is not null)
                || (at.Text == "(" && at.Next.Text == "*")
                || at.State.Types.ContainsKey(at.Text);
            if (isWider && at.Span.Source == failure.Source && at.Span.Line == failure.Line)
            {
                return true;
            }
        }

        return false;
    }
}
