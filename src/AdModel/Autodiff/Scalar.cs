using System.Runtime.CompilerServices;

namespace AdModel.Autodiff;

/// <summary>
/// A number as the model sees it: a constant, a node of the graph being recorded, or a missing datum. Arithmetic on
/// constants needs no graph, so the same code both runs a model and records it.
/// </summary>
/// <param name="Value">The value; for a node, the one at the point of recording.</param>
/// <param name="Node">Zero for a constant, positive for a node, and minus its tag for a missing datum.</param>
internal readonly record struct Scalar(double Value, int Node)
{
    public bool IsConstant => Node == 0;

    public bool IsVariable => Node > 0;

    public bool IsMissing => Node < 0;

    public int MissingTag => -Node;

    public static implicit operator Scalar(double value) => new(value, 0);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Scalar operator +(Scalar left, Scalar right) =>
        (left.Node | right.Node) == 0 ? left.Value + right.Value : Simplifier.Add(left, right);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Scalar operator -(Scalar left, Scalar right) =>
        (left.Node | right.Node) == 0 ? left.Value - right.Value : Simplifier.Subtract(left, right);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Scalar operator *(Scalar left, Scalar right) =>
        (left.Node | right.Node) == 0 ? left.Value * right.Value : Simplifier.Multiply(left, right);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Scalar operator /(Scalar left, Scalar right) =>
        (left.Node | right.Node) == 0 ? left.Value / right.Value : Simplifier.Divide(left, right);

    public static Scalar operator -(Scalar operand) => operand.IsConstant ? -operand.Value : Simplifier.Negate(operand);

    public static Scalar Missing(int tag) => new(double.NaN, -tag);

    /// <summary>True if this is exactly the given constant.</summary>
    public bool Is(double constant) => Node == 0 && Value == constant;
}
