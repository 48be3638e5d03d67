using System.Globalization;
using AdModel.Diagnostics;
using AdModel.Language;
using AdModel.Language.Syntax;

namespace AdModel.Tests.Language;

/// <summary>Parses text, and prints trees as source in which every operation has its own brackets.</summary>
internal static class Trees
{
    /// <summary>
    /// The spelling and C precedence of each <see cref="BinaryOperator"/>, in the order of that type.
    /// </summary>
    public static readonly (string Text, int Level)[] Binary =
    [
        ("+", 12), ("-", 12), ("*", 13), ("/", 13), ("%", 13), (".*", 13), ("./", 13), ("<<", 11), (">>", 11),
        ("<", 10), ("<=", 10), (">", 10), (">=", 10), ("==", 9), ("!=", 9), ("&", 8), ("^", 7), ("|", 6), ("&&", 5),
        ("||", 4), (",", 1),
    ];

    public static readonly string[] Unary = ["+", "-", "!", "~", "*", "&", "++", "--", "++", "--"];

    public static ModelSyntax Model(string text, params (string Name, string Text)[] files) => ModelParser.Parse(
        new SourceText("model.tpl", text),
        (name, _) => files.Where(file => file.Name == name).Select(file => new SourceText(name, file.Text))
            .FirstOrDefault());

    public static Expression Expression(string text) => ModelParser.ParseExpression(new SourceText("text", text));

    public static string Procedure(string code) => Show(Model("PROCEDURE_SECTION\n" + code).Procedure);

    public static string Show(IEnumerable<Statement> statements) => string.Join(" ", statements.Select(Show));

    public static string Show(FunctionSyntax function) =>
        $"{Show(function.ReturnType)} {function.Name}({string.Join(", ", function.Parameters.Select(Show))}) "
        + $"{{{Show(function.Body)}}}";

    public static string Show(Expression? expression) => expression switch
    {
        null => "",
        NumberLiteral number => number.Value.ToString(CultureInfo.InvariantCulture)
            + (number.IsInteger || !double.IsInteger(number.Value) ? "" : ".0"),
        TextLiteral text => $"\"{text.Value}\"",
        CharacterLiteral character => $"'{character.Value}'",
        NameExpression name => name.Name,
        CallExpression call => $"{Show(call.Target)}({List(call.Arguments)})",
        IndexExpression index => $"{Show(index.Target)}[{List(index.Indices)}]",
        MemberExpression member => $"{Show(member.Target)}.{member.Name}",
        UnaryExpression { Operator: >= UnaryOperator.PostIncrement } step =>
            $"({Show(step.Operand)}{Unary[(int)step.Operator]})",
        UnaryExpression unary => $"({Unary[(int)unary.Operator]}{Show(unary.Operand)})",
        BinaryExpression binary => $"({Show(binary.Left)} {Binary[(int)binary.Operator].Text} {Show(binary.Right)})",
        AssignmentExpression assignment => $"({Show(assignment.Target)} {Sign(assignment)} {Show(assignment.Value)})",
        ConditionalExpression choice =>
            $"({Show(choice.Condition)} ? {Show(choice.WhenTrue)} : {Show(choice.WhenFalse)})",
        CastExpression cast => $"(({Show(cast.Type)}) {Show(cast.Operand)})",
        NewExpression created => $"(new {Show(created.Type)}({List(created.Arguments)}))",
        ListExpression list => $"{{{List(list.Items)}}}",
        _ => $"<{((UnsupportedExpression)expression).What}>",
    };

    public static string Sign(AssignmentExpression assignment) =>
        assignment.Operator is { } operation ? Binary[(int)operation].Text + "=" : "=";

    private static string Show(Statement statement) => statement switch
    {
        BlockStatement block => $"{{{Show(block.Statements)}}}",
        ExpressionStatement simple => Show(simple.Expression) + ";",
        VariableStatement variable => $"{Show(variable.Type)} {variable.Name}{Arguments(variable.Arguments)}"
            + string.Concat(variable.Lengths.Select(length => $"[{Show(length)}]")) + $"{Value(variable.Value)};",
        DeclarationStatement line => $"<{line.Keyword} {line.Name}{Arguments(line.Arguments)}{Value(line.Value)}>",
        MemberStatement member => "member " + Show(member.Variable),
        DensityStatement density => $"{Show(density.Subject)} ~ {density.Distribution.Name}({List(density.Arguments)})"
            + (density.Label is null ? "" : $" label({Show(density.Label)})")
            + (density.Weight is null ? ";" : $" weight({Show(density.Weight)});"),
        IfStatement { Else: null } test => $"if ({Show(test.Condition)}) {Show(test.Then)}",
        IfStatement test => $"if ({Show(test.Condition)}) {Show(test.Then)} else {Show(test.Else)}",
        ForStatement loop => $"for ({(loop.Start.Count == 0 ? ";" : Show(loop.Start))} {Show(loop.Condition)}; "
            + $"{Show(loop.Step)}) {Show(loop.Body)}",
        WhileStatement { BodyFirst: true } loop => $"do {Show(loop.Body)} while ({Show(loop.Condition)});",
        WhileStatement loop => $"while ({Show(loop.Condition)}) {Show(loop.Body)}",
        SwitchStatement choice => $"switch ({Show(choice.Subject)}) {{{Show(choice.Body)}}}",
        CaseLabel label => label.Value is null ? "default:" : $"case {Show(label.Value)}:",
        BreakStatement => "break;",
        ContinueStatement => "continue;",
        ReturnStatement exit => $"return {Show(exit.Value)};",
        _ => $"<{((UnsupportedStatement)statement).What}>",
    };

    private static string Show(ParameterSyntax parameter) =>
        $"{Show(parameter.Type)} {parameter.Name}{Value(parameter.Default)}".TrimEnd();

    private static string Show(TypeName type) =>
        (type.IsStatic ? "static " : "") + type.Name + new string('*', type.PointerDepth)
        + (type.IsReference ? "&" : "");

    private static string List(IEnumerable<Expression> items) => string.Join(", ", items.Select(Show));

    private static string Arguments(IReadOnlyList<Expression> items) => items.Count == 0 ? "" : $"({List(items)})";

    private static string Value(Expression? value) => value is null ? "" : " = " + Show(value);
}
