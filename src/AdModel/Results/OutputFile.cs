namespace AdModel.Results;

/// <summary>A result file that has not been written yet. Large ones go straight to disk, never into memory.</summary>
/// <param name="Name">The path within the output folder, with forward slashes.</param>
/// <param name="Append">Whether the contents go after those of an existing file.</param>
internal sealed record OutputFile(string Name, Action<Stream> Write, bool Append = false)
{
    private const int CellsInBlock = 20_000;

    public static OutputFile Text(string name, Action<TextOutput> write) => new(name, stream =>
    {
        var text = new TextOutput(stream);
        write(text);
        text.Flush();
    });

    /// <summary>A long CSV table. Turning numbers into text is most of its cost, so threads share the rows.</summary>
    /// <param name="writeRow">Writes the cells of a row, which is given by its number.</param>
    public static OutputFile Rows(
        string name, string[] header, int count, Action<TextOutput, int> writeRow, int threads) => new(name, stream =>
    {
        Text(name, csv => ResultTable.WriteRow(csv, header)).Write(stream);
        int[][] blocks = [.. Enumerable.Range(0, count).Chunk(1 + (CellsInBlock / header.Length))];
        MemoryStream[] buffers = [.. blocks.Take(4 * threads).Select(_ => new MemoryStream())];
        foreach (int[][] group in blocks.Chunk(4 * threads))
        {
            Parallel.For(0, group.Length, new ParallelOptions { MaxDegreeOfParallelism = threads }, block =>
            {
                buffers[block].SetLength(0);
                Text(name, csv => Array.ForEach(group[block], row =>
                {
                    writeRow(csv, row);
                    csv.EndLine();
                })).Write(buffers[block]);
            });
            Array.ForEach(buffers[..group.Length], buffer => buffer.WriteTo(stream));
        }
    });

    public byte[] ToBytes()
    {
        using var stream = new MemoryStream();
        Write(stream);
        return stream.ToArray();
    }
}
