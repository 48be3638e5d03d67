using AdModel.Diagnostics;
using AdModel.Language.Syntax;

namespace AdModel.Tracing;

internal enum Indirection
{
    None,

    /// <summary>A pointer to an array or an object, which stands for the thing itself.</summary>
    Pointer,

    /// <summary>
    /// A pointer to a number. It may only be dereferenced, since pointer arithmetic is not supported.
    /// </summary>
    NumberPointer,
}

internal sealed record Symbol(
    SourceSpan Span, Slot Slot, bool IsReal = false, Indirection Indirection = Indirection.None)
{
    public static Symbol Of(SourceSpan span, Slot slot, TypeName type) =>
        new(span, slot, BindingContext.IsReal(type), BindingContext.IndirectionOf(type));

    public ExpressionNode Read() => Slot.IsGlobal ? new GlobalNode(Slot.Number) : new LocalNode(Slot.Number);
}

/// <summary>The variables that one block, section or the whole model declares.</summary>
internal sealed class Scope(Scope? parent)
{
    private readonly Dictionary<string, Symbol> _symbols = [];

    public Scope? Parent { get; } = parent;

    public IEnumerable<string> Names => _symbols.Keys.Concat(Parent?.Names ?? []);

    public Symbol? Find(string name) => _symbols.GetValueOrDefault(name) ?? Parent?.Find(name);

    /// <summary>Declares a name, and gives the symbol that had it in this same scope, if any.</summary>
    public Symbol? Declare(string name, Symbol symbol)
    {
        Symbol? earlier = _symbols.GetValueOrDefault(name);
        _symbols[name] = symbol;
        return earlier;
    }
}
