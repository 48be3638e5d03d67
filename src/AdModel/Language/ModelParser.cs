using AdModel.Diagnostics;
using AdModel.Language.Parsing;
using AdModel.Language.Preprocessing;
using AdModel.Language.Scanning;
using AdModel.Language.Syntax;
using Sprache;

namespace AdModel.Language;

/// <summary>
/// Turns the text of a model into its syntax tree. Mistakes are thrown as a <see cref="ModelException"/>.
/// </summary>
internal static class ModelParser
{
    /// <param name="include">Finds a file by its name and the file that includes it; null if there is none.</param>
    public static ModelSyntax Parse(SourceText source, Func<string, SourceText, SourceText?> include)
    {
        var model = new ModelSyntax(source);
        var state = new ParseState();
        Dictionary<SectionKind, Token> seen = [];
        List<Section> sections = Preprocessor.Run(source, include);

        // Globals come first, since their typedefs hold everywhere. A mistake ends only the section it is in.
        foreach (Section section in sections.Where(IsGlobal).Concat(sections.Where(section => !IsGlobal(section))))
        {
            try
            {
                CheckHeading(section, seen);
                model = Add(model, section.Kind, TokenInput.Over(section.Tokens, section.Heading, state));
            }
            catch (ModelException mistake)
            {
                state.Mistakes.AddRange(mistake.Diagnostics);
                (state.Depth, state.Branches) = (0, 0);
            }
        }

        return state.Mistakes.Count == 0
            ? model with { Functions = state.Functions, Unsupported = state.Unsupported }
            : throw new ModelException([.. InReadingOrder(state.Mistakes).Take(SyntaxLimits.Mistakes)]);
    }

    public static Expression ParseExpression(SourceText source) => ExpressionGrammar.ParseAll(
        Scanner.Scan(source, ScanMode.Cpp), new Token(TokenKind.Heading, "", new SourceSpan(source, 0, 0)));

    private static bool IsGlobal(Section section) => section.Kind is SectionKind.Preamble or SectionKind.Globals;

    private static IEnumerable<Diagnostic> InReadingOrder(List<Diagnostic> mistakes) => mistakes
        .GroupBy(mistake => mistake.Span.Source)
        .SelectMany(file => file.OrderBy(mistake => mistake.Span.Start));

    private static void CheckHeading(Section section, Dictionary<SectionKind, Token> seen)
    {
        Token heading = section.Heading;
        Diagnostic? mistake = section.Kind switch
        {
            SectionKind.Preamble => section.Tokens.Find(token => token.Span.Source == heading.Span.Source) is { } text
                ? SyntaxMessages.TextBeforeSections(text.Span)
                : null,
            SectionKind.Refused => SyntaxMessages.UnsupportedSection(heading.Span, heading.Text),
            SectionKind.Misspelt =>
                SyntaxMessages.UnknownSection(heading.Span, heading.Text, Headings.Nearest(heading.Text)),
            SectionKind.Globals or SectionKind.Function or SectionKind.Separable => null,
            _ => seen.TryAdd(section.Kind, heading)
                ? null
                : SyntaxMessages.RepeatedSection(heading.Span, heading.Text, seen[section.Kind].Span.Line),
        };
        if (mistake is not null)
        {
            throw new ModelException(mistake);
        }
    }

    private static ModelSyntax Add(ModelSyntax model, SectionKind kind, TokenInput input)
    {
        input.State.Operators = 0;
        switch (kind)
        {
            case SectionKind.Preamble or SectionKind.Globals:
                return model with { Globals = [.. model.Globals, .. ReadAll(GlobalsGrammar.Items, input)] };
            case SectionKind.Initialization:
                return model with { Initialization = ReadAll(TemplateGrammar.InitialValues, input) };
            case SectionKind.Runtime:
                return ReadAll(TemplateGrammar.Settings, input).Aggregate(model, (earlier, setting) =>
                    setting.Name == "convergence_criteria"
                        ? earlier with { ConvergenceCriteria = setting.Values }
                        : earlier with { MaximumEvaluations = setting.Values });
            case SectionKind.Function or SectionKind.Separable:
                FunctionKind function = kind == SectionKind.Function ? FunctionKind.Member : FunctionKind.Separable;
                input.State.Functions.Add(ReadAll(TemplateGrammar.Function(function), input));
                return model;
            default:
                return AddStatements(model, kind, ReadAll(StatementGrammar.Statements, input));
        }
    }

    private static ModelSyntax AddStatements(
        ModelSyntax model, SectionKind kind, IReadOnlyList<Statement> statements) =>
        kind switch
        {
            SectionKind.TopOfMain => model with { TopOfMain = statements },
            SectionKind.Data => model with { Data = statements },
            SectionKind.Parameters => model with { Parameters = statements },
            SectionKind.Preliminary => model with { Preliminary = statements },
            SectionKind.Procedure => model with { Procedure = statements },
            SectionKind.BetweenPhases => model with { BetweenPhases = statements },
            SectionKind.Report => model with { Report = statements },
            SectionKind.Projection => model with { Projection = statements },
            _ => model with { Final = statements },
        };

    private static T ReadAll<T>(Parser<T> parser, TokenInput at)
    {
        T value = Combinators.Read(parser, ref at);
        return at.AtEnd ? value
            : at.Text == "}" ? throw new ModelException(SyntaxMessages.StrayBrace(at.Span))
            : throw Combinators.Unexpected(at, "a name and its value, as this section holds no code,");
    }
}
