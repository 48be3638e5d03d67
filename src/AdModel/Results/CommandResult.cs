using AdModel.Diagnostics;

namespace AdModel.Results;

/// <summary>
/// What a command other than <c>fit</c> has found: its JSON members, its files, and what to show of them.
/// </summary>
internal sealed class CommandResult(string command, string modelName, Provenance provenance)
{
    public OrderedDictionary<string, object?> Members { get; } = new() { ["model"] = modelName };

    public List<OutputFile> Files { get; } = [];

    public List<Diagnostic> Warnings { get; } = [];

    /// <summary>A sentence or two on how it went.</summary>
    public string Verdict { get; set; } = "";

    /// <summary>The tables for the terminal.</summary>
    public List<ResultTable> Shown { get; } = [];

    public bool Trusted { get; set; } = true;

    public Provenance Provenance { get; set; } = provenance;

    /// <summary>Adds a warning that makes the results not to be trusted.</summary>
    public void Distrust(Diagnostic reason)
    {
        Warnings.Add(reason);
        Trusted = false;
    }

    public void Save(string folder, CancellationToken cancellation) =>
        new ResultFolder(folder, command, Provenance, Warnings.Add).Save(
            Files,
            json =>
            {
                json.WriteBoolean("trusted", Trusted);
                json.WriteString("verdict", Verdict);
                json.WriteWarnings(Warnings);
                foreach ((string name, object? value) in Members)
                {
                    json.WritePropertyName(name);
                    ResultTable.WriteJson(json, value);
                }
            },
            cancellation);
}
