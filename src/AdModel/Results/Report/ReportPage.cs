using System.Text.Json;
using AdModel.Diagnostics;

namespace AdModel.Results.Report;

/// <summary>
/// report.html: one file, with no script and nothing to fetch, made from all that a result folder holds.
/// </summary>
internal static class ReportPage
{
    public const string FileName = "report.html";

    private const string Opening =
        "<!DOCTYPE html>\n<html lang=\"en\"><head><meta charset=\"utf-8\"><meta name=\"generator\" "
        + "content=\"admodel\">";

    private const string Style = """
        body { font: 15px/1.45 system-ui, "Segoe UI", Helvetica, Arial, sans-serif; color: #1c2430; background: #fff;
          max-width: 980px; margin: 0 auto; padding: 24px; overflow-wrap: anywhere; }
        h1 { font-size: 26px; margin: 0 0 6px; }
        h2 { font-size: 20px; margin: 36px 0 10px; padding-bottom: 4px; border-bottom: 2px solid #0072b2; }
        h3 { font-size: 16px; margin: 22px 0 6px; }
        nav a { margin-right: 14px; color: #0072b2; text-decoration: none; white-space: nowrap; }
        .good, .bad, .warning { margin: 6px 0; padding: 7px 12px; border-left: 5px solid; }
        .good { background: #e8f5ef; border-color: #009e73; }
        .bad { background: #fcebe3; border-color: #c0392b; font-weight: 600; }
        .warning { background: #fdf6e3; border-color: #e69f00; font-size: 14px; }
        .note { color: #566; font-size: 13px; margin: 4px 0; }
        .wide { overflow-x: auto; }
        table { border-collapse: collapse; margin: 8px 0; font-size: 13px; font-variant-numeric: tabular-nums; }
        th, td { padding: 3px 10px; text-align: right; border-bottom: 1px solid #e3e7eb; overflow-wrap: normal; }
        th { border-bottom: 1.5px solid #445; }
        .text { text-align: left; }
        summary { cursor: pointer; color: #0072b2; font-size: 13px; }
        .pair, .small { display: grid; gap: 10px 20px; grid-template-columns: repeat(2, minmax(0, 1fr)); }
        .small { gap: 4px 8px; grid-template-columns: repeat(5, minmax(0, 1fr)); }
        figure { margin: 6px 0 0; break-inside: avoid; }
        figcaption { font-weight: 600; font-size: 13px; }
        .small figcaption { font-weight: 400; font-size: 11px; text-align: center; }
        svg { display: block; width: 100%; font-size: 12px; fill: #334; }
        text { paint-order: stroke; stroke: #fff; stroke-width: 3px; stroke-linejoin: round; }
        .grid { stroke: #e8ecef; }
        .axis { stroke: #667; fill: none; }
        .reference { stroke: #444; stroke-dasharray: 5 4; }
        .legend { font-size: 12px; padding-left: 13%; }
        .legend span { margin-right: 12px; display: inline-block; }
        .legend i { display: inline-block; width: 14px; height: 5px; margin: 0 4px 2px 0; print-color-adjust: exact; }
        @media screen and (max-width: 640px) { .pair { display: block; } .small { grid-template-columns: 1fr 1fr; } }
        @media print { body { font-size: 12px; padding: 0; } nav, details:not([open]) { display: none; }
          h2, h3, .note { break-after: avoid; } tr { break-inside: avoid; } table { font-size: 10px; } }
        """;

    /// <summary>Whether a folder holds a report that we wrote, and not a file of the user's with its name.</summary>
    public static bool IsIn(string folder) => File.Exists(Path.Combine(folder, FileName))
        && string.Join('\n', File.ReadLines(Path.Combine(folder, FileName)).Take(2))
            .StartsWith(Opening, StringComparison.Ordinal);

