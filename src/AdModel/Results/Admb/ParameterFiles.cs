using System.Runtime.InteropServices;

namespace AdModel.Results.Admb;

/// <summary>The .par and .bar files. Numbers keep all their digits, so a restart begins exactly at the fit.</summary>
internal static class ParameterFiles
{
    /// <param name="ending">What follows ".p" and ".b": "ar", or the number of an earlier phase.</param>
    public static OutputFile[] Of(string modelName, PhaseSnapshot phase, string ending) =>
    [
        OutputFile.Text($"{modelName}.p{ending}", text => WriteText(text, phase)),
        new OutputFile($"{modelName}.b{ending}", stream => WriteBinary(stream, phase)),
    ];

    public static void WriteText(TextOutput text, PhaseSnapshot phase)
    {
        text.Write("# Number of parameters = "u8).Write(phase.ActiveCount)
            .Write(" Objective function value = "u8).Write(phase.Objective)
            .Write("  Maximum gradient component = "u8).Write(phase.MaxGradient).EndLine();
        foreach (ParameterBlock block in phase.Blocks.Where(block => block.Rows.Any(row => row.Length > 0)))
        {
            text.Write("# "u8).Write(block.Name).Write(":\n"u8);
            foreach (double[] row in block.Rows)
            {
                foreach (double value in row)
                {
                    text.Write(block.IsScalar ? ""u8 : " "u8).Write(value);
                }

                text.EndLine();
            }
        }
    }

    private static void WriteBinary(Stream stream, PhaseSnapshot phase)
    {
        foreach (double[] row in phase.Blocks.SelectMany(block => block.Rows))
        {
            stream.Write(MemoryMarshal.AsBytes(row.AsSpan()));
        }
    }
}
