using System.Runtime.InteropServices;
using AdModel.Diagnostics;

namespace AdModel.Results.Admb;

/// <summary>ADMB's .psv: the number of active parameters, and then their values in each draw.</summary>
internal static class DrawFile
{
    public static OutputFile Of(string modelName, int count, IEnumerable<double[]> draws) =>
        new(modelName + ".psv", stream =>
    {
        stream.Write(BitConverter.GetBytes(count));
        foreach (double[] draw in draws)
        {
            stream.Write(MemoryMarshal.AsBytes(draw.AsSpan(0, count)));
        }
    });

    public static IEnumerable<double[]> Read(string name, byte[]? bytes, int count)
    {
        string? problem = bytes is null ? "does not exist"
            : bytes.Length < sizeof(int) || BitConverter.ToInt32(bytes) != count
                ? $"is not for a model with {Phrases.Count(count, "active parameter")}"
            : count == 0 || (bytes.Length - sizeof(int)) % (count * sizeof(double)) != 0
                ? "ends in the middle of a draw"
            : null;
        return problem is null
            ? MemoryMarshal.Cast<byte, double>(bytes.AsSpan(sizeof(int))).ToArray().Chunk(count)
            : throw new ModelException(SamplingMessages.BadDrawFile(name, problem));
    }
}
