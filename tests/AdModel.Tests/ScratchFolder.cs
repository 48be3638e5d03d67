using System.Text.Json;
using AdModel.Tests.Cli;

namespace AdModel.Tests;

/// <summary>A temporary folder outside the checkout, removed after the test.</summary>
internal sealed class ScratchFolder : IDisposable
{
    public string Root { get; } = Directory.CreateTempSubdirectory("admodel-").FullName;

    public string this[string name] => Path.Combine(Root, name);

    public string Write(string name, string text)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(this[name])!);
        File.WriteAllText(this[name], text);
        return this[name];
    }

    public string Read(string name) => File.ReadAllText(this[name]);

    /// <summary>The text of every file within a folder, by relative path.</summary>
    public SortedDictionary<string, string> Contents(string folder = "") => new(
        Directory.GetFiles(this[folder], "*", SearchOption.AllDirectories)
            .ToDictionary(path => Path.GetRelativePath(this[folder], path).Replace('\\', '/'), File.ReadAllText),
        StringComparer.Ordinal);

    /// <summary>Runs a command, in this process, with its results going to the folder <c>out</c>.</summary>
    public Command Run(params string[] arguments) => Command.Run([.. arguments, "--out", this["out"]]);

    public CsvRow[] Table(string name) => CsvRow.Read(this["out/" + name]);

    public JsonElement Json(string command) => Command.ReadJson(this[$"out/{command}.json"]);

    public void Dispose() => Directory.Delete(Root, recursive: true);
}
