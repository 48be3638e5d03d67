using System.Text;
using AdModel.Results;

namespace AdModel.Cli;

/// <summary>The repository's models folder, which is embedded in the executable.</summary>
internal static class BundledModels
{
    /// <summary>The resource name of each file by its path. They differ in a build made on Windows.</summary>
    private static readonly Dictionary<string, string> Resources =
        typeof(BundledModels).Assembly.GetManifestResourceNames().ToDictionary(name => name.Replace('\\', '/'));

    public static IReadOnlyList<string> Names { get; } =
    [
        .. Resources.Keys.Select(path => path.Split('/')).Where(parts => parts is [_, "README.md"])
            .Select(parts => parts[0]).Order(StringComparer.Ordinal),
    ];

    /// <summary>The template to try first: model.tpl, or else the first that the README shows.</summary>
    public static string FirstTemplate(string name) =>
        Encoding.UTF8.GetString(Read($"{name}/README.md")).Split(' ', '\n', '`').Prepend("model.tpl")
            .First(word => word.EndsWith(".tpl", StringComparison.Ordinal) && Resources.ContainsKey($"{name}/{word}"));

    /// <summary>The first line of the model's README.</summary>
    public static string Title(string name) =>
        Encoding.UTF8.GetString(Read($"{name}/README.md")).Split('\n')[0].Trim('#', ' ', '\r');

    /// <summary>A copy that stands alone: what the model names as "../lib/x.tpl" comes along as "lib/x.tpl".</summary>
    public static List<OutputFile> Files(string name)
    {
        string own = name + "/";
        List<string> paths = [.. Resources.Keys.Where(path => path.StartsWith(own, StringComparison.Ordinal))];
        List<OutputFile> files = [];
        for (int next = 0; next < paths.Count; next++)
        {
            string path = paths[next];
            bool isOwn = path.StartsWith(own, StringComparison.Ordinal);
            byte[] bytes = Read(path);
            if (path.EndsWith(".tpl", StringComparison.Ordinal))
            {
                bytes = FollowReferences(path, bytes, isOwn, paths);
            }

            files.Add(new OutputFile(isOwn ? path[own.Length..] : path, stream => stream.Write(bytes)));
        }

        return files;
    }

    /// <summary>Adds the bundled files that a template names in quotes, and points the model at their copies.</summary>
    private static byte[] FollowReferences(string path, byte[] template, bool isOwn, List<string> paths)
    {
        string[] pieces = Encoding.UTF8.GetString(template).Split('"');
        for (int index = 0; index < pieces.Length; index++)
        {
            bool outside = pieces[index].StartsWith("../", StringComparison.Ordinal);
            string target = outside ? pieces[index][3..] : path[..(path.LastIndexOf('/') + 1)] + pieces[index];
            if (!Resources.ContainsKey(target))
            {
                continue;
            }

            pieces[index] = outside && isOwn ? target : pieces[index];
            if (!paths.Contains(target))
            {
                paths.Add(target);
            }
        }

        return Encoding.UTF8.GetBytes(string.Join('"', pieces));
    }

    private static byte[] Read(string path)
    {
        using Stream stream = typeof(BundledModels).Assembly.GetManifestResourceStream(Resources[path])!;
        var bytes = new byte[stream.Length];
        stream.ReadExactly(bytes);
        return bytes;
    }
}
