using AdModel.Autodiff;
using static AdModel.Autodiff.ScalarMath;

namespace AdModel.Tracing.Library;

/// <summary>Functions that work on a number, or on each element of an array.</summary>
internal static class ElementaryFunctions
{
    public static void AddTo(BuiltinTable table)
    {
        AddPowers(table);
        AddTrigonometry(table);
        AddRounding(table);
        AddSpecialFunctions(table);
        AddConstants(table);
        table.Function("value", 1, call =>
            call[0].IsNumber ? Value.Detached(call[0]) : Elementwise.Map(call[0], NumberType.Plain, Detach));
        table.Function("elem_prod", 2, call => Pair(call, (a, b) => a * b, call.WidestType));
        table.Function("elem_div", 2, call => Pair(call, (a, b) => a / b, call.RealType));
        table.Function("posfun", 3, call => KeepPositive(call, Hyperbolic));
        table.Function("posfun2", 3, call => KeepPositive(call, Cubic));
        AddTest(table, "is_missing", x => x.IsMissing ? 1 : 0);
        AddTest(table, "isnan", x => x.IsMissing ? 1 : NotEqual(x, x));
        AddTest(table, "isinf", x => x.IsMissing ? 0 : Equal(Abs(x), double.PositiveInfinity));
        AddTest(table, "isfinite", x => x.IsMissing ? 0 : Less(Abs(x), double.PositiveInfinity));
    }

    public static void Add(BuiltinTable table, string names, Func<Scalar, Scalar> function) =>
        table.Function(names, 1, call => Elementwise.Map(call.Numeric(0), call.RealType, function));

    public static void Add(BuiltinTable table, string names, Func<Scalar, Scalar, Scalar> function) =>
        table.Function(names, 2, call => Pair(call, function, call.RealType));

    /// <summary>Adds a function of three or more numbers, any of which may be an array.</summary>
    public static void Add(BuiltinTable table, string names, int count, Func<Scalar[], Scalar> function) =>
        table.Function(names, count, call => Broadcast.Map(call, function));

    public static Scalar LogChoose(Scalar n, Scalar k) => LogGamma(n + 1) - LogGamma(k + 1) - LogGamma(n - k + 1);

    /// <summary>Far below zero the tamed exponential keeps the derivative finite, at a cost under 1e-26.</summary>
    public static Scalar Logistic(Scalar x) => 1 / (1 + TamedExp(-x, guardBelow: false));

    private static void AddPowers(BuiltinTable table)
    {
        Add(table, "exp", Exp);
        Add(table, "log", Log);
        Add(table, "log10", x => Log(x) / Math.Log(10));
        Add(table, "log2", x => Log(x) / Math.Log(2));
        Add(table, "log1p", Log1p);
        Add(table, "expm1", Expm1);

        Add(table, "sqrt", Sqrt);
        Add(table, "square sqr", Square);
        Add(table, "cube", x => Pow(x, 3));
        Add(table, "fourth", x => Pow(x, 4));
        Add(table, "pow", Pow);
        Add(table, "logit inv_cumd_logistic", p => Log(p / (1 - p)));
        Add(table, "logistic invlogit cumd_logistic", Logistic);
        table.Function("mfexp", 1, call => call[0].IsNumber
            ? call.Real(TamedExp(call.Number(0), guardBelow: true))
            : Elementwise.Map(call.Numeric(0), call.RealType, x => TamedExp(x, guardBelow: false)));
    }

    private static void AddTrigonometry(BuiltinTable table)
    {
        Add(table, "sin", Sin);
        Add(table, "cos", Cos);
        Add(table, "tan", Tan);
        Add(table, "asin", Asin);
        Add(table, "acos", Acos);
        Add(table, "atan", Atan);
        Add(table, "atan2", Atan2);
        Add(table, "sinh", Sinh);
        Add(table, "cosh", Cosh);
        Add(table, "tanh", Tanh);
    }

