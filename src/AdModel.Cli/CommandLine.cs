using System.CommandLine;
using AdModel.Cli.Commands;
using AdModel.Cli.Dividing;
using AdModel.Cli.Launching;
using AdModel.Diagnostics;

namespace AdModel.Cli;

/// <summary>Picks the command that the arguments name, and runs it.</summary>
internal static class CommandLine
{
    public static ExitStatus Run(Terminal terminal)
    {
        // A launcher passes ADMB's flags on, and those follow other rules than our options.
        if (terminal.Arguments is [Launcher.Verb, string template, .. string[] flags])
        {
            return Launcher.Run(terminal, template, flags);
        }

        var root = new RootCommand("Fits models written in ADMB's template language, with no C++ compiler.")
        {
            FitCommand.Create(terminal),
            CheckCommand.Create(terminal),
            EvalCommand.Create(terminal),
            ReportCommand.Create(terminal),
            NewCommand.Create(terminal),
            BuildCommand.Create(terminal),
        };
        Array.ForEach([.. AnalysisCommands.Create(terminal), MergeCommand.Create(terminal)], root.Add);
        root.Add(CompletionsCommand.Create(terminal, root));
        string[] ours = [.. terminal.Arguments.TakeWhile(argument => argument != "--")];
        ParseResult parsed = root.Parse(
            ours.Length == 0 ? ["--help"] : ours, new ParserConfiguration { ResponseFileTokenReplacer = null });
        if (parsed.Errors.Count > 0)
        {
            string? command = parsed.CommandResult.Command == root ? null : parsed.CommandResult.Command.Name;
            throw new ModelException(parsed.UnmatchedTokens.Count > 0
                ? CommandMessages.UnknownArgument(Stray(parsed, ours), command)
                : CommandMessages.BadArguments(parsed.Errors[0].Message, command));
        }

        return (ExitStatus)parsed.Invoke(new InvocationConfiguration
        {
            Output = terminal.Output,
            Error = terminal.Errors,
            EnableDefaultExceptionHandler = false,
            ProcessTerminationTimeout = null,
        });
    }

    /// <summary>An unknown option before MODEL is taken for the model, which then looks like the stray one.</summary>
    private static string Stray(ParseResult parsed, string[] arguments) =>
        parsed.CommandResult.Tokens.Select(token => token.Value).FirstOrDefault(value => value is ['-', ..])
        ?? arguments.First(parsed.UnmatchedTokens.Contains);
}
