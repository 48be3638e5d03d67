using System.Runtime.Intrinsics;

namespace AdModel.Autodiff;

/// <summary>
/// A vector of numbers, of one of the widths that processors have. The runtime's own interface over its vector types
/// is not public, so each width is wrapped here. No operation lets one lane affect another's result.
/// </summary>
internal interface ILanes<T>
    where T : unmanaged, ILanes<T>
{
    static abstract int Width { get; }

    static abstract T operator +(T a, T b);

    static abstract T operator -(T a, T b);

    static abstract T operator *(T a, T b);

    static abstract T operator /(T a, T b);

    static abstract T Of(double value);

    static abstract T Sqrt(T x);

    /// <summary>
    /// Valid for sizes under 700 only: beyond that, the runtime changes its method for all lanes at once.
    /// </summary>
    static abstract T Exp(T x);

    static abstract T Log(T x);

    static abstract T IfLess(T a, T b, T then, T otherwise);

    static abstract T IfAtMost(T a, T b, T then, T otherwise);

    static abstract T IfZero(T x, T then, T otherwise);

    static abstract bool AllSmallerThan(T x, double limit);
}

internal readonly record struct OneLane(double Value) : ILanes<OneLane>
{
    public static int Width => 1;

    public static OneLane operator +(OneLane a, OneLane b) => new(a.Value + b.Value);

    public static OneLane operator -(OneLane a, OneLane b) => new(a.Value - b.Value);

    public static OneLane operator *(OneLane a, OneLane b) => new(a.Value * b.Value);

    public static OneLane operator /(OneLane a, OneLane b) => new(a.Value / b.Value);

    public static OneLane Of(double value) => new(value);

    public static OneLane Sqrt(OneLane x) => new(Math.Sqrt(x.Value));

    public static OneLane Exp(OneLane x) => new(Vector128.Exp(Vector128.Create(x.Value))[0]);

    public static OneLane Log(OneLane x) => new(Vector128.Log(Vector128.Create(x.Value))[0]);

    public static OneLane IfLess(OneLane a, OneLane b, OneLane then, OneLane otherwise) =>
        a.Value < b.Value ? then : otherwise;

    public static OneLane IfAtMost(OneLane a, OneLane b, OneLane then, OneLane otherwise) =>
        a.Value <= b.Value ? then : otherwise;

    public static OneLane IfZero(OneLane x, OneLane then, OneLane otherwise) => x.Value == 0 ? then : otherwise;

    public static bool AllSmallerThan(OneLane x, double limit) => Math.Abs(x.Value) < limit;
}

internal readonly record struct TwoLanes(Vector128<double> Value) : ILanes<TwoLanes>
{
    public static int Width => 2;

    public static TwoLanes operator +(TwoLanes a, TwoLanes b) => new(a.Value + b.Value);

    public static TwoLanes operator -(TwoLanes a, TwoLanes b) => new(a.Value - b.Value);

    public static TwoLanes operator *(TwoLanes a, TwoLanes b) => new(a.Value * b.Value);

    public static TwoLanes operator /(TwoLanes a, TwoLanes b) => new(a.Value / b.Value);

    public static TwoLanes Of(double value) => new(Vector128.Create(value));

    public static TwoLanes Sqrt(TwoLanes x) => new(Vector128.Sqrt(x.Value));

    public static TwoLanes Exp(TwoLanes x) => new(Vector128.Exp(x.Value));

    public static TwoLanes Log(TwoLanes x) => new(Vector128.Log(x.Value));

    public static TwoLanes IfLess(TwoLanes a, TwoLanes b, TwoLanes then, TwoLanes otherwise) =>
        new(Vector128.ConditionalSelect(Vector128.LessThan(a.Value, b.Value), then.Value, otherwise.Value));

    public static TwoLanes IfAtMost(TwoLanes a, TwoLanes b, TwoLanes then, TwoLanes otherwise) =>
        new(Vector128.ConditionalSelect(Vector128.LessThanOrEqual(a.Value, b.Value), then.Value, otherwise.Value));

    public static TwoLanes IfZero(TwoLanes x, TwoLanes then, TwoLanes otherwise) =>
        new(Vector128.ConditionalSelect(Vector128.IsZero(x.Value), then.Value, otherwise.Value));

    public static bool AllSmallerThan(TwoLanes x, double limit) =>
        Vector128.LessThanAll(Vector128.Abs(x.Value), Vector128.Create(limit));
}