    private static void AddRounding(BuiltinTable table)
    {
        Add(table, "floor", Floor);
        Add(table, "ceil", Ceiling);
        Add(table, "trunc", Truncate);
        Add(table, "round", Round);
        Add(table, "fabs", Abs);
        Add(table, "sfabs", SmoothAbs);
        Add(table, "fmod", (a, b) => a - (b * Truncate(a / b)));
        table.Function("abs", 1, call => Elementwise.Map(call.Numeric(0), call.WidestType, Abs));
        table.Function("max fmax", 2, call => Pair(call, Max, call.WidestType));
        table.Function("min fmin", 2, call => Pair(call, Min, call.WidestType));
    }

    private static void AddSpecialFunctions(BuiltinTable table)
    {
        Add(table, "gammln lgamma", LogGamma);
        Add(table, "factln", n => LogGamma(n + 1));
        Add(table, "log_comb", LogChoose);
        Add(table, "lnbeta betaln", (a, b) => LogGamma(a) + LogGamma(b) - LogGamma(a + b));
        Add(table, "erf", x => 1 - (2 * NormalCdf(-Math.Sqrt(2) * x)));
        Add(table, "erfc", x => 2 * NormalCdf(-Math.Sqrt(2) * x));
        Add(table, "normal_cdf", NormalCdf);
        Add(table, "normal_quantile", NormalQuantile);
    }

    private static void AddConstants(BuiltinTable table)
    {
        table.Constant("M_E", Value.Plain(Math.E));
        table.Constant("M_LN2", Value.Plain(Math.Log(2)));
        table.Constant("M_SQRT2", Value.Plain(Math.Sqrt(2)));
        table.Constant("DBL_MAX", Value.Plain(double.MaxValue));
        table.Constant("DBL_MIN", Value.Plain(Math.ScaleB(1, -1022)));
        table.Constant("DBL_EPSILON", Value.Plain(Math.ScaleB(1, -52)));
        table.Constant("INT_MAX", Value.Integer(int.MaxValue));
        table.Constant("INFINITY HUGE_VAL", Value.Plain(double.PositiveInfinity));
        table.Constant("NAN", Value.Plain(double.NaN));
    }

    private static void AddTest(BuiltinTable table, string name, Func<Scalar, Scalar> test) =>
        table.Function(name, 1, call => Elementwise.Map(call.Numeric(0), NumberType.Integer, test));

    private static Value Pair(Call call, Func<Scalar, Scalar, Scalar> function, NumberType type) =>
        Elementwise.Combine(call.Machine, call.Numeric(0), call.Numeric(1), type, function);

    /// <summary>ADMB's cubic, which meets |x| with the same slope at 0.001.</summary>
    private static Scalar SmoothAbs(Scalar x)
    {
        const double Cutoff = 0.001;
        Scalar size = Abs(x);
        return Select(Less(Cutoff, size), size, Square(size) * ((2 / Cutoff) - (size / (Cutoff * Cutoff))));
    }

    private static (Scalar Result, Scalar Penalty) Hyperbolic(Scalar x, Scalar least) =>
        (least / (2 - (x / least)), 0.01 * Square(x - least));

    private static (Scalar Result, Scalar Penalty) Cubic(Scalar x, Scalar least)
    {
        Scalar gap = (least - x) / least;
        return (least / (1 + gap + Square(gap) + Pow(gap, 3)), 0.01 * Pow(Pow(gap, 3), 3));
    }

    /// <summary>
    /// Replaces what is under argument 1 by a small positive number, and adds a penalty to argument 2.
    /// </summary>
    private static Value KeepPositive(Call call, Func<Scalar, Scalar, (Scalar Result, Scalar Penalty)> below)
    {
        (Scalar least, Scalar total) = (call.Number(1), call.Number(2));
        Value result = Elementwise.Map(call.Numeric(0), call.RealType, x =>
        {
            (Scalar small, Scalar penalty) = below(x, least);
            Scalar isEnough = LessOrEqual(least, x);
            total += Select(isEnough, 0, penalty);
            return Select(isEnough, x, small);
        });
        if (call[2].Kind == ValueKind.Place)
        {
            call.Set(2, call.Real(total));
        }

        return result;
    }
}
