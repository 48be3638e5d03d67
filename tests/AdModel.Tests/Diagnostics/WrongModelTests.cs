using AdModel.Diagnostics;

namespace AdModel.Tests.Diagnostics;

/// <summary>
/// Small wrong models and data files. The sign ‸ stands where the message must point, and is taken out before the run.
/// </summary>
public class WrongModelTests
{
    private const string Variables = "init_number a = 1\n init_bounded_number b(0, 2)\n vector w(1, 3)";
    private const string Data = "vector y = {1, 0, 3}\n matrix m(1, 2, 1, 2)\n int zero";
    private const string Table = "init_table t(\"t.csv\")";

    [Theory]
    [InlineData("f = ‸alpha;", "'alpha' is not declared")]
    [InlineData("f = ‸sqaure(a);", "there is no function or array named 'sqaure'")]
    [InlineData("f = w.‸indexmx();", "the method or field 'indexmx' is not supported")]
    [InlineData("‸dvectr v(1, 2);", "the type 'dvectr' is not supported")]
    [InlineData("y ~ ‸norml(a, 1);", "there is no distribution named 'norml'")]
    [InlineData("y ~ ‸normal(a);", "'normal' has the wrong number of parameters")]
    [InlineData("f = ‸pow(a);", "'pow' cannot take 1 argument")]
    [InlineData("‸column(m, 1) = 0;", "'column' gives a copy, so this assignment would be lost")]
    [InlineData("‸break;", "there is no loop here to leave or continue")]
    [InlineData("‸system(\"ls\");", "'system' is not supported")]
    [InlineData(
        "for (int i = 1; i <= 4; i++) f += ‸y(i);", "index 4 is outside 'y', whose range here is 1..3 (at i = 4)")]
    [InlineData("f = ‸m(1, 0);", "index 0 is outside 'm', whose range here is 1..2")]
    [InlineData("f = ‸a(1 + b);", "'a' has 0 dimensions, and cannot take 1 index")]
    [InlineData("w = ‸y(1, 2) + m(2)(2, 2);", "the index ranges differ: 1..2 against 2..2")]
    [InlineData("w = ‸y / w;", "'/' cannot join a vector (1..3) and a vector (1..3)")]
    [InlineData("if (‸y > 0) f = a;", "a condition must be a number, but this is a vector (1..3)")]
    [InlineData("f = ‸1 / zero;", "an integer is divided by zero")]
    [InlineData("f = sum(‸trans(y));", "argument 1 of 'trans' must be a matrix, but is a vector (1..3)")]
    [InlineData("f = sum(‸inv(m));", "'inv' was given a singular matrix")]
    [InlineData("f = sum(‸choleski_decomp(m));", "the matrix is not positive definite, as row 1 shows")]
    [InlineData("‸y ~ lognormal(a, 1);", "the subject of lognormal must be above zero, but is 0")]
    [InlineData("‸y ~ normal(a, -1);", "the sd of normal must be above zero, but is -1")]
    [InlineData("‸y ~ binomial(2, b / 2);", "the subject of binomial must be from 0 to 2, but is 3")]
    [InlineData("‸y ~ multinomial(5, y + a);", "the subject of multinomial must sum to 5, but sums to 4")]
    [InlineData("‸y ~ normal(a, 1) weight(-2);", "a weight cannot be -2")]
    [InlineData("f = a + ‸random_normal(0, 1);", "a random number cannot be drawn while the objective is computed")]
    [InlineData("‸exit(3);", "the model stopped itself with exit(3)")]
    [InlineData("‸dvector big(1, 2000000000);", "an array of 2000000000 elements is over the limit of 50000000")]
    [InlineData("f = ‸log(a - 2);",
        "the objective is not finite at the start values, because of log(-1), which comes from a = 1")]
    [InlineData("f = ‸sqrt(a - 1) + b;", "the derivative with respect to a is not finite at the start values")]
    [InlineData("f = ‸find_root(g, 2, 3);\nFUNCTION number g(number x)\n return x - a;", "it is 1 at 2 and 2 at 3")]
    [InlineData("f = g(a);\nFUNCTION number g(number x)\n return ‸g(x);", "calls of 'g' are nested too deeply")]
    [InlineData("f = ‸g(y);\nFUNCTION number g(number x)\n return x;", "'g' cannot take a vector (1..3)")]
    public void WrongStatements(string procedure, string message) => Expect(message, procedure, Variables, Data);

    [Theory]
    [InlineData("init_vectr ‸v(1, 2)", "", "'init_vectr' is not a supported declaration in PARAMETER_SECTION")]
    [InlineData("", "sdreport_number ‸s", "'sdreport_number' is not a supported declaration in DATA_SECTION")]
    [InlineData("init_bounded_number ‸a(1)", "", "this is not the form of a declaration of kind 'init_bounded_number'")]
    [InlineData("number a\n init_number ‸a", "", "'a' is already declared, at ")]
    [InlineData("init_bounded_number ‸a(2, 1)", "", "the bounds of a are [2, 1]")]
    [InlineData("init_bounded_number ‸a(0, 1) = 3", "", "a = 3 is outside its bounds [0, 1]")]
    [InlineData("init_number a", "vector ‸v(1, 3) = {1, 2}", "the list has 2 items, but the array has 3")]
    [InlineData("init_number a", "init_table ‸t(\"absent.csv\")", "there is no file 'absent.csv'")]
    [InlineData("init_number a\n init_vector ‸idle(1, 3)", "", "the objective does not depend on idle[1..3]")]
    [InlineData("init_number a", "number ‸spare = 2", "the model never uses spare")]
    public void WrongDeclarations(string parameters, string data, string message) =>
        Expect(message, "f = square(a);", parameters, data);

