using static AdModel.Autodiff.Simplifier;

namespace AdModel.Autodiff;

/// <summary>The functions of <see cref="Scalar"/>s. Comparisons give 1 or 0, and treat NaN as C does.</summary>
internal static class ScalarMath
{
    public static Scalar Exp(Scalar x) => Unary(Operation.Exp, x);

    /// <summary>A log link undoes itself, which saves its derivatives of every order and cannot overflow.</summary>
    public static Scalar Log(Scalar x) => x.IsVariable && Graph.Current!.OperationOf(x.Node) == Operation.Exp
        ? Graph.Current[Graph.Current.OperandsOf(x.Node)[0]]
        : Unary(Operation.Log, x);

    public static Scalar Log1p(Scalar x) => Unary(Operation.Log1p, x);

    public static Scalar Expm1(Scalar x) => Unary(Operation.Expm1, x);

    public static Scalar Sqrt(Scalar x) => Unary(Operation.Sqrt, x);

    public static Scalar Sin(Scalar x) => Unary(Operation.Sin, x);

    public static Scalar Cos(Scalar x) => Unary(Operation.Cos, x);

    public static Scalar Tan(Scalar x) => Unary(Operation.Tan, x);

    public static Scalar Asin(Scalar x) => Unary(Operation.Asin, x);

    public static Scalar Acos(Scalar x) => Unary(Operation.Acos, x);

    public static Scalar Atan(Scalar x) => Unary(Operation.Atan, x);

    public static Scalar Sinh(Scalar x) => Unary(Operation.Sinh, x);

    public static Scalar Cosh(Scalar x) => Unary(Operation.Cosh, x);

    public static Scalar Tanh(Scalar x) => Unary(Operation.Tanh, x);

    public static Scalar Abs(Scalar x) => Unary(Operation.Abs, x);

    public static Scalar LogGamma(Scalar x) => Unary(Operation.LogGamma, x);

    public static Scalar NormalCdf(Scalar x) => Unary(Operation.NormalCdf, x);

    public static Scalar NormalQuantile(Scalar x) => Unary(Operation.NormalQuantile, x);

    public static Scalar Floor(Scalar x) => Unary(Operation.Floor, x);

    public static Scalar Ceiling(Scalar x) => Unary(Operation.Ceiling, x);

    public static Scalar Truncate(Scalar x) => Unary(Operation.Truncate, x);

    public static Scalar Round(Scalar x) => Unary(Operation.Round, x);

    public static Scalar Less(Scalar a, Scalar b) => Binary(Operation.Less, a, b);

    public static Scalar LessOrEqual(Scalar a, Scalar b) => Binary(Operation.LessOrEqual, a, b);

    public static Scalar Equal(Scalar a, Scalar b) => Binary(Operation.Equal, a, b);

    public static Scalar Atan2(Scalar a, Scalar b) => Binary(Operation.Atan2, a, b);

    public static Scalar Max(Scalar a, Scalar b) => Binary(Operation.Max, a, b);

    public static Scalar Min(Scalar a, Scalar b) => Binary(Operation.Min, a, b);

    public static Scalar NotEqual(Scalar a, Scalar b) => b.Is(0) && IsTruth(a) ? a : Binary(Operation.NotEqual, a, b);

    public static Scalar Not(Scalar x) => Equal(x, 0);

    public static Scalar And(Scalar a, Scalar b) => NotEqual(a, 0) * NotEqual(b, 0);

    public static Scalar Or(Scalar a, Scalar b) => NotEqual(NotEqual(a, 0) + NotEqual(b, 0), 0);

    public static Scalar Square(Scalar x) => x * x;

    public static Scalar Pow(Scalar x, Scalar power) =>
        !x.IsVariable || !power.IsConstant ? Binary(Operation.Pow, x, power) : power.Value switch
        {
            0 => 1,
            1 => x,
            2 => x * x,
            3 => x * x * x,
            4 => Square(x * x),
            -1 => 1 / x,
            -2 => 1 / (x * x),
            0.5 => Sqrt(x),
            _ => Binary(Operation.Pow, x, power),
        };

    public static Scalar Select(Scalar condition, Scalar whenTrue, Scalar whenFalse) =>
        condition.IsConstant ? (condition.Value != 0 ? whenTrue : whenFalse)
        : whenTrue.Equals(whenFalse) ? whenTrue
        : Make(Operation.Select, [condition, whenTrue, whenFalse], (condition.Value != 0 ? whenTrue : whenFalse).Value);

    /// <summary>A product that is zero if either factor is, even when the other is not finite.</summary>
    public static Scalar AbsorbingMultiply(Scalar a, Scalar b) =>
        (a.IsConstant && Math.Abs(a.Value) == 1) || (b.IsConstant && Math.Abs(b.Value) == 1) ? a * b
        : (a.Is(0) && !b.IsMissing) || (b.Is(0) && !a.IsMissing) ? 0
        : Binary(Operation.AbsorbingMultiply, a, b);

    /// <summary>ADMB's <c>value</c>: it varies with x, but passes no derivative.</summary>
    public static Scalar Detach(Scalar x) => Unary(Operation.Detach, x);

    /// <summary>
    /// ADMB's <c>mfexp</c>: a bounded rational function takes over above 60 and, if asked, below -60.
    /// </summary>
    public static Scalar TamedExp(Scalar x, bool guardBelow) =>
        Binary(Operation.TamedExp, x, guardBelow ? -Operations.TameLimit : double.NegativeInfinity);

    public static Scalar Polygamma(int order, Scalar x) => Binary(Operation.Polygamma, x, order);

    public static Scalar GammaCdf(Scalar x, Scalar shape) => Apply(Operation.GammaCdf, x, shape, 0, 0);

    public static Scalar GammaQuantile(Scalar p, Scalar shape) => Binary(Operation.GammaQuantile, p, shape);

    public static Scalar BetaCdf(Scalar x, Scalar a, Scalar b) => Apply(Operation.BetaCdf, x, a, b, 0, 0, 0);

    public static Scalar BetaQuantile(Scalar p, Scalar a, Scalar b) => Apply(Operation.BetaQuantile, p, a, b);

    public static Scalar Sum(ReadOnlySpan<Scalar> terms) => Simplifier.Sum(terms);

    public static Scalar Dot(ReadOnlySpan<Scalar> left, ReadOnlySpan<Scalar> right)
    {
        // Products of data matrices are common and large, and need no pairs to be laid out.
        (int first, double constant) = (0, 0);
        for (; first < left.Length && (left[first].Node | right[first].Node) == 0; first++)
        {
            constant += left[first].Value * right[first].Value;
        }

        int length = 2 * (left.Length - first);
        Span<Scalar> pairs = length < 128 ? stackalloc Scalar[length] : new Scalar[length];
        for (int index = 0; index < length; index += 2)
        {
            (pairs[index], pairs[index + 1]) = (left[first + (index / 2)], right[first + (index / 2)]);
        }

        return constant + Simplifier.Dot(pairs);
    }

    private static bool IsTruth(Scalar x) =>
        x.IsVariable && Graph.Current!.OperationOf(x.Node) is >= Operation.Less and <= Operation.NotEqual;
}
