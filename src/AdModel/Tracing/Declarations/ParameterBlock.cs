namespace AdModel.Tracing;

/// <summary>
/// Parameters that share bounds and a phase: a declaration, or one item of a group such as a number vector.
/// </summary>
internal sealed class ParameterBlock
{
    public ParameterBlock(Member member, int[] index, Value storage, double lower, double upper)
    {
        (Member, Index, Storage, Lower, Upper) = (member, index, storage, lower, upper);
        Cells = [.. NamedCell.ListOf(member.Name, index, storage).Select(cell => new ParameterCell(this, cell))];
        IsRandom = member.Kind.Role == Role.RandomEffect;
    }

    public Member Member { get; }

    /// <summary>The block's place in its group; empty if it is a whole declaration.</summary>
    public int[] Index { get; }

    public Value Storage { get; }

    public double Lower { get; }

    public double Upper { get; }

    /// <summary>The first phase in which the block is estimated; negative for never.</summary>
    public int Phase { get; set; }

    public bool IsRandom { get; set; }

    public IReadOnlyList<ParameterCell> Cells { get; }

    public string Label => NamedCell.LabelOf(Member.Name, Index);

    public bool IsActiveIn(int phase) => Phase >= 0 && Phase <= phase;
}

internal sealed record ParameterCell : NamedCell
{
    public ParameterCell(ParameterBlock block, NamedCell cell)
        : base(cell) => Block = block;

    public ParameterBlock Block { get; }

    /// <summary>
    /// True if <c>--fix</c> holds this number. The model still sees its block as active, so that the objective stays
    /// the same function and fits with and without it can be compared.
    /// </summary>
    public bool IsFixed { get; set; }

    /// <summary>
    /// The value that <c>--set</c> or <c>--fix</c> gave, which wins over the model's own start values.
    /// </summary>
    public double? Forced { get; set; }
}

/// <summary>An <c>sdreport_</c> or <c>likeprof_</c> variable.</summary>
internal sealed class DerivedQuantity(Member member, Value storage)
{
    private Value? _standardErrors;

    public Member Member { get; } = member;

    public Value Storage { get; } = storage;

    /// <summary>What <c>name.sd</c> gives: zeros until the standard errors are known.</summary>
    public Value StandardErrors => _standardErrors ??= Storage.IsArray
        ? Elementwise.Map(Storage, NumberType.Plain, _ => 0)
        : Value.Variable(NumberType.Plain);

    public IEnumerable<NamedCell> Cells => NamedCell.ListOf(Member.Name, [], Storage);
}
