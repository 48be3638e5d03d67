using AdModel.Data;
using AdModel.Diagnostics;

namespace AdModel.Tests.Data;

public class TableTests
{
    [Theory]
    [InlineData("age,fork_length\n1,20.5\n2,31.25\n")]
    [InlineData("Age , Fork Length\n 1 , 20.5\n 2 , 3.125D1")]
    [InlineData("\"age\",\"fork.length\"\n\"1\",\"20.5\"\n\"2\",\"31.25\"\n")]
    [InlineData("age;fork_length\n1;20,5\n2;31,25\n")]
    [InlineData("age;fork_length\n1;20.5\n2;31.250\n")]
    [InlineData("age,fork_length\n1,\"20,5\"\n2,\"31,250\"\n")]
    [InlineData("age\tfork_length\n1\t20,5\n2\t31,25\n")]
    [InlineData("age  fork_length\n  1  20.5\n  2  31.25\n")]
    [InlineData("sep=|\nage|fork_length\n1|20.5\n2|31.25\n")]
    [InlineData("Aged fish\n\nage,fork_length\n1,20.5\n,\n\n2,31.25\n,\n")]
    [InlineData("Aged fish,,\n,,\nage,fork_length,\n1,20.5,\n2,31.25,\n")]
    [InlineData("Aged fish, 2015\nage;fork_length\n1;20,5\n2;31,25\n")]
    [InlineData("Aged fish,2015\nsex,age,fork_length\nF,1,20.5\nM,2,31.25\n")]
    [InlineData("Aged fish\nsex,age,fork_length\nF,1,20.5\nM,2,31.25\n")]
    [InlineData("# from the survey\nage,fork_length\n1,20.5\n# a late fish\n2,31.25\n")]
    [InlineData("\"\",\"age\",\"fork_length\"\n\"1\",1,20.5\n\"2\",2,31.25\n")]
    [InlineData("\"age\",\"fork_length\"\n\"7\",1,20.5\n\"9\",2,31.25\n")]
    [InlineData("\"age\" \"fork_length\"\n\"a\" 1 20.5\n\"b\" 2 31.25\n")]
    [InlineData("age,fork_length\n1,20.5,\n2,31.25,\n")]
    public void EveryWayOfSavingGivesTheSameColumns(string text)
    {
        Table table = Read(text);

        Assert.Equal([1, 2], Column(table, table.FindColumn("age")));
        Assert.Equal([20.5, 31.25], Column(table, table.FindColumn("fork_length")));
    }

    [Theory]
    [InlineData("a,b\n1,2\n3\n4,5\n", "row-width", "3:1")]
    [InlineData("a,b\n1,2\n3,4,5\n6,7\n", "row-width", "3:5")]
    [InlineData("a,b\n1,2,5\n3,4,5\n", "row-width", "2:5")]
    [InlineData("a,b\n1,2,5\n2,4,5\n3,6,5\n", "row-width", "2:5")]
    [InlineData("a\n1,5\n2,5\n", "row-width", "2:3")]
    [InlineData("a,b,c\n1,2\n3,4\n5,6\n", "row-width", "2:3")]
    [InlineData("a,b,a\n1,2,3\n", "duplicate-column", "1:5")]
    [InlineData("a,b\n1,\"2\n3,4\n", "unclosed-quote", "2:3")]
    [InlineData("a;b\n1;1,234\n", "ambiguous-number", "2:3")]
    [InlineData("a,b\n0.5,\"1,234\"\n", "ambiguous-number", "2:6")]
    [InlineData("a;b\n0,5;1.234\n", "ambiguous-number", "2:5")]
    [InlineData("a;b\n1;1.234\n", "ambiguous-number", "2:3")]
    [InlineData("a,b\n1,12 kg\n", "not-a-number", "2:3")]
    [InlineData("a,b\n1,1e999\n", "not-a-number", "2:3")]
    [InlineData("a\n1\n\n3\n", "ambiguous-blank-line", "3:1")]
    [InlineData("1,2,3\n4,,6\n", "empty-cell", "2:2")]
    [InlineData("\n# nothing\n", "empty-table", "0:0")]
    [InlineData("PK\u0003\u0004\0\0", "table-not-text", "0:0")]
    public void RefusesWhatIsWrongOrAmbiguous(string text, string code, string position)
    {
        var failure = Assert.Throws<ModelException>(() =>
        {
            Table table = Read(text);
            return Column(table, table.ColumnNames.Count - 1);
        });

        Diagnostic error = Assert.Single(failure.Diagnostics);
        Assert.Equal((code, position), (error.Code, $"{error.Span.Line}:{error.Span.Column}"));
    }

    [Fact]
    public void KeepsTextMissingCellsAndPositions()
    {
        Table table = Read("site,age\n\"Bay, \"\"north\"\"\nend\",NA\nReef,\nReef,4\n");

        Assert.Equal("Bay, \"north\"\nend", table.Text(0, 0));
        Assert.Equal((true, false), (table.IsText(0), table.IsText(1)));
        Assert.Equal([double.NaN, double.NaN, 4], Column(table, 1));
        Assert.Equal("row 2, column 'age' of fish.csv", table.Number(1, 1).Problem);
        Assert.Equal("fish.csv:5:6", table.Span(2, 1).ToString());
    }

    [Theory]
    [InlineData("year,1,2\n1981,5,6\n")]
    [InlineData("Catch at age\nyear,1,2\n1981,5,6\n")]
    [InlineData(",1,2\n1981,5,6\n")]
    public void AWideTableMayHaveNumbersForHeaders(string text)
    {
        Table table = Read(text);

        Assert.Equal([6], Column(table, table.FindColumn("2")));
    }

    [Fact]
    public void ALooseNameMustBeUnique()
    {
        Table table = Read("F,f,a b,a.b\n1,2,3,4\n");

        Assert.Equal((1, -1, -1), (table.FindColumn("f"), table.FindColumn("a_b"), table.FindColumn("z")));
    }

    [Theory]
    [InlineData("# year catch\n1 2.125\n3, 4 # late\n")]
    [InlineData("1,2.125\n\n3,4\n")]
    public void AllNumbersMeansNoHeader(string text)
    {
        Table table = Read(text);

        Assert.False(table.HasHeader);
        Assert.Equal([2.125, 4], Column(table, 1));
    }

    [Fact]
    public void MutatedTablesAreReadOrRefusedButNeverCrash()
    {
        const string Valid = "Title\n\"a\",b,c\n1,2.5,\"x\"\n3,NA,y\n";
        const string Pieces = "\",;\t\n #1.a";
        var random = new Random(3);
        for (int trial = 0; trial < 20_000; trial++)
        {
            string text = Valid[random.Next(20)..];
            for (int edit = random.Next(6); edit > 0 && text.Length > 0; edit--)
            {
                int at = random.Next(text.Length);
                text = edit % 2 == 0 ? text.Remove(at, 1) : text.Insert(at, $"{Pieces[random.Next(Pieces.Length)]}");
            }

            Exception? failure = Record.Exception(() => Column(Read(text), 0));
            Assert.True(failure is null or ModelException { Message.Length: > 0 }, $"{text}\n{failure}");
        }
    }

    private static Table Read(string text) => Table.Read(new SourceText("fish.csv", text));

    private static double[] Column(Table table, int column) =>
        [.. Enumerable.Range(0, table.RowCount).Select(row => table.Number(row, column).Value)];
}
