using System.CommandLine;
using AdModel.Cli.Display;
using AdModel.Diagnostics;
using AdModel.Results;

namespace AdModel.Cli.Commands;

internal static class FitCommand
{
    public static Command Create(Terminal terminal)
    {
        var command = new Command("fit", "Estimate the parameters and their standard errors");
        var options = new ModelOptions(command);
        Option<string> output = ModelOptions.OutOption();
        var noReport = new Option<bool>("--no-report")
        {
            Description =
            "Do not write report.html, or the residuals that it shows"
        };
        command.Add(output);
        command.Add(noReport);
        command.SetAction(parsed =>
        {
            string folder = options.OutFolder(parsed, output);
            FitOptions settings = options.Read(parsed, terminal) with { SkipResiduals = parsed.GetValue(noReport) };
            FitResult fit = Model.Load(options.ModelPath(parsed)).Fit(settings, terminal.Interrupt);
            Complete(terminal, fit, settings.ModelArguments);
            lock (terminal.Saving)
            {
                terminal.Report(FitFiles.Save(fit, folder, terminal.Interrupt));
            }

            if (!parsed.GetValue(noReport))
            {
                ReportCommand.Write(terminal, folder);
            }

            return (int)Conclude(terminal, fit, folder, options.Quiet(parsed));
        });
        return command;
    }

    /// <summary>Adds what the command line tells of a fit, and shows its warnings.</summary>
    /// <param name="forTemplate">The arguments that mean nothing unless the template asks for them.</param>
    public static void Complete(Terminal terminal, FitResult fit, IEnumerable<string> forTemplate)
    {
        fit.Provenance = fit.Provenance with { Arguments = terminal.Arguments };
        fit.Diagnostics =
        [
            .. fit.Diagnostics,
            .. forTemplate.Where(IsFlag).Except(fit.ArgumentsAskedFor).Select(CommandMessages.FlagNeverAsked),
        ];
        terminal.Report(fit.Diagnostics);
    }

    /// <summary>Shows the summary. Even when quiet, a fit that is not to be trusted says so.</summary>
    public static ExitStatus Conclude(Terminal terminal, FitResult fit, string folder, bool quiet)
    {
        if (!quiet)
        {
            terminal.Output.Write(FitSummary.Render(fit, folder));
        }
        else if (!fit.Trusted)
        {
            terminal.Say(FitSummary.Verdict(fit));
        }

        return fit.Trusted ? ExitStatus.Done : ExitStatus.Untrusted;
    }

    /// <summary>Whether an argument is a flag rather than a value, which may be a negative number.</summary>
    public static bool IsFlag(string argument) => argument is ['-', not ((>= '0' and <= '9') or '.'), ..];
}
