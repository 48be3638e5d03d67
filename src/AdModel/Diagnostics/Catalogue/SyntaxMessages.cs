using static AdModel.Diagnostics.Diagnostic;

namespace AdModel.Diagnostics;

/// <summary>Mistakes in the text of a model, found by the scanner, the preprocessor or the parser.</summary>
internal static class SyntaxMessages
{
    public static Diagnostic Expected(SourceSpan span, string expected, string found) => Error(
        "syntax", span, $"expected {expected} but found {found}", (expected, found) switch
        {
            ("a value", "'*'") => "For a power, write pow(x, y) or square(x).",
            ("a value", "'['") => "A list of values stands in braces, as in {1, 2, 3}.",
            (_, "'#'") => "A comment in a model starts with //. Only data files use #.",
            (_, "a declaration") => "Start each line of code with !!, or put it between LOCAL_CALCS and END_CALCS.",
            ("the end of the line", "','") => "Give each name a line of its own.",
            ("a value", _) => "Put a number, a name or a call here, or remove the operator or comma before it.",
            ("a name", _) =>
                "A name is made of letters, digits and _, and is not a word of C++ such as 'int' or 'new'.",
            _ when expected.EndsWith("')'", StringComparison.Ordinal) =>
                "Check that each '(' has its ')', and that no operator or comma is missing.",
            _ => "Look for something missing or left over just before the mark.",
        });

    public static Diagnostic MissingSemicolon(SourceSpan span, string found) => Error(
        "missing-semicolon", span, $"expected ';' before {found}",
        found == "'#'"
            ? "A comment in a model starts with //. Only data files use #."
            : "End the statement with a semicolon, or add the operator that is missing here.");

    public static Diagnostic UnclosedBracket(SourceSpan span, string bracket) => Error(
        "unclosed-bracket", span, $"this '{bracket}' is never closed",
        "Close it before the section or function ends. The missing bracket may belong to a block further in.");

    public static Diagnostic StrayBrace(SourceSpan span) => Error(
        "stray-brace", span, "this '}' closes nothing", "Remove it, or add the '{' that is missing above.");

    public static Diagnostic StrayElse(SourceSpan span) => Error(
        "stray-else", span, "this 'else' has no 'if'",
        "Put braces around the statements of the 'if', and no semicolon after its condition or its closing brace.");

    public static Diagnostic StrayCharacter(SourceSpan span, char character) => Error(
        "stray-character", span,
        char.IsControl(character) || char.IsSurrogate(character)
            ? $"the character U+{(int)character:X4} cannot be used here"
            : $"the character '{character}' (U+{(int)character:X4}) cannot be used here",
        "Remove it. Quotes and minus signs pasted from a document must be typed again as \" and -.");

    public static Diagnostic UnclosedQuote(SourceSpan span) => Error(
        "unclosed-quote", span, "this quote is not closed on its line", "Add the closing quote.");

    public static Diagnostic UnclosedComment(SourceSpan span) => Error(
        "unclosed-comment", span, "this comment is never closed",
        "End it with */, on a line that does not start with //.");

    public static Diagnostic EmptyCharacter(SourceSpan span) => Error(
        "empty-character", span, "single quotes must hold a character", "Write empty text as \"\".");

    public static Diagnostic BadNumber(SourceSpan span, string text) => Error(
        "bad-number", span, $"'{text}' is not a valid number",
        text is ['0', >= '0' and <= '9', ..]
            ? "A leading zero makes a whole number octal, as in C++. Remove the zero."
            : "Write numbers like 12, 0.5 or 1.5e-3, below 1e308, and a product with '*'.");

    public static Diagnostic TextBeforeSections(SourceSpan span) => Error(
        "text-before-sections", span, "this stands before the first section",
        "Begin with a heading such as DATA_SECTION, or make this a comment with //.");

    public static Diagnostic UnknownSection(SourceSpan span, string name, string nearest) => Error(
        "unknown-section", span, $"there is no section called {name}", $"Did you mean {nearest}?");

    public static Diagnostic UnsupportedSection(SourceSpan span, string name) => Error(
        "unsupported-section", span, $"{name} is not supported",
        "Move its calculations to PROCEDURE_SECTION, where 'x ~ normal(mean, sd);' adds a prior or a likelihood.");

    public static Diagnostic RepeatedSection(SourceSpan span, string name, int firstLine) => Error(
        "repeated-section", span, $"the model already has a {name}, on line {firstLine}", "Join the two sections.");

