using AdModel.Autodiff;
using AdModel.Diagnostics;

namespace AdModel.Tracing;

/// <summary>
/// The numbers that one phase estimates, and the map from a point of the search to the model's variables.
/// </summary>
/// <param name="cells">The fixed effects and then the random ones.</param>
internal sealed class ActiveParameters(ParameterCell[] cells)
{
    /// <summary>
    /// ADMB's weight on a dev vector's squared mean, which pins the direction that centring leaves flat.
    /// </summary>
    private const double MeanPenalty = 10000;

    private readonly (ParameterBlock Block, int[] Positions)[] _deviations =
    [
        .. cells.Index().Where(entry => entry.Item.Block is { IsRandom: false, Member.Kind.IsDeviations: true })
            .GroupBy(entry => entry.Item.Block, (block, entries) =>
                (block, entries.Select(entry => entry.Index).ToArray())),
    ];

    public IReadOnlyList<ParameterCell> Cells => cells;

    public int FixedCount { get; } = cells.Count(cell => !cell.Block.IsRandom);

    /// <summary>The positions of the cells in the order of their declarations.</summary>
    public int[] DeclarationOrder =>
        [.. Enumerable.Range(0, cells.Length).OrderBy(position => cells[position].Block.Member.Slot)];

    public double[] Lower => [.. cells.Select(cell => cell.Block.Lower)];

    public double[] Upper => [.. cells.Select(cell => cell.Block.Upper)];

    /// <summary>The positions of each dev vector's elements.</summary>
    public IEnumerable<int[]> Deviations => _deviations.Select(vector => vector.Positions);

    /// <summary>The present values. As in ADMB, one that lies outside its bounds is moved just inside.</summary>
    public double[] ReadStart(Machine machine) => [.. cells.Select(cell => ReadStart(machine, cell))];

    /// <summary>Gives the model's variables the values of a point, and returns the internal penalty.</summary>
    public Scalar Assign(Scalar[] point)
    {
        for (int position = 0; position < cells.Length; position++)
        {
            cells[position].Number = point[position];
        }

        Scalar penalty = 0;
        foreach ((ParameterBlock block, int[] positions) in _deviations)
        {
            // Elements held by --fix keep their values, so the others take up the whole sum.
            Scalar mean = ScalarMath.Sum([.. block.Cells.Select(cell => cell.Number)]) / positions.Length;
            penalty += MeanPenalty * ScalarMath.Square(mean);
            Array.ForEach(positions, position => cells[position].Number = point[position] - mean);
        }

        return penalty;
    }

    /// <summary>The internal penalty at a point.</summary>
    public double Penalty(double[] point)
    {
        Scalar[] saved = [.. cells.Select(cell => cell.Number)];
        double penalty = Assign([.. point]).Value;
        for (int position = 0; position < cells.Length; position++)
        {
            cells[position].Number = saved[position];
        }

        return penalty;
    }

    private static double ReadStart(Machine machine, ParameterCell cell)
    {
        (double start, double lower, double upper) = (cell.Number.Value, cell.Block.Lower, cell.Block.Upper);
        SourceSpan declaration = cell.Block.Member.Syntax.Span;
        if (!double.IsFinite(start))
        {
            throw new ModelException(cell.Number.IsMissing
                ? machine.Missing.Reaches(cell.Number, $"the start value of {cell.Label}")
                : ParameterMessages.StartOutsideBounds(cell.Label, start, lower, upper) with { Span = declaration });
        }

        if (lower <= start && start <= upper)
        {
            return start;
        }

        // Centring can carry a deviation a little past its bound, and rounding in a .par file can too.
        double clamped = Math.Clamp(start, lower, upper);
        if (cell.Block.Member.Kind.IsDeviations || Math.Abs(start - clamped) <= 1e-10 * Math.Abs(clamped))
        {
            return clamped;
        }

        double moved = clamped + (Math.Sign(clamped - start) * 0.001 * Math.Min(1, upper - lower));
        machine.Warn(ParameterMessages.StartMoved(declaration, cell.Label, start, lower, upper, moved));
        return moved;
    }
}