internal readonly record struct FourLanes(Vector256<double> Value) : ILanes<FourLanes>
{
    public static int Width => 4;

    public static FourLanes operator +(FourLanes a, FourLanes b) => new(a.Value + b.Value);

    public static FourLanes operator -(FourLanes a, FourLanes b) => new(a.Value - b.Value);

    public static FourLanes operator *(FourLanes a, FourLanes b) => new(a.Value * b.Value);

    public static FourLanes operator /(FourLanes a, FourLanes b) => new(a.Value / b.Value);

    public static FourLanes Of(double value) => new(Vector256.Create(value));

    public static FourLanes Sqrt(FourLanes x) => new(Vector256.Sqrt(x.Value));

    public static FourLanes Exp(FourLanes x) => new(Vector256.Exp(x.Value));

    public static FourLanes Log(FourLanes x) => new(Vector256.Log(x.Value));

    public static FourLanes IfLess(FourLanes a, FourLanes b, FourLanes then, FourLanes otherwise) =>
        new(Vector256.ConditionalSelect(Vector256.LessThan(a.Value, b.Value), then.Value, otherwise.Value));

    public static FourLanes IfAtMost(FourLanes a, FourLanes b, FourLanes then, FourLanes otherwise) =>
        new(Vector256.ConditionalSelect(Vector256.LessThanOrEqual(a.Value, b.Value), then.Value, otherwise.Value));

    public static FourLanes IfZero(FourLanes x, FourLanes then, FourLanes otherwise) =>
        new(Vector256.ConditionalSelect(Vector256.IsZero(x.Value), then.Value, otherwise.Value));

    public static bool AllSmallerThan(FourLanes x, double limit) =>
        Vector256.LessThanAll(Vector256.Abs(x.Value), Vector256.Create(limit));
}

internal readonly record struct EightLanes(Vector512<double> Value) : ILanes<EightLanes>
{
    public static int Width => 8;

    public static EightLanes operator +(EightLanes a, EightLanes b) => new(a.Value + b.Value);

    public static EightLanes operator -(EightLanes a, EightLanes b) => new(a.Value - b.Value);

    public static EightLanes operator *(EightLanes a, EightLanes b) => new(a.Value * b.Value);

    public static EightLanes operator /(EightLanes a, EightLanes b) => new(a.Value / b.Value);

    public static EightLanes Of(double value) => new(Vector512.Create(value));

    public static EightLanes Sqrt(EightLanes x) => new(Vector512.Sqrt(x.Value));

    public static EightLanes Exp(EightLanes x) => new(Vector512.Exp(x.Value));

    public static EightLanes Log(EightLanes x) => new(Vector512.Log(x.Value));

    public static EightLanes IfLess(EightLanes a, EightLanes b, EightLanes then, EightLanes otherwise) =>
        new(Vector512.ConditionalSelect(Vector512.LessThan(a.Value, b.Value), then.Value, otherwise.Value));

    public static EightLanes IfAtMost(EightLanes a, EightLanes b, EightLanes then, EightLanes otherwise) =>
        new(Vector512.ConditionalSelect(Vector512.LessThanOrEqual(a.Value, b.Value), then.Value, otherwise.Value));

    public static EightLanes IfZero(EightLanes x, EightLanes then, EightLanes otherwise) =>
        new(Vector512.ConditionalSelect(Vector512.IsZero(x.Value), then.Value, otherwise.Value));

    public static bool AllSmallerThan(EightLanes x, double limit) =>
        Vector512.LessThanAll(Vector512.Abs(x.Value), Vector512.Create(limit));
}
