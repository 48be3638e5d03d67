using AdModel.Diagnostics;
using AdModel.Language.Syntax;

namespace AdModel.Tracing;

/// <summary>
/// A value that is neither a number nor an array of numbers: text, a table, a stream. Each kind says for itself
/// what the operators mean; whatever it leaves out is refused. A kind that changes its state calls
/// <see cref="Machine.RequireRealBranch"/> first, and supports <see cref="Snapshot"/>.
/// </summary>
internal abstract class ObjectValue
{
    /// <summary>The kind as a message names it, such as "an output stream".</summary>
    public abstract string Description { get; }

    public virtual string? AsText() => null;

    /// <summary>The object as a condition.</summary>
    public virtual bool IsTrue => true;

    /// <summary>The result of an operator that has this object on either side, or null if it has no meaning.</summary>
    /// <remarks>
    /// An operand that can be assigned to arrives as a place, so that <c>&gt;&gt;</c> can read into it.
    /// </remarks>
    public virtual Value? Operate(Machine machine, BinaryOperator operation, Value left, Value right) => null;

    public virtual Value Index(Machine machine, ReadOnlySpan<Value> indices) => throw Refuse("be indexed");

    public virtual void Assign(Machine machine, Value source) => throw Refuse("be assigned to");

    /// <summary>A member that is not a method, or null if there is none of that name.</summary>
    public virtual Value? Field(Machine machine, string name) => null;

    /// <summary>
    /// An action that puts back the present state after a recording, or null if the state never changes.
    /// </summary>
    public virtual Action? Snapshot() => null;

    protected ModelException Refuse(string action) => new(RunMessages.Cannot(Description, action));
}
