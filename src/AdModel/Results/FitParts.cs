namespace AdModel.Results;

/// <summary>One entry of a .par file: a declared parameter, or one member of a vector of parameters.</summary>
/// <param name="Name">As ADMB labels it: "q", or "q[2]" for a member of an init_number_vector and its kin.</param>
/// <param name="Rows">One row for a number or a vector; otherwise the innermost vectors in order.</param>
internal sealed record ParameterBlock(string Name, IReadOnlyList<double[]> Rows, bool IsScalar);

/// <summary>The parameters at the end of a phase.</summary>
/// <param name="ActiveCount">The number of scalars estimated in the phase, without random effects.</param>
internal sealed record PhaseSnapshot(
    int Phase, int ActiveCount, double Objective, double MaxGradient, IReadOnlyList<ParameterBlock> Blocks);

/// <summary>The natural-scale covariance of some estimates.</summary>
/// <param name="Entries">
/// The very objects of the result's lists, in their order: every parameter that is not random, and as many random
/// effects and derived quantities as a dense matrix can sensibly hold.
/// </param>
/// <param name="Values">The square matrix by rows. Rows of entries without a standard error are ignored.</param>
internal sealed record CovarianceTable(IReadOnlyList<Estimate> Entries, double[] Values)
{
    public ReadOnlySpan<double> Row(int row) => Values.AsSpan(row * Entries.Count, Entries.Count);
}

/// <summary>What a result was made from.</summary>
/// <param name="Inputs">Every file read, the model included.</param>
internal sealed record Provenance(IReadOnlyList<(string Path, string Sha256)> Inputs)
{
    public static string Version => typeof(Provenance).Assembly.GetName().Version!.ToString(3);

    /// <summary>The name of the folder that holds the model, without its path.</summary>
    public string ModelFolder { get; init; } = "";

    public int Seed { get; init; } = 1;

    /// <summary>The most threads that saving may use. It is not recorded, since it changes no result.</summary>
    public int Threads { get; init; } = 1;

    /// <summary>The options that change what is fitted.</summary>
    public IReadOnlyList<string> Settings { get; init; } = [];

    /// <summary>The command line, which the command fills in.</summary>
    public IReadOnlyList<string> Arguments { get; init; } = [];
}
