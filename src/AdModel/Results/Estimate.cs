using System.Globalization;

namespace AdModel;

/// <summary>One estimated scalar: an element of a parameter or of a derived quantity.</summary>
public sealed class Estimate
{
    internal Estimate(string name, IReadOnlyList<int> index, double value)
    {
        Name = name;
        Index = index;
        Value = value;
        AdmbName = name;
    }

    /// <summary>The declared name, without subscripts.</summary>
    public string Name { get; }

    /// <summary>The subscripts, in the declared ranges. Empty for a number.</summary>
    public IReadOnlyList<int> Index { get; }

    /// <summary>The estimate.</summary>
    public double Value { get; }

    /// <summary>Null where there is none: on a bound, or without a usable Hessian.</summary>
    public double? StandardError
    {
        get;
        internal init => field = value is double error && double.IsFinite(error) ? error : null;
    }

    /// <summary>Whether the parameter ended on a bound. It is then held fixed for the errors of the others.</summary>
    public bool AtBound { get; internal init; }

    /// <summary>Whether the parameter is a random effect.</summary>
    public bool IsRandom { get; internal init; }

    /// <summary>ADMB names each item of a group such as a number_vector, as in <c>theta[2]</c>.</summary>
    internal string AdmbName { get; init; }

    internal double Lower { get; init; } = double.NegativeInfinity;

    internal double Upper { get; init; } = double.PositiveInfinity;

    /// <summary>The objective's slope along this parameter. On a bound it need not vanish.</summary>
    internal double Gradient { get; init; }

    /// <summary>The value given to set_scalefactor, which only changes the scale in ADMB's binary files.</summary>
    internal double ScaleFactor { get; init; } = 1;

    /// <summary>The name with its subscripts, as in <c>ssb[1981]</c>.</summary>
    internal string Label => Index.Count == 0 ? Name : $"{Name}[{Subscripts}]";

    internal string Subscripts => string.Join(',', Index.Select(index => index.ToString(CultureInfo.InvariantCulture)));
}