    [Theory]
    [InlineData("3\n1 2\n3 ‸x\n5 6", "'x' is not a number, so this value of 'm' is missing")]
    [InlineData("3\n1 2\n3 ‸NA\n5 6", "a missing value reaches the objective")]
    [InlineData("‸three\n1 2\n3 4\n5 6", "a missing value reaches a dimension")]
    [InlineData("3\n1 2\n3 4\n‸5", "the file ends before 'm' is filled")]
    [InlineData("3\n1 2\n3 4\n5 6\n‸7 8", "2 values from line 5 on were never read")]
    [InlineData("‸3.5\n1 2\n3 4\n5 6", "'3.5' is read as 3 for 'n'")]
    [InlineData("3\n1 2\n3 ‸4,5\n5 6", "'4,5' is read as 4 for 'm'")]
    [InlineData("‸99999999999\n1 2", "'99999999999' is too large for 'n'")]
    [InlineData("6\n1 2\n1 2\n1 2\n1 2\n3 ‸4 9\n5", "row 5 of 'm' ends here, in mid-line")]
    public void WrongDataFiles(string contents, string message) => Expect(
        message, "f = square(a - sum(m));", "init_number a", "init_int n\n init_matrix m(1, n, 1, 2)",
        ("model.dat", contents));

    [Theory]
    [InlineData("k,x\n1,2\n2,‸12 kg\n", "'12 kg' in row 2, column 'x'")]
    [InlineData("k,x\n1,2\n2,\"‸1,234\"\n", "may hold a decimal mark or a thousands mark")]
    [InlineData("k,x\n1,2\n2,3,‸5\n3,1\n", "this row has 3 cells, but the header has 2")]
    [InlineData("k,x\n1,2\n2,‸\"3\n", "this quoted cell does not end with a quote")]
    [InlineData("k,x,‸x\n1,2,3\n", "two columns are named 'x'")]
    [InlineData("k,x\n1,2\n2,‸NA\n", "a missing value reaches the objective")]
    [InlineData("k,x\n1,2\n‸1,3\n", "is also on line 2")]
    [InlineData("k,x\n1,2\n‸1.5,3\n", "the key 'k' must be a whole number in every row")]
    [InlineData("k,x\n2001,2\n‸20022003,3\n2004,1\n", "the key 'k' runs from 2001 to 20022003")]
    public void WrongTables(string contents, string message) =>
        Expect(message, "f = square(a - sum(t.x.by(\"k\")));", "init_number a", Table, ("t.csv", contents));

    [Theory]
    [InlineData("f = sum(t.‸lenght);", "t.csv has no column 'lenght'")]
    [InlineData("f = t.‸where(\"sex\", \"femal\").rows();", "has 'femal' in column 'sex'")]
    [InlineData("f = sum(t.‸columns(\"age_\"));", "no unbroken run of columns named 'age_' and a number")]
    public void WrongUsesOfTables(string procedure, string message) =>
        Expect(message, procedure, "", Table, ("t.csv", "sex,length\nfemale,3\n"));

    [Fact]
    public void ANaNIsTracedToItsLoopAndItsCell()
    {
        SmallModel model = SmallModel.Of(
            "for (int row = 1; row <= 3; row++)\n f += square(log(t.x(row)) - a);", "init_number a", Table);

        string message =
            Assert.Throws<ModelException>(() => model.With("t.csv", "x\n4\n0\n2\n").Fit()).Diagnostics[0].Message;

        Assert.Matches(@"because of log\(0\), which comes from 0 in 'x' at \S*t\.csv:3:1 \(at row = 2\)", message);
    }

    private static void Expect(
        string message, string procedure, string parameters, string data, params (string Name, string Text)[] files)
    {
        using var folder = new ScratchFolder();
        SmallModel.Of(procedure, parameters, data).SaveIn(folder);
        Array.ForEach(files, file => folder.Write(file.Name, file.Text));
        (string name, string text) = folder.Contents().Single(file => file.Value.Contains('‸'));
        string[] before = text[..text.IndexOf('‸')].Split('\n');
        folder.Write(name, text.Replace("‸", "", StringComparison.Ordinal));

        string errors = Cli.Command.Run("check", folder["model.tpl"], "--quiet").Errors;

        Assert.True(
            errors.Split('\n').Any(line =>
                line.Contains($"{name}:{before.Length}:{before[^1].Length + 1}: ", StringComparison.Ordinal)
                && line.Contains(message, StringComparison.Ordinal)),
            $"expected at {before.Length}:{before[^1].Length + 1}, but got\n{errors}");
        Assert.Contains("\nhelp: ", errors, StringComparison.Ordinal);
    }
}
