using AdModel.Language.Syntax;

namespace AdModel.Tests.Language;

public class ParserPropertyTests
{
    private const string Macros = """
        #define SHOW(x, ...) report << #x << x ## 1 << __VA_ARGS__ ;
        #if defined ( SHOW ) && 2 > 1
        #include "lib.h"
        #else
        #endif

        """;

    private static readonly string[] Intruders =
    [
        "(", ")", "{", "}", "[", "]", "<", ">", ";", ",", "\n", "\"", "'", "\\", "/*", "//", "#", "##", "::", "!!", "~",
        "\0", "\uD800", "0x", "1e", "class", "enum", "template", "operator", "typedef", "using", "extern", "try",
        "namespace", "sizeof", "const", "...", "SHOW", "SHOW (", "\n#if", "\n#define a", "\n#include", "\nFUNCTION",
        "\nEND_CALCS\n", "\nDATA_SECTION\n", "\nGLOBALS_SECTION\n", "\n!!CLASS", "\n@@",
    ];

    [Fact]
    public void ATreePrintedWithTheFewestBracketsParsesBackToItself()
    {
        var random = new Random(2);
        for (int count = 0; count < 3000; count++)
        {
            Expression tree = RandomTree(random, depth: 5);
            Assert.Equal(Trees.Show(tree), Trees.Show(Trees.Expression(Print(tree, 0))));
        }
    }

    [Fact]
    public void PrintedStatementsParseBackToThemselves()
    {
        var random = new Random(3);
        for (int count = 0; count < 1000; count++)
        {
            string printed = Trees.Show([RandomStatement(random, depth: 4)]);
            Assert.Equal(printed, Trees.Procedure(printed));
        }
    }

    [Fact]
    public void DamagedModelsGiveOnlyMessagesWithPositions()
    {
        var grammar = new Ebnf();
        var random = new Random(4);
        int refused = 0;
        for (int count = 0; count < 3000; count++)
        {
            string model = Damage(Macros + grammar.Write("model", random), random);
            if (Record.Exception(() => Trees.Model(model, ("lib.h", "struct S { int a; };"))) is { } failure)
            {
                Assert.True(failure is ModelException, $"{failure}\n{model}");
                Assert.Matches(@"^\S+:\d+:\d+: error: (.|\n)*\nhelp: ", failure.Message);
                refused++;
            }
        }

        Assert.InRange(refused, 1500, 2999);
    }

    private static string Damage(string text, Random random)
    {
        for (int edits = random.Next(1, 4); edits > 0 && text.Length > 0; edits--)
        {
            int position = random.Next(text.Length);
            text = random.Next(8) switch
            {
                0 => text[..position],
                1 or 2 => text.Remove(position, Math.Min(random.Next(1, 12), text.Length - position)),
                3 => text.Insert(position, Intruders[random.Next(Intruders.Length)]),
                _ => text.Insert(text.IndexOf(' ', position) + 1, Intruders[random.Next(Intruders.Length)] + " "),
            };
        }

        return text;
    }

    private static Statement RandomStatement(Random random, int depth)
    {
        Statement Child() => RandomStatement(random, depth - 1);
        Expression Value() => RandomTree(random, 2);
        return random.Next(depth == 0 ? 4 : 9) switch
        {
            0 => new ExpressionStatement(default, Value()),
            1 => new VariableStatement(default, new TypeName(default, "dvector"), "v", [], [], Value()),
            2 => new DensityStatement(default, Value(), new(default, "normal"), [Value()], null, Value()),
            3 => new ReturnStatement(default, Value()),
            4 => new BlockStatement(default, [Child(), Child()]),
            5 => new IfStatement(default, Value(), Child(), random.Next(2) == 0 ? null : Child()),
            6 => new ForStatement(default, [new ExpressionStatement(default, Value())], Value(), Value(), Child()),
            7 => new WhileStatement(default, Value(), Child(), BodyFirst: random.Next(2) == 0),
            _ => new SwitchStatement(default, Value(), [new CaseLabel(default, Value()), Child()]),
        };
    }

    private static Expression RandomTree(Random random, int depth)
    {
        Expression Child() => RandomTree(random, depth - 1);
        return (depth == 0 ? 0 : random.Next(10)) switch
        {
            0 => new NameExpression(default, "abc"[random.Next(3)].ToString()),
            1 => new UnaryExpression(default, (UnaryOperator)random.Next(Trees.Unary.Length), Child()),
            2 => new AssignmentExpression(default, random.Next(2) == 0 ? null : BinaryOperator.Add, Child(), Child()),
            3 => new ConditionalExpression(default, Child(), Child(), Child()),
            4 => new CallExpression(default, Child(), [Child(), Child()]),
            5 => new CastExpression(default, new TypeName(default, "double"), Child()),
            _ => new BinaryExpression(default, (BinaryOperator)random.Next(Trees.Binary.Length), Child(), Child()),
        };
    }

    /// <summary>Brackets only what binds more loosely than its place needs, by the table of the C++ standard.</summary>
    private static string Print(Expression tree, int needed)
    {
        (string text, int level) = tree switch
        {
            UnaryExpression { Operator: >= UnaryOperator.PostIncrement } step =>
                ($"{Print(step.Operand, 15)} {Trees.Unary[(int)step.Operator]}", 15),
            UnaryExpression unary => ($"{Trees.Unary[(int)unary.Operator]} {Print(unary.Operand, 14)}", 14),
            CastExpression cast => ($"(double) {Print(cast.Operand, 14)}", 14),
            AssignmentExpression set => ($"{Print(set.Target, 4)} {Trees.Sign(set)} {Print(set.Value, 2)}", 2),
            ConditionalExpression choice =>
                ($"{Print(choice.Condition, 4)} ? {Print(choice.WhenTrue, 1)} : {Print(choice.WhenFalse, 2)}", 2),
            CallExpression call =>
                ($"{Print(call.Target, 15)}({Print(call.Arguments[0], 2)}, {Print(call.Arguments[1], 2)})", 15),
            BinaryExpression binary when Trees.Binary[(int)binary.Operator] is var (sign, rank) =>
                ($"{Print(binary.Left, rank)} {sign} {Print(binary.Right, rank + 1)}", rank),
            _ => (Trees.Show(tree), 16),
        };
        return level < needed ? $"({text})" : text;
    }
}
