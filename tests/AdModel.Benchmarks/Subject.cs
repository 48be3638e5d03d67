using AdModel.Workflows;

namespace AdModel.Benchmarks;

/// <summary>A model of ours. Its twins in the folders tmb and admb have its name.</summary>
/// <param name="Settings">Values for <c>--set</c>.</param>
internal sealed record Subject(string Name, string Template, params string[] Settings)
{
    public static string Root { get; } = FindRoot(AppContext.BaseDirectory);

    public static string Folder { get; } = Path.Combine(Root, "tests", "AdModel.Benchmarks");

    public static Subject Named(string name, params string[] settings) => new(
        name,
        name switch
        {
            "louisiana" or "california" => Directory.GetDirectories($"{Root}/models", name + "-*")[0] + "/model.tpl",
            "state-space" => $"{Root}/models/state-space/model.tpl",
            "growth" => $"{Root}/models/chesapeake-sheepshead/growth.tpl",
            _ => $"{Folder}/models/{name}.tpl",
        },
        settings);

    /// <summary>The model with its data read, at its start values.</summary>
    public Session Open() => new(
        Model.Load(Template).Loaded,
        new FitOptions
        {
            Set =
            Settings.Select(text => text.Split('=')).ToDictionary(pair => pair[0], pair => pair[1])
        },
        CancellationToken.None);

    private static string FindRoot(string folder) =>
        File.Exists(Path.Combine(folder, "AdModel.sln")) ? folder : FindRoot(Path.GetDirectoryName(folder)!);
}
