using System.Globalization;
using System.Text;
using static System.FormattableString;

namespace AdModel.Results.Report;

/// <summary>A plot as inline SVG. Layers are kept until the end, when the ranges of the axes are known.</summary>
internal sealed class Chart(string title, string xLabel, string yLabel, bool isSmall = false)
{
    private const int MostPoints = 3000;

    /// <summary>
    /// After Okabe and Ito (2008), whose colours most readers with a colour deficiency can tell apart.
    /// </summary>
    private static readonly string[] Palette =
        ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#7a5195", "#7f7f7f"];

    private readonly List<Func<string>> _layers = [];
    private readonly List<(string Name, string Colour)> _legend = [];

    public Axis X { get; } = new(xLabel);

    public Axis Y { get; } = new(yLabel);

    public bool IsEmpty => X.IsEmpty || Y.IsEmpty;

    private (double Width, double Height) Size => isSmall ? (220, 130) : (460, 290);

    private (double Left, double Top, double Right, double Bottom) Area =>
        (isSmall ? 36 : 62, 8, Size.Width - 10, Size.Height - (isSmall ? 20 : 40));

    public static string Colour(int series) => series < 0 ? "#222" : Palette[series % Palette.Length];

    /// <param name="series">Picks the colour; negative for black.</param>
    public Chart Line(IEnumerable<(double X, double Y)> points, int series = 0, string name = "", double width = 1.8)
    {
        (double X, double Y)[] kept = Take(points, series, name);
        return Add(() => Stroke("M" + Path(kept), series, width, "stroke-linejoin=\"round\""), kept);
    }

    public Chart Points(IEnumerable<(double X, double Y)> points, int series = -1, string name = "")
    {
        (double X, double Y)[] kept = Take(points, series, name);
        const string Round = "stroke-linecap=\"round\" opacity=\"0.8\"";
        double size = kept.Length > 300 || isSmall ? 3 : 5.5;
        return Add(() => Stroke(string.Concat(kept.Select(point => $"M{At(point)}h0")), series, size, Round), kept);
    }

    public Chart Band(IEnumerable<(double X, double Low, double High)> ranges, int series = 0)
    {
        (double X, double Low, double High)[] finite =
            [.. ranges.Where(range => double.IsFinite(range.High - range.Low))];
        (double, double)[] outline =
        [
            .. Take(finite.Select(range => (range.X, range.High))),
            .. Take(finite.Select(range => (range.X, range.Low))).Reverse(),
        ];
        return Add(() => $"<path d=\"M{Path(outline)}Z\" fill=\"{Colour(series)}\" opacity=\"0.18\"/>", outline);
    }

    /// <summary>Lines from zero up or down to each point.</summary>
    public Chart Stems(IEnumerable<(double X, double Y)> points) => Stems(points, 0, () => 1.2, "");

    /// <param name="width">In the units of the x axis.</param>
    public Chart Bars(IEnumerable<(double X, double Y)> tops, double width, int series = 7)
    {
        (double X, double Y)[] kept = [.. tops];
        X.Include(kept.SelectMany(top => new[] { top.X - (width / 2), top.X + (width / 2) }).Where(_ => width != 1));
        (X.Margin, Y.FromZero) = (Math.Max(X.Margin, 0.6 / Math.Max(1, kept.Length - 1)), true);
        return Stems(kept, series, () => 0.9 * width * (Area.Right - Area.Left) / X.Extent, "opacity=\"0.4\"");
    }

    /// <summary>Circles whose area shows a size: blue above zero, and orange below.</summary>
    /// <param name="full">The size of a circle that fills its cell.</param>
    public Chart Bubbles(IReadOnlyList<(double X, double Y, double Size)> bubbles, double full)
    {
        (double X, double Y, double Size)[] kept =
            [.. bubbles.Where(bubble => double.IsFinite(bubble.Size)).Take(4 * MostPoints)];
        Take(kept.Select(bubble => (bubble.X, bubble.Y)));
        Y.Margin = Math.Max(Y.Margin, 0.6 / Math.Max(1, Y.Extent));
        return Add(() =>
        {
            double radius = Math.Clamp(
                0.6 * Math.Min((Area.Right - Area.Left) / X.Extent, (Area.Bottom - Area.Top) / Y.Extent), 1.2, 11);
            return string.Concat(
                from bubble in kept
                let size = radius * Math.Sqrt(Math.Min(2, Math.Abs(bubble.Size) / full))
                let circle =
                    Invariant($"<circle cx=\"{Across(bubble.X):0.#}\" cy=\"{Up(bubble.Y):0.#}\" r=\"{size:0.#}\"/>")
                group circle by bubble.Size < 0 ? 1 : 0 into side
                select $"<g fill=\"{Colour(side.Key)}\" opacity=\"0.7\">{string.Concat(side)}</g>");
        }, kept);
    }

