using AdModel.Autodiff;

namespace AdModel.Tracing;

/// <summary>The contents of some variables, kept so that a recording can be undone.</summary>
internal sealed class StateSnapshot
{
    private readonly Dictionary<Scalar[], Scalar[]> _cells = [];
    private readonly List<(ArrayValue Handle, ArrayValue Saved)> _handles = [];
    private readonly List<Action> _objects = [];

    public StateSnapshot(IEnumerable<Value> variables)
    {
        foreach (Value variable in variables)
        {
            if (variable.Kind == ValueKind.Place)
            {
                Keep(variable.Cells);
            }
            else if (variable.IsArray)
            {
                Keep(variable.Array);
            }
            else if (variable.Object?.Snapshot() is { } restore)
            {
                _objects.Add(restore);
            }
        }
    }

    /// <summary>Puts everything back. It can be done any number of times.</summary>
    public void Restore()
    {
        foreach ((Scalar[] cells, Scalar[] saved) in _cells)
        {
            saved.CopyTo(cells, 0);
        }

        _handles.ForEach(entry => entry.Handle.Adopt(entry.Saved));
        _objects.ForEach(restore => restore());
    }

    private void Keep(Scalar[] cells)
    {
        if (!_cells.ContainsKey(cells))
        {
            _cells[cells] = [.. cells];
        }
    }

    private void Keep(ArrayValue array)
    {
        _handles.Add((array, array.Share()));
        if (array.Rank == 1)
        {
            Keep(array.Cells);
            return;
        }

        foreach (ArrayValue row in array.Rows)
        {
            Keep(row);
        }
    }
}
