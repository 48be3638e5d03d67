using AdModel.Results;
using AdModel.Results.Admb;
using AdModel.Tracing;

namespace AdModel.Workflows;

/// <summary>A run's parameters, as results and messages show them.</summary>
internal static class ParameterListing
{
    /// <summary>The present values of all parameters, estimated or not.</summary>
    public static Results.ParameterBlock[] Blocks(Machine machine) =>
    [
        .. machine.Parameters.Blocks.Select(block => new Results.ParameterBlock(
            block.Label,
            block.Storage.IsArray
                ? [.. block.Storage.Array.Vectors()
                    .Select(row => row.Flatten().Select(number => number.Value).ToArray())]
                : [[block.Storage.Number.Value]],
            IsScalar: !block.Storage.IsArray)),
    ];

    /// <summary>Start values for a later fit, at a whole point. The run is left at that point.</summary>
    public static OutputFile PinFile(string name, ModelRun run, double[] point, double objective)
    {
        run.MoveTo(point);
        var state = new PhaseSnapshot(0, run.Active.FixedCount, objective, double.NaN, Blocks(run.Machine));
        return OutputFile.Text(name, text => ParameterFiles.WriteText(text, state));
    }

    /// <summary>Labels with runs of adjacent elements folded, as in <c>rec_dev[2011..2013]</c>.</summary>
    public static IEnumerable<string> Fold(IEnumerable<NamedCell> cells)
    {
        List<(NamedCell First, int Last)> runs = [];
        foreach (NamedCell cell in cells)
        {
            if (runs is [.., var (first, last)] && cell.Index.Length > 0 && cell.Name == first.Name
                && cell.Index[^1] == last + 1 && cell.Index.AsSpan(..^1).SequenceEqual(first.Index.AsSpan(..^1)))
            {
                runs[^1] = (first, last + 1);
            }
            else
            {
                runs.Add((cell, cell.Index.LastOrDefault()));
            }
        }

        return runs.Select(run => run.Last == run.First.Index.LastOrDefault()
            ? run.First.Label
            : FormattableString.Invariant($"{run.First.Label[..^1]}..{run.Last}]"));
    }
}
