using AdModel.Diagnostics;
using AdModel.Language.Syntax;

namespace AdModel.Tracing;

/// <summary>A model with every name resolved, ready to run any number of times.</summary>
internal sealed class BoundModel
{
    public required ModelSyntax Syntax { get; init; }

    /// <summary>The source positions that nodes and graphs refer to by number.</summary>
    public required IReadOnlyList<SourceSpan> Sites { get; init; }

    public required int GlobalCount { get; init; }

    /// <summary>The declarations of DATA_SECTION and PARAMETER_SECTION, in order.</summary>
    public required IReadOnlyList<Member> Members { get; init; }

    /// <summary>What is not supported. Each is an error only if a run reaches it.</summary>
    public required IReadOnlyList<Diagnostic> Refusals { get; init; }

    public required Routine Globals { get; init; }

    public required Routine TopOfMain { get; init; }

    public required Routine Data { get; init; }

    public required Routine Parameters { get; init; }

    public required Routine Preliminary { get; init; }

    public required Routine Procedure { get; init; }

    public required Routine BetweenPhases { get; init; }

    /// <summary>Takes the stream <c>report</c> and the vector <c>gradients</c>.</summary>
    public required Routine Report { get; init; }

    public required Routine Final { get; init; }

    public required Routine Projection { get; init; }

    /// <summary>Whether it has any <c>~</c> statement.</summary>
    public required bool HasDensities { get; init; }

    /// <summary>
    /// By its site, a variable that a <c>~</c> statement transforms and other fitting code reads too.
    /// </summary>
    public required IReadOnlyDictionary<int, string> SharedSubjects { get; init; }

    /// <summary>The slots of the variables that any code reads or writes.</summary>
    public required IReadOnlySet<int> UsedSlots { get; init; }

    public required IReadOnlyDictionary<string, FunctionValue> Functions { get; init; }
}

/// <summary>A variable that DATA_SECTION or PARAMETER_SECTION declares.</summary>
internal sealed record Member(DeclarationStatement Syntax, DeclarationKind Kind, int Slot)
{
    public string Name => Syntax.Name;
}
