using System.Globalization;

namespace AdModel.Results.Report;

/// <summary>
/// One axis of a chart: the range of what is drawn along it, and ticks at round numbers (Heckbert 1990).
/// </summary>
internal sealed class Axis(string label)
{
    private double _least = double.PositiveInfinity;
    private double _most = double.NegativeInfinity;
    private bool _isWhole = true;

    public string Label { get; set; } = label;

    /// <summary>The room left at each end, as a share of the range.</summary>
    public double Margin { get; set; } = 0.04;

    /// <summary>Whether values that are all positive are shown from zero.</summary>
    public bool FromZero { get; set; }

    public bool IsEmpty => _least > _most;

    public double Extent => High - Low;

    private double Padding => _most > _least ? Margin * (_most - (IsGrounded ? 0 : _least))
        : Math.Max(Math.Abs(_most) / 10, _most == 0 ? 1 : 0);

    private bool IsGrounded => FromZero && _least >= 0;

    private double Low => IsGrounded ? 0 : _least - Padding;

    private double High => _most + Padding;

    public void Include(IEnumerable<double> values)
    {
        foreach (double value in values.Where(value => Math.Abs(value) < 1e300))
        {
            (_least, _most, _isWhole) =
                (Math.Min(_least, value), Math.Max(_most, value), _isWhole && double.IsInteger(value));
        }
    }

    /// <summary>From 0 at its start to 1 at its end.</summary>
    public double Share(double value) => Math.Clamp((value - Low) / Extent, 0, 1);

    public (double Value, string Text)[] Ticks(int wanted)
    {
        double power = Math.Pow(10, Math.Floor(Math.Log10(Extent / wanted)));
        double step = Math.Max(_isWhole && Extent > 1 ? 1 : 0,
            power * (Extent / wanted / power) switch { < 1.5 => 1, < 3.2 => 2, < 7 => 5, _ => 10 });
        double size = Math.Max(Math.Abs(Low), Math.Abs(High));
        (double unit, string suffix) = size switch
        {
            >= 1e12 => (1, ""),
            >= 2e9 => (1e9, "G"),
            >= 2e6 =>
            (1e6, "M"),
            >= 2e4 => (1e3, "k"),
            _ => (1, "")
        };
        return
        [
            .. from number in Enumerable.Range(0, 3 * wanted)
               let value = (Math.Ceiling(Low / step) + number) * step
               where value <= High
               select (value, Math.Abs(value) < step / 2 ? "0"
                   : (value / unit).ToString("G7", CultureInfo.InvariantCulture) + suffix),
        ];
    }
}
