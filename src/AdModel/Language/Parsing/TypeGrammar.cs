using System.Text;
using AdModel.Language.Scanning;
using AdModel.Language.Syntax;
using Sprache;
using static AdModel.Language.Parsing.Combinators;

namespace AdModel.Language.Parsing;

/// <summary>Type names, and the looks ahead that tell a type from a variable.</summary>
internal static class TypeGrammar
{
    /// <summary>A type up to its stars and ampersands, which in a declaration belong to each name.</summary>
    public static Parser<TypeName> BaseType { get; } = input =>
        ReadBase((TokenInput)input) is var (type, end, _) ? Result.Success(type, end) : NoMatch<TypeName>(input);

    public static Parser<TypeName> FullType { get; } = BaseType.Then(Indirection);

    /// <summary>Adds the stars and ampersands that follow to a type.</summary>
    public static Parser<TypeName> Indirection(TypeName type) => input =>
    {
        var at = (TokenInput)input;
        TypeName result = type;
        for (; at.Text is "*" or "&" or "&&" or "const"; at = at.Next)
        {
            result = at.Text switch
            {
                "*" => result with { PointerDepth = result.PointerDepth + 1 },
                "const" => result,
                _ => result with { IsReference = true },
            };
        }

        return Result.Success(result, at);
    };

    /// <summary>Whether a statement that starts here declares something.</summary>
    public static bool StartsDeclaration(TokenInput at)
    {
        if (at.Next.Text is "=" or "+=" or "." || (at.Next.Text == "(" && at.Next.Next.Text != "*")
            || ReadBase(at) is not var (_, end, isCertain))
        {
            return false;
        }

        if (Keywords.IsIdentifier(end.Token) || end.Text == "operator")
        {
            // Two unknown words on different lines are far more often a missing semicolon.
            return isCertain || !end.Token.StartsLine;
        }

        TokenInput name = SkipIndirection(end);
        return name == end
            ? Keywords.IsQualifier(at.Text) || (isCertain && (end.Text != "(" || IsFunctionPointer(end)))
            : isCertain || (Keywords.IsIdentifier(name.Token) && name.Next.Text == "=");
    }

    /// <summary>Whether the brackets that open here hold parameters, not the arguments of a constructor.</summary>
    public static bool StartsParameters(TokenInput open) =>
        open.Next.Text is ")" or "..." || (ReadBase(open.Next) is var (_, end, isCertain)
            && (Keywords.IsIdentifier(end.Token) || (isCertain && (end.Text != "(" || IsFunctionPointer(end)))
                || (end.Text is "&" or "*" && SkipIndirection(end).Text is "," or ")")));

    /// <summary>Whether the bracket that opens here holds the type of a cast.</summary>
    public static bool StartsCast(TokenInput open)
    {
        if (ReadBase(open.Next) is not var (type, end, isCertain) || SkipIndirection(end) is not { Text: ")" } close)
        {
            return false;
        }

        return isCertain || close != end || (Keywords.IsTypeOrVariable(type.Name) && !close.Next.Token.StartsLine
            && (Keywords.IsIdentifier(close.Next.Token) || close.Next.Kind == TokenKind.Number));
    }

    /// <summary>Whether <c>(*name)(</c> stands here.</summary>
    public static bool IsFunctionPointer(TokenInput at) =>
        at is { Text: "(", Next: { Text: "*", Next: { Kind: TokenKind.Name, Next: { Text: ")", Next.Text: "(" } } } };

    /// <summary>Reads a name with its <c>::</c> parts and template arguments, less a leading <c>std::</c>.</summary>
    public static string ReadQualifiedName(ref TokenInput at, bool isType)
    {
        at = at.Text == "::" ? at.Next : at;
        at = at is { Text: "std", Next: { Text: "::", Next.Kind: TokenKind.Name } } ? at.Next.Next : at;
        TokenInput first = at;
        for (at = at.Next; ; at = at.Next.Next)
        {
            // In an expression, only a type behind it shows that '<' is not a comparison.
            if (at.Text == "<" && (isType || IsCertainType(at.Next) || at.Next.Next.Text == "::")
                && Skipping.Angles(at) is { } end && (isType || end.Text is "(" or "::"))
            {
                at = end;
            }

            if (at.Text != "::" || !Keywords.IsIdentifier(at.Next.Token))
            {
                return first.Next == at ? first.Text : Spell(first, at);
            }
        }
    }

    public static bool StartsName(TokenInput at) => Keywords.IsIdentifier((at.Text == "::" ? at.Next : at).Token);

    private static bool IsCertainType(TokenInput at) =>
        Keywords.IsFundamental(at.Text) || Keywords.IsLibraryType(at.Text) || at.State.Types.ContainsKey(at.Text);

    private static string Spell(TokenInput at, TokenInput end)
    {
        var text = new StringBuilder(at.Text);
        for (at = at.Next; at != end; at = at.Next)
        {
            text.Append(at.Kind == TokenKind.Name && at.Previous.Kind == TokenKind.Name ? " " : "").Append(at.Text);
        }

        return text.ToString();
    }

    private static TokenInput SkipIndirection(TokenInput at)
    {
        while (at.Text is "*" or "&" or "const")
        {
            at = at.Next;
        }

        return at;
    }

    /// <summary>Reads what could be a type. It is certain if it could not be a variable as well.</summary>
    private static (TypeName Type, TokenInput End, bool IsCertain)? ReadBase(TokenInput start)
    {
        TokenInput at = start;
        TypeName? named = null;
        string? fundamental = null;
        bool isCertain = false;
        bool isStatic = false;
        while (at.Kind == TokenKind.Name || at.Text == "::")
        {
            bool isKeyword = Keywords.IsFundamental(at.Text) && named is null;
            fundamental = isKeyword ? Combine(fundamental, at.Text) : fundamental;
            if (isKeyword || Keywords.IsQualifier(at.Text))
            {
                (isCertain, isStatic, at) = (true, isStatic || at.Text == "static", at.Next);
            }
            else if (named is null && fundamental is null && StartsName(at))
            {
                string name = ReadQualifiedName(ref at, isType: true);
                isCertain |= at.State.Types.TryGetValue(name, out named) || Keywords.IsLibraryType(name)
                    || name.EndsWith('>');
                named ??= new TypeName(default, Keywords.IsIntegerAlias(name) ? "int" : name);
            }
            else
            {
                break;
            }
        }

        named ??= fundamental is null ? null : new TypeName(default, fundamental);
        return named is null ? null : (named with { Span = start.Until(at), IsStatic = isStatic }, at, isCertain);
    }

    private static string Combine(string? earlier, string word) => word switch
    {
        "int" or "long" or "short" or "unsigned" or "signed" => earlier ?? "int",
        "float" => "double",
        _ => word,
    };
}
