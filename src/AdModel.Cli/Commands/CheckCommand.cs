using System.CommandLine;
using AdModel.Cli.Display;
using AdModel.Diagnostics;
using AdModel.Results;

namespace AdModel.Cli.Commands;

internal static class CheckCommand
{
    public static Command Create(Terminal terminal)
    {
        var command = new Command("check", "Read the model and its data, and show what went where");
        var options = new ModelOptions(command);
        command.SetAction(parsed =>
        {
            FitOptions settings = options.Read(parsed, terminal);
            CheckResult check = Model.Load(options.ModelPath(parsed)).Check(settings);
            if (!options.Quiet(parsed))
            {
                terminal.Output.Write(CheckSummary.Render(check));
            }

            terminal.Report(check.Diagnostics);
            bool wrong = check.Diagnostics.Any(diagnostic => diagnostic.Severity == Severity.Error);
            return (int)(wrong ? ExitStatus.Refused : ExitStatus.Done);
        });
        return command;
    }
}