    public static Diagnostic MisplacedCalculations(SourceSpan span, string word) => Error(
        "misplaced-calcs", span, $"{word} belongs in DATA_SECTION or PARAMETER_SECTION",
        "Remove the line: everything in this section is code already.");

    public static Diagnostic CodeAmongDeclarations(SourceSpan span) => Error(
        "code-among-declarations", span, "this is not a declaration",
        "A declaration reads like 'vector x(1, n)'. Start a line of code with !!, or put it between LOCAL_CALCS"
        + " and END_CALCS.");

    public static Diagnostic StatementAmongGlobals(SourceSpan span) => Error(
        "statement-among-globals", span, "only declarations and functions can stand outside a function",
        "Give it a type, or move it to a section that is run, such as PRELIMINARY_CALCS_SECTION.");

    public static Diagnostic NestedFunction(SourceSpan span, string name) => Error(
        "nested-function", span, $"the function '{name}' is defined inside other code",
        "Put FUNCTION before its type, or move it to GLOBALS_SECTION.");

    public static Diagnostic UnknownDirective(SourceSpan span, string word) => Error(
        "unknown-directive", span, $"there is no directive called #{word}",
        "A comment in a model starts with //. Only data files use #.");

    public static Diagnostic ErrorDirective(SourceSpan line) => Error(
        "error-directive", line, $"the model stops itself with {line.Text.ReplaceLineEndings(" ")}",
        "See the #if above it for the reason.");

    public static Diagnostic MissingMacroName(SourceSpan span, string word) => Error(
        "missing-macro-name", span, $"'{word}' needs the name of a macro", "Put the name behind it, on the same line.");

    public static Diagnostic BadMacro(SourceSpan span, string reason) => Error(
        "bad-macro", span, $"this macro cannot be defined: {reason}",
        "Write '#define NAME text' or '#define NAME(a, b) text'.");

    public static Diagnostic MacroArgumentCount(SourceSpan span, string name, int expected, int given) => Error(
        "macro-arguments", span,
        $"the macro {name} takes {expected} argument{(expected == 1 ? "" : "s")} but is given {given}",
        "Compare with its #define. An argument that holds a comma needs round brackets of its own.");

    public static Diagnostic UnclosedMacroCall(SourceSpan span, string name) => Error(
        "unclosed-bracket", span, $"the arguments of the macro {name} are never closed", "Add the missing ')'.");

    public static Diagnostic BadCondition(SourceSpan span) => Error(
        "bad-condition", span, "#if cannot work this out",
        "Use whole numbers, macros and defined(NAME), and do not divide by zero.");

    public static Diagnostic StrayConditional(SourceSpan span, string word) => Error(
        "stray-conditional", span, $"this #{word} has no #if", "Remove it, or add the #if that is missing above.");

    public static Diagnostic UnclosedConditional(SourceSpan span) => Error(
        "unclosed-conditional", span, "this condition has no #endif", "Add #endif, in the same file.");

    public static Diagnostic BadInclude(SourceSpan span) => Error(
        "bad-include", span, "#include needs the name of a file", "Write it in quotes: #include \"growth.tpl\".");

    public static Diagnostic IncludeNotFound(SourceSpan span, string name) => Error(
        "include-not-found", span, $"cannot find the included file '{name}'",
        "Put it beside the file that includes it, or give its path from there.");

    public static Diagnostic IncludesTooDeep(SourceSpan span, int limit) => Error(
        "include-limit", span, $"files include each other more than {limit} deep",
        "A file probably includes itself. Start it with #pragma once.");

    public static Diagnostic TooMuchIncluded(SourceSpan span, int files, int characters) => Error(
        "include-limit", span, $"the model includes more than {files} files or {characters} characters",
        "Start each file that is included several times with #pragma once.");

    public static Diagnostic ExpansionTooLarge(SourceSpan span, int limit) => Error(
        "macro-limit", span, $"macros expand to more than {limit} characters",
        "Use a function or a loop in place of macros that repeat each other.");

    public static Diagnostic TooDeep(SourceSpan span, int limit) => Error(
        "nesting-limit", span, $"this is nested more than {limit} levels deep",
        "Move the inner part into a variable or a function.");

    public static Diagnostic StatementTooLong(SourceSpan span, int limit) => Error(
        "statement-limit", span, $"this statement has more than {limit} operators", "Split it up, or use a loop.");

    public static Diagnostic TooManyBranches(SourceSpan span, int limit) => Error(
        "branch-limit", span, $"this 'if' has more than {limit} branches", "Use a switch, or look the value up.");
}
