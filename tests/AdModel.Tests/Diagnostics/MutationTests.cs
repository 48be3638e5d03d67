using System.Text.RegularExpressions;
using AdModel.Tests.Cli;

namespace AdModel.Tests.Diagnostics;

/// <summary>Valid models and data, damaged at random, end in a result or in a message of our own.</summary>
public partial class MutationTests
{
    private const string Template = """
        GLOBALS_SECTION
          #define SHOW(x) report << #x << " " << x << endl
          double twice(const double& x) { return 2 * x; }
        DATA_SECTION
          init_int n
          init_ivector size(1, n)
          init_matrix y(1, n, 1, size)
          init_table t("t.csv")
          matrix wide = t.columns("age_").by("year")
          !! ad_comm::change_datafile_name("model.dat");
          init_number again
        INITIALIZATION_SECTION
          s 0.5
        PARAMETER_SECTION
          init_bounded_number s(0.01, 9, 2)
          init_bounded_dev_vector d(1, n, -5, 5)
          init_vector p(1, 2) = 1
          random_effects_vector u(1, n)
          sdreport_vector shares(1, 2)
          objective_function_value f
        PROCEDURE_SECTION
          for (int i = 1; i <= n; i++)
          {
            y(i) ~ normal(d(i) + u(i), s) label("y") weight(again / 2);
            switch (i) { case 1: f += square(max(p) - 1); break; default: f += norm2(p - twice(0.4)); }
          }
          u ~ ar1(0, 0.5, 1);
          shares = mfexp(p) / sum(exp(p));
          wide ~ multinomial(shares);
          if (s > 1) f += find_root(g, 0, 20, s) * det(outer_prod(p, p) + identity_matrix(1, 2));
          t.where("sex", "f").age_1 ~ poisson(exp(p(1)));
        FUNCTION number g(number x, number y)
          return x * x - y;
        REPORT_SECTION
          SHOW(y(1)(1, 2)); adstring name = "a" + str(n); report << setw(8) << name << sort(d) << endl;
        """;

    private static readonly string[] Strays =
        ["0", "-1", "1e308", "2147483647", "NA", "\"", "(", ")", "{", "}", ";", ",", "\n", "#", "&", "\0", "é", "1.5"];

    [Theory]
    [InlineData("model.tpl", 600)]
    [InlineData("model.dat", 100)]
    [InlineData("t.csv", 150)]
    public void DamageNeverGivesAFaultOrAHang(string name, int count)
    {
        using var folder = new ScratchFolder();
        folder.Write("model.tpl", Template);
        folder.Write("model.dat", "# groups\n2\n2 3\n1.5 2\n0.1 -0.4 1.2\n");
        folder.Write("t.csv", "year,sex,age_1,age_2\n2001,f,3,4\n2002,\"m\",1,0\n2003,f,5,2\n");
        folder.Run("fit", folder["model.tpl"]).Expect(0);
        string valid = folder.Read(name);

        for (int seed = 0; seed < count; seed++)
        {
            folder.Write(name, Mutate(valid, new Random(seed)));

            // An endless loop is stopped by a limit that takes seconds to reach; only a true hang needs this one.
            using var patience = new CancellationTokenSource(TimeSpan.FromMinutes(1));
            Command run = Command.Run(["fit", folder["model.tpl"], "--quiet", "--out", folder["out"]], patience.Token);

            Assert.True(run.Status <= 2
                && !Fault().IsMatch(run.Errors), $"seed {seed}: {run.Errors}\n{folder.Read(name)}");
        }
    }

    private static string Mutate(string text, Random random)
    {
        string[] pieces = [.. Piece().Matches(text).Select(match => match.Value)];
        (int at, string other) = (random.Next(pieces.Length), pieces[random.Next(pieces.Length)]);
        string[] alike =
            Array.FindAll(pieces, piece => char.GetUnicodeCategory(piece[0]) == char.GetUnicodeCategory(pieces[at][0]));
        pieces[at] = random.Next(6) switch
        {
            0 => "",
            1 => other + pieces[at],
            2 => Strays[random.Next(Strays.Length)],
            _ => alike[random.Next(alike.Length)],
        };
        return string.Concat(pieces);
    }

    [GeneratedRegex(@"\w+\s*|\W\s*")]
    private static partial Regex Piece();

    [GeneratedRegex("itself has failed|not enough memory|Exception")]
    private static partial Regex Fault();
}
