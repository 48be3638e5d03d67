using System.CommandLine;
using AdModel.Cli.Display;
using AdModel.Diagnostics;
using AdModel.Results;

namespace AdModel.Cli.Commands;

internal static class NewCommand
{
    public static Command Create(Terminal terminal)
    {
        var name = new Argument<string>("NAME") { Description = "A bundled model", Arity = ArgumentArity.ZeroOrOne };
        var folder = new Argument<string>("DIR")
        {
            Description = "Where to put it [default: NAME]",
            Arity = ArgumentArity.ZeroOrOne,
        };
        var command = new Command("new", "Copy a bundled model, or list them") { name, folder };
        command.SetAction(parsed =>
        {
            if (parsed.GetValue(name) is string chosen)
            {
                Copy(terminal, chosen, parsed.GetValue(folder) ?? chosen);
            }
            else
            {
                List(terminal);
            }
        });
        return command;
    }

    private static void List(Terminal terminal)
    {
        var table = new TextTable("<<", "Model", "");
        foreach (string name in BundledModels.Names)
        {
            table.Add(name, BundledModels.Title(name));
        }

        terminal.Output.Write($"{table}\nCopy one with: admodel new NAME [DIR]\n");
    }

    private static void Copy(Terminal terminal, string name, string folder)
    {
        if (!BundledModels.Names.Contains(name))
        {
            throw new ModelException(CommandMessages.NoSuchBundledModel(name, BundledModels.Names));
        }

        if (folder.Length == 0 || FitCommand.IsFlag(folder))
        {
            throw new ModelException(CommandMessages.UnknownArgument(folder, "new"));
        }

        List<OutputFile> files = BundledModels.Files(name);
        if (files.Select(file => Path.Combine(folder, file.Name)).FirstOrDefault(Path.Exists) is string existing)
        {
            throw new ModelException(CommandMessages.AlreadyExists(existing));
        }

        lock (terminal.Saving)
        {
            FolderUpdate.Run(folder, new Provenance([]), update => update.Stage(files, terminal.Interrupt));
        }

        string model = Path.Combine(folder, BundledModels.FirstTemplate(name));
        terminal.Output.Write(
            $"Copied {name} to {folder}. Fit it with: admodel fit {(model.Contains(' ') ? $"\"{model}\"" : model)}\n");
    }
}
