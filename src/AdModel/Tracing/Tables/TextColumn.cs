using AdModel.Autodiff;
using AdModel.Language.Syntax;

namespace AdModel.Tracing;

/// <summary>A column of a table that holds text.</summary>
internal sealed class TextColumn(TableValue owner, int column) : ObjectValue
{
    public TableValue Owner { get; } = owner;

    public int Column { get; } = column;

    public override string Description => $"the text column '{Owner.Table.ColumnNames[Column]}' of {Owner.File}";

    public override Value Index(Machine machine, ReadOnlySpan<Value> indices) => indices is [var row]
        ? new TextValue(Owner.Table.Text(Owner.Rows[Owner.Position(machine, row, Owner.Rows.Length)], Column))
        : throw Refuse("take more than one index");

    /// <summary>Comparing with a text gives a vector of ones and zeros.</summary>
    public override Value? Operate(Machine machine, BinaryOperator operation, Value left, Value right)
    {
        if (operation is not (BinaryOperator.Equal or BinaryOperator.NotEqual)
            || (left.Object?.AsText() ?? right.Object?.AsText()) is not { } text)
        {
            return null;
        }

        bool wanted = operation == BinaryOperator.Equal;
        Scalar[] matches = [.. Owner.Rows.Select(row => (Owner.Table.Text(row, Column) == text) == wanted ? 1.0 : 0.0)];
        return ArrayValue.Vector(NumberType.Integer, 1, matches);
    }
}