    /// <summary>Returns the warnings that saving gave rise to.</summary>
    public static IReadOnlyList<Diagnostic> Save(string folder, CancellationToken cancellation)
    {
        var saved = new SavedResults(folder);
        string page =
            saved.Runs.Count > 0 ? Render(saved) : throw new ModelException(CommandMessages.NoResults(folder));
        List<Diagnostic> warnings = [];
        FolderUpdate.Run(folder, new Provenance([]), update =>
        {
            update.Clear(FileName, keep: !IsIn(folder));
            warnings.AddRange(update.SetAsideNotice() is { } notice ? [notice] : []);
            update.Stage([OutputFile.Text(FileName, text => text.Write(page))], cancellation);
        });
        return warnings;
    }

    private static string Render(SavedResults saved)
    {
        var html = new Html();
        WriteVerdicts(html, saved);
        new FitSections(html, saved).Write();
        new SamplingSections(html, saved).Write();
        new ReplicateSections(html, saved).Write();
        WriteProvenance(html, saved);
        string title = Html.Escape(Title(saved));
        string links = string.Join(
            ' ', html.Sections.Select((name, at) => $"<a href=\"#s{Phrases.Show(at + 1)}\">{Html.Escape(name)}</a>"));
        return $"""
            {Opening}
            <meta http-equiv="Content-Security-Policy"
              content="default-src 'none'; style-src 'unsafe-inline'; img-src data:">
            <meta name="viewport" content="width=device-width, initial-scale=1"><link rel="icon" href="data:,">
            <title>{title}</title><style>{Style}</style></head>
            <body><h1>{title}</h1><nav>{links}</nav>
            {html}</body></html>

            """;
    }

    /// <summary>The model's name; for the usual model.tpl, that of its folder. Its settings follow.</summary>
    private static string Title(SavedResults saved)
    {
        JsonElement run = saved.Runs.GetAt(0).Value;
        string folder = run.Member("provenance").Text("model_folder");
        return string.Join(' ', [
            run.Text("model") == "model" && folder.Length > 0 ? folder : run.Text("model"),
            .. run.Member("provenance").List("settings").Select(setting => setting.ToString())]);
    }

    private static void WriteVerdicts(Html html, SavedResults saved)
    {
        html.Section("Verdict");
        foreach ((string command, JsonElement run) in saved.Runs)
        {
            (bool isGood, string verdict) =
                command == "fit" ? FitSections.Verdict(run) : (run.Is("trusted"), run.Text("verdict"));
            html.Text("p", $"{command}: {verdict}", isGood ? "good" : "bad");
        }

        foreach (JsonElement warning in saved.Runs.Values.SelectMany(run => run.List("warnings"))
            .Where(warning => warning.Text("code") != "files-set-aside").DistinctBy(warning => warning.Text("message")))
        {
            string place = warning.Text("position") is [_, ..] position ? $" ({position})" : "";
            html.Text("p", $"{Sentence(warning.Text("message") + place)} {Sentence(warning.Text("help"))}", "warning");
        }

        // A name at the start keeps its case.
        static string Sentence(string text) => text.Length == 0 ? ""
            : (text.Split(' ')[0].All(char.IsLetter) ? char.ToUpperInvariant(text[0]) : text[0])
                + text[1..].TrimEnd('.') + (text[^1] == '?' ? "" : ".");
    }

    private static void WriteProvenance(Html html, SavedResults saved)
    {
        html.Section("Provenance");
        JsonElement[] all = [.. saved.Runs.Values.Select(run => run.Member("provenance"))];
        html.Table(["Command", "Version", "Seed"], all.Select(object?[] (run) =>
            ["admodel " + string.Join(' ', run.List("arguments").Where(word => word.ToString() != "--merge-only")),
                run.Text("version"), (int)run.Number("seed")]));
        html.Table(["Input", "SHA-256 begins"],
            all.SelectMany(run => run.List("inputs")).DistinctBy(input => input.Text("sha256"))
            .Select(object?[] (input) => [input.Text("path"), string.Concat(input.Text("sha256").Take(16))]));
    }
}