    /// <summary>A dashed line across the plot, with its name beside it.</summary>
    public Chart Reference(double value, bool isVertical = false, string name = "")
    {
        (isVertical ? X : Y).Include([value]);
        return Add(() =>
        {
            (double x, double y) = isVertical ? (Across(value), Area.Top) : (Area.Left, Up(value));
            string stroke = isVertical ? Invariant($"V{Area.Bottom}") : Invariant($"H{Area.Right}");
            bool isLate = !isVertical || X.Share(value) > 0.75;
            return Invariant($"<path d=\"M{x:0.#} {y:0.#}{stroke}\" class=\"reference\"/>")
                + Word((isVertical ? x : Area.Right) + (isLate ? -4 : 4), isVertical ? Area.Bottom - 6
                    : y + (Y.Share(value) > 0.93 ? 13 : -4), name, isLate ? "end" : "start");
        }, double.IsFinite(value) ? [value] : Array.Empty<double>());
    }

    /// <summary>Text beside a point.</summary>
    public Chart Mark(double x, double y, string text) => Add(
        () => Word(Across(x) + (X.Share(x) > 0.85 ? -5 : 5), Up(y) + (Y.Share(y) > 0.93 ? 13 : -5), text,
            X.Share(x) > 0.85 ? "end" : "start"),
        double.IsFinite(x + y) ? [x] : Array.Empty<double>());

    public string Render()
    {
        var svg = new StringBuilder($"<figure><figcaption>{Html.Escape(title)}</figcaption>");
        svg.Append(CultureInfo.InvariantCulture,
            $"<svg viewBox=\"0 0 {Size.Width} {Size.Height}\" role=\"img\" aria-label=\"{Html.Escape(title)}\">");
        foreach ((double value, string text) in Y.Ticks(isSmall ? 3 : 5))
        {
            svg.Append(
                CultureInfo.InvariantCulture, $"<path d=\"M{Area.Left} {Up(value):0.#}H{Area.Right}\" class=\"grid\"/>")
                .Append(Word(Area.Left - 5, Up(value) + 4, text, "end"));
        }

        foreach ((double value, string text) in X.Ticks(isSmall ? 3 : 6))
        {
            svg.Append(
                CultureInfo.InvariantCulture, $"<path d=\"M{Across(value):0.#} {Area.Bottom}v4\" class=\"axis\"/>")
                .Append(Word(Across(value), Area.Bottom + 16, text, "middle"));
        }

        svg.Append(CultureInfo.InvariantCulture,
            $"<path d=\"M{Area.Left} {Area.Top}V{Area.Bottom}H{Area.Right}\" class=\"axis\"/>");
        svg.Append(isSmall ? "" : Word((Area.Left + Area.Right) / 2, Size.Height - 5, X.Label, "middle")
            + $"<g transform=\"rotate(-90)\">{Word(-(Area.Top + Area.Bottom) / 2, 12, Y.Label, "middle")}</g>");
        svg.AppendJoin("", _layers.Select(layer => layer())).Append("</svg>")
            .Append(_legend.Count > 0 ? "<div class=\"legend\">" : "");
        svg.AppendJoin("", _legend.Select(
            entry => $"<span><i style=\"background:{entry.Colour}\"></i>{Html.Escape(entry.Name)}</span>"));
        return svg.Append(_legend.Count > 0 ? "</div>" : "").Append("</figure>").ToString();
    }

    private static string Word(double x, double y, string text, string anchor) => text.Length == 0 ? ""
        : Invariant($"<text x=\"{x:0.#}\" y=\"{y:0.#}\" text-anchor=\"{anchor}\">{Html.Escape(text)}</text>");

    private static string Stroke(string path, int series, double width, string more) =>
        Invariant(
            $"<path d=\"{path}\" fill=\"none\" stroke=\"{Colour(series)}\" stroke-width=\"{width:0.#}\" {more}/>");

    private Chart Stems(IEnumerable<(double X, double Y)> points, int series, Func<double> width, string more)
    {
        (double X, double Y)[] tops = Take(points);
        Y.Include([0]);
        return Add(() =>
            Stroke(string.Concat(tops.Select(top => "M" + Path([(top.X, 0), top]))), series, width(), more), tops);
    }

    private Chart Add<T>(Func<string> layer, T[] drawn)
    {
        _layers.AddRange(drawn.Length > 0 ? [layer] : []);
        return this;
    }

    /// <summary>
    /// The finite points, evenly thinned if they are very many. The axes are widened to hold them all.
    /// </summary>
    private (double X, double Y)[] Take(IEnumerable<(double X, double Y)> points, int series = 0, string name = "")
    {
        (double X, double Y)[] finite =
            [.. points.Where(point => double.IsFinite(point.X) && double.IsFinite(point.Y))];
        X.Include(finite.Select(point => point.X));
        Y.Include(finite.Select(point => point.Y));
        _legend.AddRange(name.Length > 0 ? [(name, Colour(series))] : []);
        return [.. finite.Where((_, at) => at % (1 + (finite.Length / MostPoints)) == 0)];
    }

    private double Across(double x) => double.Lerp(Area.Left, Area.Right, X.Share(x));

    private double Up(double y) => double.Lerp(Area.Bottom, Area.Top, Y.Share(y));

    private string At((double X, double Y) point) => Invariant($"{Across(point.X):0.#} {Up(point.Y):0.#}");

    private string Path((double X, double Y)[] points) => string.Join(' ', points.Select(At));
}
