namespace AdModel.Tracing;

/// <summary>
/// The shapes in which a first run read its data and start values. Files are read by position, so a later run with
/// narrower ranges, such as a year fewer, must still pass over all that the first one read.
/// </summary>
internal sealed class ReadLayout
{
    private readonly System.Collections.Concurrent.ConcurrentDictionary<int, ArrayValue> _shapes = [];

    /// <param name="read">Fills a number or an array from the file.</param>
    public void Read(Machine machine, Member member, Value variable, Action<Value> read)
    {
        if (variable.IsArray
            && _shapes.GetOrAdd(member.Slot, _ => Elementwise.Copy(variable.Array, variable.Type)) is var shape
            && Covers(shape, variable.Array))
        {
            ArrayValue whole = Elementwise.Copy(shape, variable.Type);
            read(whole);
            Assignment.Assign(machine, variable, DeclarationNode.Trim(variable.Array, whole));
        }
        else
        {
            read(variable);
        }
    }

    private static bool Covers(ArrayValue wider, ArrayValue array) =>
        array.IsAllocated && wider.Contains(array.First) && wider.Contains(array.Last) && (array.Rank == 1
            || Enumerable.Range(array.First, array.Length).All(row => Covers(wider.Row(row), array.Row(row))));
}
