using System.Globalization;
using System.Text;
using AdModel.Results;

namespace AdModel.Tests.Results;

public class RoundTripTextTests
{
    [Fact]
    public void EveryNumberReadsBackAsItself()
    {
        var random = new Random(1);
        IEnumerable<double> edges =
            Enumerable.Range(-700, 800).SelectMany(power => new[] { Math.ScaleB(1, power), Math.Pow(10, power / 3) })
            .SelectMany(edge => new[] { edge, Math.BitDecrement(edge), -Math.BitIncrement(edge) });
        IEnumerable<double> others = Enumerable.Range(0, 300_000)
            .Select(_ => (random.NextDouble() - 0.5) * Math.Pow(10, random.Next(-190, 20)));

        Assert.Empty(edges.Concat(others)
            .Where(value => double.Parse(Text(value), CultureInfo.InvariantCulture) != value).Take(5));
    }

    [Fact]
    public void ShortNumbersLookAsTheFrameworkWritesThem() => Assert.All(
        from digits in new[] { "0", "1", "-25", "3.14159", "9.99999999999999" }
        from power in Enumerable.Range(-110, 130)
        select double.Parse($"{digits}e{power}", CultureInfo.InvariantCulture),
        value => Assert.Equal(value.ToString(CultureInfo.InvariantCulture), Text(value)));

    private static string Text(double value)
    {
        byte[] text = new byte[RoundTripText.Longest];
        return Encoding.UTF8.GetString(text, 0, RoundTripText.Write(value, text));
    }
}
