using AdModel.Diagnostics;

namespace AdModel.Results;

/// <summary>
/// Changes a folder all at once or not at all. New files are written in full to a hidden folder first; only renames
/// follow, and those are undone if one fails.
/// </summary>
internal sealed class FolderUpdate
{
    /// <summary>Holds a numbered folder for each run that had to move files out of its way.</summary>
    public const string SupersededFolder = "superseded";

    private readonly string _folder;
    private readonly string _staging;
    private readonly HashSet<string> _inputs;
    private readonly OrderedDictionary<string, bool> _cleared = [];
    private readonly List<string> _staged = [];
    private string? _keptIn;

    private FolderUpdate(string folder, Provenance provenance)
    {
        (_folder, Threads) = (folder, provenance.Threads);
        _staging = Path.Combine(folder, $".admodel-saving-{Random.Shared.Next():x8}");
        _inputs = new HashSet<string>(
            provenance.Inputs.Select(input => RealPath(input.Path)),
            OperatingSystem.IsLinux() ? StringComparer.Ordinal : StringComparer.OrdinalIgnoreCase);
    }

    private int Threads { get; }

    private string KeptIn => _keptIn ??= Enumerable.Range(1, int.MaxValue)
        .Select(number => Path.Combine(_folder, SupersededFolder, $"{number}")).First(path => !Path.Exists(path));

    /// <summary>Lets <paramref name="prepare"/> clear and stage files, and then carries the changes out.</summary>
    public static void Run(string folder, Provenance provenance, Action<FolderUpdate> prepare)
    {
        try
        {
            new FolderUpdate(folder, provenance).Apply(prepare);
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            throw new ModelException(CommandMessages.CannotWrite(folder, failure.Message));
        }
    }

    public bool IsInput(string name) => _inputs.Contains(RealPath(Path.Combine(_folder, name)));

    /// <summary>Marks a file, if it exists, to be deleted or to be kept in the folder of superseded files.</summary>
    public void Clear(string name, bool keep)
    {
        if (File.Exists(Path.Combine(_folder, name)))
        {
            _cleared.TryAdd(name, keep);
        }
    }

    /// <summary>The warning that names the files to be kept; null if there are none.</summary>
    public Diagnostic? SetAsideNotice()
    {
        string[] kept = [.. _cleared.Where(file => file.Value).Select(file => file.Key)];
        return kept.Length == 0 ? null : CommandMessages.FilesSetAside(kept, KeptIn);
    }

    /// <summary>Writes files where they cannot be seen yet, and returns their sizes.</summary>
    public long[] Stage(IReadOnlyList<OutputFile> files, CancellationToken cancellation)
    {
        var sizes = new long[files.Count];
        Exception?[] failures = new Exception?[files.Count];
        Parallel.For(0, files.Count,
            new ParallelOptions { MaxDegreeOfParallelism = Threads, CancellationToken = cancellation }, index =>
        {
            try
            {
                sizes[index] = Stage(files[index]);
            }
            catch (Exception failure)
                when (failure is IOException or UnauthorizedAccessException or OperationCanceledException)
            {
                failures[index] = failure;
            }
        });
        _staged.AddRange(files.Select(file => file.Name));
        return Array.Find(failures, failure => failure is not null) is { } first ? throw first : sizes;
    }

    private long Stage(OutputFile file)
    {
        string path = WithFolder(Path.Combine(_staging, "new", file.Name));
        if (file.Append && File.Exists(Path.Combine(_folder, file.Name)))
        {
            File.Copy(Path.Combine(_folder, file.Name), path);
        }

        using var stream = new FileStream(path, FileMode.Append, FileAccess.Write);
        file.Write(stream);
        return stream.Position;
    }

    private void Apply(Action<FolderUpdate> prepare)
    {
        bool existed = Directory.Exists(_folder);
        Stack<(string From, string To)> moved = [];
        try
        {
            prepare(this);
            foreach ((string name, bool keep) in _cleared)
            {
                Move(Path.Combine(_folder, name), Path.Combine(keep ? KeptIn : Path.Combine(_staging, "old"), name));
            }

            _staged.ForEach(name => Move(Path.Combine(_staging, "new", name), Path.Combine(_folder, name)));
        }
        catch
        {
            // Should undoing fail too, the hidden folder stays, and the earlier files in it.
            while (moved.TryPop(out var move))
            {
                File.Move(move.To, move.From);
            }

            RemoveStaging();
            if (!existed && Directory.Exists(_folder) && Directory.GetFileSystemEntries(_folder).Length == 0)
            {
                Directory.Delete(_folder);
            }

            throw;
        }

        RemoveStaging();

        void Move(string from, string to)
        {
            File.Move(from, WithFolder(to));
            moved.Push((from, to));
        }
    }

    private void RemoveStaging()
    {
        if (Directory.Exists(_staging))
        {
            Directory.Delete(_staging, recursive: true);
        }
    }

    private static string WithFolder(string path)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(Path.GetFullPath(path))!);
        return path;
    }

    /// <summary>The absolute path with symbolic links followed, so that two names of one file compare equal.</summary>
    private static string RealPath(string path)
    {
        path = Path.GetFullPath(path);
        if (Path.GetDirectoryName(path) is not string parent)
        {
            return path;
        }

        var file = new FileInfo(Path.Combine(RealPath(parent), Path.GetFileName(path)));
        return file.LinkTarget is null ? file.FullName : RealPath(file.ResolveLinkTarget(true)!.FullName);
    }
}
