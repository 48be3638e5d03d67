using AdModel.Results;

namespace AdModel.Workflows;

/// <summary>
/// A command's work as numbered pieces. Each depends on the inputs, the seed and its own number alone, so pieces can be
/// run in any order, on any thread or machine, and put together afterwards.
/// </summary>
internal interface IDividedWork
{
    Session Session { get; }

    /// <summary>What one piece is called.</summary>
    string Noun => "replicate";

    /// <summary>The pieces are numbered from one to this.</summary>
    int Count { get; }

    /// <summary>The command's own settings that change what a piece gives.</summary>
    string Identity { get; }

    /// <param name="finish">Takes each finished piece, from any thread.</param>
    void Run(IReadOnlyList<int> numbers, Action<Replicate> finish);

    /// <param name="all">Every piece, in order.</param>
    CommandResult Summarise(IReadOnlyList<Replicate> all);
}
