using AdModel.Autodiff;

namespace AdModel.Tracing;

/// <summary>
/// One value of a <c>~</c> statement's subject with its parameters; for a vector distribution, one vector.
/// </summary>
/// <param name="Index">Its indices within the subject. For a vector, the last is that of its first element.</param>
/// <param name="Subject">The places that hold it.</param>
internal sealed record Term(int[] Index, Value[] Subject, Scalar[][] Parameters)
{
    public int Site { get; init; }

    public string Label { get; init; } = "";

    public string Distribution { get; init; } = "";

    /// <summary>The counters of the loops that the statement ran in, outermost first.</summary>
    public (string Name, double Value)[] Loops { get; init; } = [];

    /// <summary>The loop counters and then the indices of one of its values.</summary>
    public int[] IndexOf(int offset) =>
        [.. Loops.Select(loop => (int)loop.Value),
            .. Index.Select((index, at) => at == Index.Length - 1 ? index + offset : index)];

    public double[] Values => Array.ConvertAll(Subject, place => place.Number.Value);

    public double[][] ParameterValues =>
        Array.ConvertAll(Parameters, numbers => Array.ConvertAll(numbers, number => number.Value));
}

/// <summary>Sees each term before its density is taken, and may give its subject other values.</summary>
internal interface ITermObserver
{
    /// <summary>Called at the start of each run, once the parameters have their values.</summary>
    void Begin(Machine machine);

    void Visit(Machine machine, Term term);
}
