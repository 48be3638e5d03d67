using AdModel.Autodiff;
using AdModel.Diagnostics;
using static AdModel.Autodiff.ScalarMath;

namespace AdModel.Tracing.Library;

/// <summary>The values that a distribution's subject or parameter may take.</summary>
/// <param name="Holds">1 inside and 0 outside.</param>
/// <param name="NeedsWall">False where the density's own formula is not finite outside.</param>
internal sealed record Domain(string Description, Func<Scalar, Scalar> Holds, bool NeedsWall = true)
{
    public static Domain Real { get; } = new("a number", x => Equal(x, x), NeedsWall: false);

    /// <summary>For a number whose logarithm the density always takes.</summary>
    public static Domain Logged { get; } = new("above zero", x => Less(0, x), NeedsWall: false);

    public static Domain Positive { get; } = Logged with { NeedsWall = true };

    public static Domain NotNegative { get; } = new("zero or more", x => LessOrEqual(0, x));

    public static Domain Share { get; } = new("from 0 to 1", x => LessOrEqual(0, x) * LessOrEqual(x, 1));

    public static Domain Correlation { get; } = new("between -1 and 1", x => Less(Abs(x), 1), NeedsWall: false);

    public static Domain Count { get; } = new(
        "a whole number, zero or more",
        x => LessOrEqual(0, x) * (x.IsConstant ? Less(Abs(x - Round(x)), 1e-7 * (1 + x)) : 1));

    /// <summary>Zero where the condition holds, and infinite elsewhere, so that a search backs off.</summary>
    public static Scalar Wall(Scalar holds) => Select(holds, 0, double.PositiveInfinity);

    /// <summary>
    /// Data outside the domain are a mistake. A number that depends on parameters may stray there during a search, and
    /// gets a wall to add to the objective.
    /// </summary>
    public Scalar Enforce(Scalar number, string distribution, string role)
    {
        if (number.IsVariable)
        {
            bool isCertain = Graph.Current!.OperationOf(number.Node) is Operation.Exp or Operation.TamedExp
                && (ReferenceEquals(this, Positive) || ReferenceEquals(this, NotNegative));
            return NeedsWall && !isCertain ? Wall(Holds(number)) : 0;
        }

        return number.IsMissing ? number
            : Holds(number).Is(0)
                ? throw new ModelException(LibraryMessages.Outside(distribution, role, Description, number.Value))
            : 0;
    }
}
