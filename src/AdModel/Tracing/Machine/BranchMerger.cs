using AdModel.Autodiff;

namespace AdModel.Tracing;

/// <summary>How a statement ended.</summary>
internal enum Flow
{
    Next,
    Break,
    Continue,
    Return,
}

/// <summary>How an arm of a branch ended, and the value that it gave or returned.</summary>
internal readonly record struct Outcome(Flow Flow, Value Result = default);

/// <summary>An arm did something that cannot be undone or turned into a select.</summary>
internal sealed class CannotMergeException : Exception;

/// <summary>
/// Turns a branch on a parameter into selects (if-conversion; Allen et al. 1983). Each arm is run in turn with its
/// assignments journalled and then undone; every cell that either arm changed receives a select of the two results.
/// Where that fails, the condition becomes a guard, which is always right but records again when it changes.
/// </summary>
internal sealed class BranchMerger(Machine machine)
{
    private readonly List<(Cell Cell, Scalar Before)> _journal = [];
    private readonly HashSet<int> _guardedSites = [];
    private readonly HashSet<int> _openSites = [];
    private int _openJournals;

    /// <summary>True while an arm is being run that may not be the one taken.</summary>
    public bool IsTrying => _openSites.Count > 0;

    public bool IsJournalling => _openJournals > 0;

    /// <summary>Forgets which branches could not be merged, so that no recording depends on those before it.</summary>
    public void Reset() => _guardedSites.Clear();

    public void Remember(Scalar[] cells, int offset) => _journal.Add((new Cell(cells, offset), cells[offset]));

    /// <summary>
    /// Runs a branch whose condition is a node. If it is missing, so is all that the arms disagree on.
    /// </summary>
    public Outcome Run(int site, Scalar condition, Func<Outcome> whenTrue, Func<Outcome> whenFalse)
    {
        // A site that is already open is a recursion, which only the real values can end.
        if (!_guardedSites.Contains(site) && !_openSites.Contains(site))
        {
            if (TryMerge(site, condition, whenTrue, whenFalse) is { } merged)
            {
                return merged;
            }

            _guardedSites.Add(site);
        }

        machine.MoveTo(site);
        return machine.Fix(ScalarMath.NotEqual(condition, 0), "a condition") != 0 ? whenTrue() : whenFalse();
    }

    /// <summary>Runs code for its result alone, and takes back its assignments.</summary>
    public T RunAndUndo<T>(Func<T> code)
    {
        int start = _journal.Count;
        _openJournals++;
        try
        {
            return code();
        }
        finally
        {
            _openJournals--;
            Undo(start);
        }
    }

    private static Value? MergeResults(Machine machine, Scalar condition, Value first, Value second)
    {
        if (first.Kind == ValueKind.Void && second.Kind == ValueKind.Void)
        {
            return Value.Void;
        }

        bool sameShape = first.Rank >= 0 && first.Rank == second.Rank && (!first.IsArray || HaveSameRanges());
        return sameShape
            ? Elementwise.Combine(
                machine, first, second, Value.Promote(first.Type, second.Type), (a, b) =>
                    ScalarMath.Select(condition, a, b))
            : (Value?)null;

        bool HaveSameRanges() => first.Array.First == second.Array.First
            && first.Array.Vectors().Select(row => row.Range)
                .SequenceEqual(second.Array.Vectors().Select(row => row.Range));
    }

    private Outcome? TryMerge(int site, Scalar condition, Func<Outcome> whenTrue, Func<Outcome> whenFalse)
    {
        if (TryArm(site, whenTrue) is not { } first || TryArm(site, whenFalse) is not { } second
            || first.Outcome.Flow != second.Outcome.Flow)
        {
            return null;
        }

        machine.MoveTo(site);
        if (MergeResults(machine, condition, first.Outcome.Result, second.Outcome.Result) is not { } result)
        {
            return null;
        }

        foreach (Cell cell in first.Changes.Keys.Union(second.Changes.Keys))
        {
            Scalar before = cell.Cells[cell.Offset];
            Scalar merged = ScalarMath.Select(
                condition,
                first.Changes.GetValueOrDefault(cell, before),
                second.Changes.GetValueOrDefault(cell, before));
            machine.Write(cell.Cells, cell.Offset, merged);
        }

        return first.Outcome with { Result = result };
    }

    private Arm? TryArm(int site, Func<Outcome> arm)
    {
        (int start, int loops) = (_journal.Count, machine.Loops.Count);
        _openSites.Add(site);
        try
        {
            return RunAndUndo(() => CollectChanges(arm(), start));
        }
        catch (Exception failure) when (failure is CannotMergeException or ModelException or ModelExitException)
        {
            // The mistake may lie in the arm that is not taken; if not, it comes again when the real arm runs.
            return null;
        }
        finally
        {
            _openSites.Remove(site);
            machine.Loops.RemoveRange(loops, machine.Loops.Count - loops);
        }
    }

    private Arm CollectChanges(Outcome outcome, int start)
    {
        Dictionary<Cell, Scalar> changes = [];
        foreach ((Cell cell, _) in _journal.Skip(start))
        {
            changes[cell] = cell.Cells[cell.Offset];
        }

        Value result = outcome.Result;
        return new Arm(
            outcome with { Result = result.IsArray ? Elementwise.Copy(result.Array, result.Type) : result.Loaded },
            changes);
    }

    private void Undo(int start)
    {
        for (int entry = _journal.Count - 1; entry >= start; entry--)
        {
            (Cell cell, Scalar before) = _journal[entry];
            cell.Cells[cell.Offset] = before;
        }

        _journal.RemoveRange(start, _journal.Count - start);
    }

    private readonly record struct Cell(Scalar[] Cells, int Offset);

    private sealed record Arm(Outcome Outcome, Dictionary<Cell, Scalar> Changes);
}
