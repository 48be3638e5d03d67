namespace AdModel.Results;

/// <summary>A result file that has not been written yet. Large ones go straight to disk, never into memory.</summary>
/// <param name="Name">The path within the output folder, with forward slashes.</param>
/// <param name="Append">Whether the contents go after those of an existing file.</param>
internal sealed record OutputFile(string Name, Action<Stream> Write, bool Append = false)
{
    public static OutputFile Text(string name, Action<TextOutput> write) => new(name, stream =>
    {
        var text = new TextOutput(stream);
        write(text);
        text.Flush();
    });

    public byte[] ToBytes()
    {
        using var stream = new MemoryStream();
        Write(stream);
        return stream.ToArray();
    }
}
