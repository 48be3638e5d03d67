using AdModel.Diagnostics;
using AdModel.Language.Syntax;
using AdModel.Tracing.Library;

namespace AdModel.Tracing;

/// <summary>What the binders of all sections and functions of one model share.</summary>
internal sealed class BindingContext(ModelSyntax syntax)
{
    public ModelSyntax Syntax { get; } = syntax;

    public List<SourceSpan> Sites { get; } = [default];

    public List<Diagnostic> Errors { get; } = [];

    public List<Diagnostic> Refusals { get; } = [];

    public Dictionary<string, FunctionValue> Functions { get; } = [];

    public Dictionary<DeclarationStatement, Member> Members { get; } = new(ReferenceEqualityComparer.Instance);

    /// <summary>The slots of the variables that <c>!!CLASS</c> declares.</summary>
    public Dictionary<MemberStatement, Slot> ClassMembers { get; } = new(ReferenceEqualityComparer.Instance);

    public VariableUses Uses { get; } = new();

    public bool HasDensities { get; set; }

    public Scope Globals { get; } = new(null);

    public int GlobalCount { get; private set; }

    public Slot NewGlobal() => new(GlobalCount++, IsGlobal: true);

    public int Site(SourceSpan span)
    {
        Sites.Add(span);
        return Sites.Count - 1;
    }

    /// <summary>Reports a mistake that stops the model from loading.</summary>
    public ExpressionNode Reject(Diagnostic error)
    {
        Errors.Add(error);
        return new RefusalNode(error);
    }

    /// <summary>Notes something unsupported, which stops only a run that reaches it.</summary>
    public ExpressionNode Refuse(Diagnostic refusal)
    {
        Refusals.Add(refusal);
        return new RefusalNode(refusal);
    }

    public void Declare(Scope scope, string name, Symbol symbol)
    {
        if (scope.Declare(name, symbol) is { } earlier && name.Length > 0)
        {
            Errors.Add(NameMessages.DeclaredTwice(symbol.Span, name, earlier.Span));
        }
    }

    /// <summary>The type that a name means, or null if there is none.</summary>
    public static ModelType? FindType(TypeName type) => BuiltinTable.Shared.Types.GetValueOrDefault(
        type is { Name: "char", PointerDepth: > 0 } ? "char*" : type.Name);

    public static bool IsReal(TypeName type) =>
        FindType(type) is ScalarType { Type: >= NumberType.Plain } or ArrayType { Type: >= NumberType.Plain };

    public static Indirection IndirectionOf(TypeName type) =>
        type.PointerDepth == 0 || type.Name == "char" ? Indirection.None
        : FindType(type) is ScalarType ? Indirection.NumberPointer
        : Indirection.Pointer;

    public Diagnostic UnknownType(TypeName type) => FindSkipped(type.Span, type.Name)
        ?? NameMessages.UnknownType(type.Span, type.Name, Spelling.Nearest(type.Name, BuiltinTable.Shared.Types.Keys));

    /// <summary>The refusal for a use of a class or another definition that the parser skipped.</summary>
    public Diagnostic? FindSkipped(SourceSpan use, string name) =>
        Syntax.Unsupported.FirstOrDefault(skipped =>
            skipped.Name == name.Split("::")[0].Split('<')[0]) is { } definition
            ? NameMessages.UsesSkipped(use, definition.What, definition.Name, definition.Span)
            : BuiltinTable.Shared.Refused.TryGetValue(name, out string? help)
                ? NameMessages.Refused(use, name, help)
                : null;
}
