using System.CommandLine;
using AdModel.Results.Report;

namespace AdModel.Cli.Commands;

internal static class ReportCommand
{
    public static Command Create(Terminal terminal)
    {
        var folder = new Argument<string>("DIR") { Description = "A folder of results" };
        var command = new Command("report", "Write report.html from all the results in a folder") { folder };
        command.SetAction(parsed =>
        {
            Write(terminal, parsed.GetRequiredValue(folder));
            terminal.Output.Write($"Wrote {Path.Combine(parsed.GetRequiredValue(folder), ReportPage.FileName)}.\n");
        });
        return command;
    }

    public static void Write(Terminal terminal, string folder)
    {
        lock (terminal.Saving)
        {
            terminal.Report(ReportPage.Save(folder, CancellationToken.None));
        }
    }
}
