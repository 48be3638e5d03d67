using System.Globalization;

namespace AdModel.Tests.Admb;

/// <summary>Each .rep in the folder of templates was written by ADMB 13.2, built with <c>admb -f</c>.</summary>
public class AgreementTests
{
    private static readonly string Templates = Checkout.PathOf("tests/AdModel.Tests/Admb/templates");

    public static TheoryData<string> Names =>
        [.. Directory.GetFiles(Templates, "*.tpl").Select(path => Path.GetFileNameWithoutExtension(path))];

    [Theory]
    [MemberData(nameof(Names))]
    public void TheReportIsAdmbs(string name)
    {
        using var folder = new ScratchFolder();
        folder.Run("fit", Path.Combine(Templates, name + ".tpl"), "--no-report").Expect(0);
        string[] ours = File.ReadAllLines(folder[$"out/{name}.rep"]);
        string[] theirs = File.ReadAllLines(Path.Combine(Templates, name + ".rep"));

        Assert.Equal(theirs.Length, ours.Length);
        Assert.All(theirs.Zip(ours), pair => Assert.Equal(pair.First.Split(' '), pair.Second.Split(' '), Agree));
    }

    [Fact]
    public void TheItemsOfAGroupKeepTheirNumbersInTheErrorTable()
    {
        using var folder = new ScratchFolder();
        SmallModel model = SmallModel.Of("f = square(a(1)) + square(a(2));", "init_number_vector a(1, 2, 1)");
        folder.Run("fit", model.SaveIn(folder)).Expect(0);

        Assert.Equal(["a[1]", "a[2]"], File.ReadLines(folder["out/model.std"]).Skip(1)
            .Select(line => line.Split(' ', StringSplitOptions.RemoveEmptyEntries)[1]));
    }

    /// <summary>Short numbers must be spelt alike. Long ones may differ by the error of ADMB's log gamma.</summary>
    private static bool Agree(string theirs, string ours) => theirs == ours
        || (theirs.Length > 12
            && double.TryParse(theirs, CultureInfo.InvariantCulture, out double expected)
            && double.TryParse(ours, CultureInfo.InvariantCulture, out double actual)
            && Math.Abs(actual - expected) <= 1e-9 * Math.Abs(expected));
}
