using System.CommandLine;
using AdModel.Diagnostics;

namespace AdModel.Cli.Commands;

/// <summary>Scripts that teach a shell the commands and options. They are made from the commands themselves.</summary>
internal static class CompletionsCommand
{
    public static Command Create(Terminal terminal, RootCommand root)
    {
        var shell = new Argument<string>("SHELL") { Description = "bash, zsh, fish or powershell" };
        var command =
            new Command("completions", "Print a script that completes commands and options in a shell") { shell };
        command.SetAction(parsed =>
        {
            (string Name, string Words)[] commands =
                [.. root.Subcommands.Select(other => (other.Name, WordsOf(other)))];
            string names = string.Join(' ', commands.Select(other => other.Name));
            terminal.Output.Write(parsed.GetRequiredValue(shell) switch
            {
                "bash" => Bash(names, commands),
                "zsh" => "autoload -U +X bashcompinit && bashcompinit\n" + Bash(names, commands),
                "fish" => Fish(names, commands),
                "powershell" => PowerShell(names, commands),
                var other =>
                    throw new ModelException(CommandMessages.BadValue("completions", other, shell.Description)),
            });
        });
        return command;
    }

    private static string WordsOf(Command command) => string.Join(' ', [
        .. command.Options.Where(option => !option.Hidden).Select(option => option.Name),
        "--help",
        .. command.Name == "new" ? BundledModels.Names : []]);

    private static string Bash(string names, (string Name, string Words)[] commands) => $$"""
        _admodel() {
          local current=${COMP_WORDS[COMP_CWORD]} words='{{names}}'
          if [ "$COMP_CWORD" -gt 1 ]; then
            case ${COMP_WORDS[1]} in
        {{string.Join('\n', commands.Select(command => $"      {command.Name}) words='{command.Words}' ;;"))}}
            esac
            case ${COMP_WORDS[1]}:$current in new:* | *:-*) ;; *) words= ;; esac
          fi
          COMPREPLY=($(compgen -W "$words" -- "$current"))
        }
        complete -o default -F _admodel admodel

        """;

    private static string Fish(string names, (string Name, string Words)[] commands) =>
        $"complete -c admodel -f -n __fish_use_subcommand -a '{names}'\n" + string.Concat(commands.Select(command =>
            $"complete -c admodel -n '__fish_seen_subcommand_from {command.Name}' "
            + string.Join(' ', command.Words.Split(' ')
                .Select(word => word is ['-', '-', .. var name] ? "-l " + name : "-a " + word)) + "\n"));

    private static string PowerShell(string names, (string Name, string Words)[] commands) => $$"""
        Register-ArgumentCompleter -Native -CommandName admodel -ScriptBlock {
          param($current, $line)
          $words = @{
        {{string.Join('\n', commands.Select(command => $"    '{command.Name}' = '{command.Words}'"))}}
          }["$($line.CommandElements[1])"]
          if (-not $words) { $words = '{{names}}' }
          $words.Split(' ') | Where-Object { $_.StartsWith($current) }
        }

        """;
}
