using System.CommandLine;
using AdModel.Cli.Launching;
using AdModel.Diagnostics;

namespace AdModel.Cli.Commands;

internal static class BuildCommand
{
    public static Command Create(Terminal terminal)
    {
        Argument<string> model = ModelOptions.ModelArgument();
        var command = new Command("build", "Write a launcher that takes ADMB's flags and writes its files") { model };
        command.SetAction(parsed => Build(terminal, ModelOptions.FindModel(parsed.GetRequiredValue(model))));
        return command;
    }

    private static void Build(Terminal terminal, string template)
    {
        // A mistake in the template is reported now, where ADMB's compiler would report it.
        Model.Load(template);

        string name = Path.GetFileNameWithoutExtension(template);
        string[] program = LauncherScript.ThisProgram();
        template = Path.GetFullPath(template);
        List<(string Path, string Text)> scripts = [(name, LauncherScript.Shell(program, template))];
        if (OperatingSystem.IsWindows())
        {
            scripts.Add((name + ".cmd", LauncherScript.Batch(program, template)));
        }

        // Windows would run an old MODEL.exe in place of the launcher.
        string[] places = [.. scripts.Select(script => script.Path), .. scripts.Skip(1).Select(_ => name + ".exe")];
        if (Array.Find(places, path => Path.Exists(path) && !LauncherScript.IsLauncher(path)) is string existing)
        {
            throw new ModelException(CommandMessages.AlreadyExists(existing));
        }

        scripts.ForEach(script => File.WriteAllText(script.Path, script.Text));
        if (!OperatingSystem.IsWindows())
        {
            File.SetUnixFileMode(name, File.GetUnixFileMode(name)
                | UnixFileMode.UserExecute | UnixFileMode.GroupExecute | UnixFileMode.OtherExecute);
        }

        terminal.Output.Write($"Wrote ./{name}. Run it as you would ADMB's executable; -help lists its flags.\n");
    }
}
