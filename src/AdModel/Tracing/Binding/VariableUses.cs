using AdModel.Diagnostics;

namespace AdModel.Tracing;

/// <summary>Where a model's code names its global variables.</summary>
internal sealed class VariableUses
{
    private readonly List<(int Slot, SourceSpan Span)> _whileFitting = [];
    private readonly List<(int Site, SourceSpan Subject)> _transformed = [];
    private bool _isFitting;

    public HashSet<int> Slots { get; } = [];

    /// <summary>Binds code that can run while the objective is computed.</summary>
    public T WhileFitting<T>(Func<T> bind)
    {
        _isFitting = true;
        T bound = bind();
        _isFitting = false;
        return bound;
    }

    public void Note(Slot slot, SourceSpan span)
    {
        if (slot.IsGlobal)
        {
            Slots.Add(slot.Number);
            _whileFitting.AddRange(_isFitting ? [(slot.Number, span)] : []);
        }
    }

    /// <summary>Notes a <c>~</c> statement whose subject is computed on the spot, as <c>log(y)</c> is.</summary>
    public void NoteTransformed(int site, SourceSpan subject) => _transformed.Add((site, subject));

    public Dictionary<int, string> SharedSubjects(IEnumerable<Member> members) =>
        (from statement in _transformed
         from member in members
         where member.Kind is { IsData: true, Rank: > 0, Type: NumberType.Plain }
         let inside =
             _whileFitting.Where(use => use.Slot == member.Slot).Select(use => Holds(statement.Subject, use.Span))
         where inside.Contains(true) && inside.Contains(false)
         select (statement.Site, member.Name)).DistinctBy(shared => shared.Site).ToDictionary();

    private static bool Holds(SourceSpan outer, SourceSpan inner) =>
        outer.Source == inner.Source && inner.Start >= outer.Start && inner.Start < outer.Start + outer.Length;
}
