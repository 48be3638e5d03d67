using System.Text;
using AdModel.Diagnostics;

namespace AdModel.Results;

/// <summary>One finished piece of a command's work.</summary>
/// <param name="Rows">Its numbers, in a layout that is the command's own.</param>
/// <param name="Failure">Why it has no result that can be used.</param>
internal sealed record Replicate(int Number, double[][] Rows, string? Failure = null)
{
    /// <summary>The names of its numbers, where they differ from piece to piece.</summary>
    public string[] Labels { get; init; } = [];

    public Diagnostic[] Warnings { get; init; } = [];
}

/// <summary>
/// The finished pieces of an unfinished command. Each process appends to a file of its own, and each record has a
/// checksum, so that a kill loses only the pieces under way. Other inputs have another fingerprint, and so another
/// folder.
/// </summary>
internal sealed class ReplicateStore(string resultFolder, string command, string fingerprint) : IDisposable
{
    public const string Unfinished = "unfinished";

    private readonly Lock _writing = new();
    private FileStream? _own;

    public string Folder => Path.Combine(CommandFolder, fingerprint);

    public bool HasOtherWork => Directory.Exists(CommandFolder)
        && Directory.GetDirectories(CommandFolder).Any(other => Path.GetFileName(other) != fingerprint);

    private string CommandFolder => Path.Combine(resultFolder, Unfinished, command);

    public Dictionary<int, Replicate> Load()
    {
        Dictionary<int, Replicate> found = [];
        foreach (string path in Directory.Exists(Folder) ? Directory.GetFiles(Folder, "*.part") : [])
        {
            using var file =
                new BinaryReader(new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite));
            while (TryRead(file) is { } replicate)
            {
                found[replicate.Number] = replicate;
            }
        }

        return found;
    }

    public void Add(Replicate replicate)
    {
        byte[] record = Encode(replicate);
        lock (_writing)
        {
            _own ??= new FileStream(
                Path.Combine(Directory.CreateDirectory(Folder).FullName, $"{Random.Shared.NextInt64():x16}.part"),
                FileMode.CreateNew, FileAccess.Write, FileShare.Read, bufferSize: 0);
            _own.Write(
                [.. BitConverter.GetBytes(record.Length), .. BitConverter.GetBytes(Checksum(record)), .. record]);
        }
    }

    /// <summary>Deletes all the command's unfinished work, once its results are saved.</summary>
    public void Discard()
    {
        Dispose();
        if (Directory.Exists(CommandFolder))
        {
            Directory.Delete(CommandFolder, recursive: true);
            if (Directory.GetFileSystemEntries(Path.GetDirectoryName(CommandFolder)!).Length == 0)
            {
                Directory.Delete(Path.GetDirectoryName(CommandFolder)!);
            }
        }
    }

    public void Dispose() => _own?.Dispose();

    private static uint Checksum(byte[] record) =>
        record.Aggregate(uint.MaxValue, (sum, next) => System.Numerics.BitOperations.Crc32C(sum, next));

    private static byte[] Encode(Replicate replicate)
    {
        using var bytes = new MemoryStream();
        using var writer = new BinaryWriter(bytes, Encoding.UTF8);
        writer.Write(replicate.Number);
        writer.Write(replicate.Failure ?? "");
        Write(replicate.Rows, row => Write(row, writer.Write));
        Write(replicate.Labels, writer.Write);
        Write(replicate.Warnings, warning => Write([warning.Code, warning.Message, warning.Help], writer.Write));
        return bytes.ToArray();

        void Write<T>(T[] items, Action<T> write)
        {
            writer.Write(items.Length);
            Array.ForEach(items, write);
        }
    }

    private static Replicate? TryRead(BinaryReader file)
    {
        long left = file.BaseStream.Length - file.BaseStream.Position - 8;
        (int length, uint checksum) = left > 0 ? (file.ReadInt32(), file.ReadUInt32()) : (0, 0);
        if (length <= 0 || length > left || file.ReadBytes(length) is not { } record || Checksum(record) != checksum)
        {
            return null;
        }

        using var reader = new BinaryReader(new MemoryStream(record), Encoding.UTF8);
        (int number, string failure) = (reader.ReadInt32(), reader.ReadString());
        return new Replicate(number, Read(() => Read(reader.ReadDouble)), failure.Length > 0 ? failure : null)
        {
            Labels = Read(reader.ReadString),
            Warnings = [.. Read(() => Read(reader.ReadString))
                .Select(text => Diagnostic.Warning(text[0], default, text[1], text[2]))],
        };

        T[] Read<T>(Func<T> read) => [.. Enumerable.Range(0, reader.ReadInt32()).Select(_ => read())];
    }
}
