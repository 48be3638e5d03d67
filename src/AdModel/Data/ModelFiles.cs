using System.Collections.Concurrent;
using AdModel.Diagnostics;

namespace AdModel.Data;

/// <summary>
/// All file access of one run. What the model writes stays in memory until the results are saved, so a run that fails
/// leaves nothing behind. Reading is thread-safe; each thread that writes needs its own <see cref="Fork"/>.
/// </summary>
internal sealed class ModelFiles
{
    private readonly ConcurrentDictionary<string, InputFile> _inputs;
    private readonly OrderedDictionary<string, (MemoryStream Stream, bool Append)> _outputs = [];
    private readonly HashSet<string> _removed = [];

    public ModelFiles(string modelFolder)
        : this(modelFolder, new ConcurrentDictionary<string, InputFile>())
    {
    }

    private ModelFiles(string modelFolder, ConcurrentDictionary<string, InputFile> inputs)
    {
        ModelFolder = modelFolder;
        _inputs = inputs;
    }

    public string ModelFolder { get; }

    /// <summary>Gives result files not yet saved (the .par, the .std) by name, so that a model can read them.</summary>
    public Func<string, byte[]?>? PendingResults { get; set; }

    /// <summary>Every file that this object or a fork of it has read from disk, in order of path.</summary>
    public IReadOnlyList<(string Path, string Sha256)> Inputs =>
        [.. _inputs.Values.OrderBy(file => file.Path, StringComparer.Ordinal).Select(file => (file.Path, file.Hash))];

    /// <summary>The files that the model wrote. Append is set if it only ever added to the file.</summary>
    public IReadOnlyList<(string Name, byte[] Bytes, bool Append)> Outputs =>
        [.. _outputs.Select(output => (output.Key, output.Value.Stream.ToArray(), output.Value.Append))];

    /// <summary>A sibling that shares what has been read and has written nothing.</summary>
    public ModelFiles Fork() => new(ModelFolder, _inputs);

    /// <summary>The text of a file in the model's folder or in another; null if there is no such file.</summary>
    public SourceText? TryReadText(string name, string? folder = null) => Find(name, folder)?.Text;

    /// <summary>The text of a CSV file, or of a sheet of a workbook; null if there is no such file.</summary>
    public SourceText? TryReadTable(string name, string? sheet = null, string? folder = null) =>
        Find(name, folder) switch
        {
            { } file when Workbook.Is(file.Bytes) => Workbook.Read(file.Path, file.Bytes, sheet),
            { } file when sheet is not null =>
                throw new ModelException(DataMessages.Unreadable(file.Path, "it has no sheets")),
            var file => file?.Text,
        };

    /// <summary>The bytes of a file, which the caller must not change; null if there is no such file.</summary>
    public byte[]? TryReadBytes(string name, string? folder = null) => Find(name, folder)?.Bytes;

    /// <summary>As on a disk, all that have a file open share its bytes.</summary>
    public MemoryStream OpenWrite(string name, bool append)
    {
        name = Normalise(name);
        var stream = new MemoryStream();
        if (_outputs.TryGetValue(name, out var earlier))
        {
            if (earlier.Stream.CanWrite)
            {
                stream = earlier.Stream;
            }
            else
            {
                stream.Write(earlier.Stream.ToArray());
            }

            stream.SetLength(append ? stream.Length : 0);
            stream.Seek(0, SeekOrigin.End);
            append &= earlier.Append;
        }

        bool wasRemoved = _removed.Remove(name);
        _outputs[name] = (stream, append && !wasRemoved);
        return stream;
    }

    /// <summary>Makes the file absent for the rest of the run. Nothing on disk is deleted.</summary>
    public void Remove(string name)
    {
        _outputs.Remove(Normalise(name));
        _removed.Add(Normalise(name));
    }

    private static string Normalise(string name)
    {
        name = name.Replace('\\', '/');
        return name.StartsWith("./", StringComparison.Ordinal) ? Normalise(name[2..]) : name;
    }

    private InputFile? Find(string name, string? folder)
    {
        name = Normalise(name);
        byte[]? written = _outputs.TryGetValue(name, out var output)
            ? output.Stream.ToArray()
            : PendingResults?.Invoke(name);
        if (written is not null)
        {
            return new InputFile(name, written);
        }

        if (name.Length == 0 || name.Contains('\0') || _removed.Contains(name))
        {
            return null;
        }

        folder ??= ModelFolder;
        return ReadFromDisk(folder == "." ? name : Path.Combine(folder, name));
    }

    private InputFile? ReadFromDisk(string path)
    {
        try
        {
            if (_inputs.TryGetValue(Path.GetFullPath(path), out InputFile? known))
            {
                return known;
            }

            return Locate(path) switch
            {
                null => null,
                string found when Directory.Exists(found) =>
                    throw new ModelException(DataMessages.Unreadable(found, "it is a folder")),
                string found => _inputs.GetOrAdd(
                    Path.GetFullPath(found), _ => new InputFile(found, File.ReadAllBytes(found))),
            };
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            throw new ModelException(DataMessages.Unreadable(path, failure.Message.TrimEnd('.')));
        }
    }

    /// <summary>The path itself, or the only one that differs from it in letter case, as Windows would find.</summary>
    private static string? Locate(string path)
    {
        if (path.Length == 0 || Path.Exists(path))
        {
            return path;
        }

        if (Path.GetDirectoryName(path) is not string above || Locate(above) is not string parent
            || (parent.Length > 0 && !Directory.Exists(parent)))
        {
            return null;
        }

        string name = Path.GetFileName(path);
        if (Path.Exists(Path.Combine(parent, name)))
        {
            return Path.Combine(parent, name);
        }

        string[] matches = Array.FindAll(
            Directory.GetFileSystemEntries(parent.Length == 0 ? "." : parent),
            entry => Path.GetFileName(entry).Equals(name, StringComparison.OrdinalIgnoreCase));
        return matches.Length == 1 ? Path.Combine(parent, Path.GetFileName(matches[0])) : null;
    }

    private sealed class InputFile(string path, byte[] bytes)
    {
        private SourceText? _text;
        private string? _hash;

        public string Path => path;

        public byte[] Bytes => bytes;

        public SourceText Text =>
            LazyInitializer.EnsureInitialized(ref _text, () => new SourceText(path, TextDecoder.Decode(bytes)));

        public string Hash => _hash ??= Sha256.Hex(bytes);
    }
}
