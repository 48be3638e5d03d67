using System.CommandLine;
using AdModel.Data;
using AdModel.Diagnostics;

namespace AdModel.Cli.Commands;

/// <summary>The argument and options of every command that runs a model.</summary>
internal sealed class ModelOptions
{
    private readonly Argument<string> _model = ModelArgument();
    private readonly Option<string> _data = Text("--data", "FILE", "The data file [default: MODEL.dat]");
    private readonly Option<string> _pin = Text("--pin", "FILE", "Start values, a .pin or .par [default: MODEL.pin]");
    private readonly Option<string[]> _set = List("--set", "NAME=VALUE", "Change a data value or a start value");
    private readonly Option<string[]> _fix = List("--fix", "NAME[=VALUE]", "Hold a parameter or one element fixed");
    private readonly Option<string[]> _weight = List("--weight", "LABEL=X", "Multiply the terms with a label");
    private readonly Option<string[]> _random = List("--random", "NAME", "Integrate a parameter out as random effects");
    private readonly Option<string> _phase = Text("--phase", "N", "Start in this phase, or in the last if N is higher");
    private readonly Option<string> _seed = Text("--seed", "N", "The seed of random numbers [default: 1]");
    private readonly Option<string> _threads = Text("--threads", "N", "The most threads to use [default: all]");
    private readonly Option<bool> _lenient = new("--lenient") { Description = "Read bad data silently, as ADMB does" };
    private readonly Option<bool> _quiet = new("--quiet") { Description = "No progress, summary or model output" };

    /// <summary>Adds them to a command.</summary>
    public ModelOptions(Command command)
    {
        command.Add(_model);
        Option[] options = [_data, _pin, _set, _fix, _weight, _random, _phase, _seed, _threads, _lenient, _quiet];
        foreach (Option option in options)
        {
            command.Add(option);
        }
    }

    public static Argument<string> ModelArgument() => new("MODEL") { Description = "The model's .tpl file" };

    public static Option<string> OutOption() => Text("--out", "DIR", "The folder for results [default: MODEL-results]");

    /// <summary>The file that MODEL stands for: it may lack .tpl, and a folder means its model.tpl.</summary>
    public static string FindModel(string given) =>
        File.Exists(given + ".tpl") ? given + ".tpl"
        : Directory.Exists(given) && File.Exists(Path.Combine(given, "model.tpl")) ? Path.Combine(given, "model.tpl")
        : given;

    public static int WholeNumber(string option, string text, int least) =>
        NumberText.TryParse(text, out double value) && double.IsInteger(value)
        && value >= least && value <= int.MaxValue
            ? (int)value
            : throw new ModelException(CommandMessages.BadValue(option, text, $"a whole number from {least} up"));

    public static double Positive(string option, string text, double limit) =>
        NumberText.TryParse(text, out double value) && value > 0 && value < limit
            ? value
            : throw new ModelException(
                CommandMessages.BadValue(option, text, $"a number between 0 and {Phrases.Show(limit)}"));

    public string ModelPath(ParseResult parsed) => FindModel(parsed.GetRequiredValue(_model));

    public bool Quiet(ParseResult parsed) => parsed.GetValue(_quiet);

    /// <summary>The folder for results, checked now so that a long run is not lost at its end.</summary>
    public string OutFolder(ParseResult parsed, Option<string> option)
    {
        string folder = parsed.GetValue(option) ?? Path.GetFileNameWithoutExtension(ModelPath(parsed)) + "-results";
        return folder.Length == 0 || File.Exists(folder)
            ? throw new ModelException(CommandMessages.BadValue(option.Name, folder, "a folder"))
            : folder;
    }

    public FitOptions Read(ParseResult parsed, Terminal terminal)
    {
        var defaults = new FitOptions();
        TextWriter printed = Quiet(parsed) ? TextWriter.Null : terminal.Errors;
        return new FitOptions
        {
            DataFile = parsed.GetValue(_data),
            PinFile = parsed.GetValue(_pin),
            Set = Pairs(parsed, _set, (text, value) => value ?? throw Malformed(_set, text)),
            Fix = Pairs<double?>(parsed, _fix, (text, value) => value is null ? null
                : NumberText.TryParse(value.Trim(), out double number) ? number
                : throw new ModelException(CommandMessages.BadValue(_fix.Name, text, "NAME or NAME=NUMBER"))),
            Weights = Pairs(parsed, _weight, (text, value) =>
                NumberText.TryParse(value?.Trim(), out double weight) && weight >= 0 ? weight
                    : throw Malformed(_weight, text)),
            Random = [.. (parsed.GetValue(_random) ?? []).Distinct()],
            Phase = Number(_phase, least: 1) ?? defaults.Phase,
            Seed = Number(_seed, least: 0) ?? defaults.Seed,
            Threads = Number(_threads, least: 1) ?? defaults.Threads,
            Lenient = parsed.GetValue(_lenient),
            ModelArguments = [.. terminal.Arguments.SkipWhile(argument => argument != "--").Skip(1)],
            Progress = Quiet(parsed) ? null : terminal.ShowProgress,
            Advance = Quiet(parsed) ? null : terminal.ShowAdvance,
            Warn = warning => terminal.Report(warning),
            ModelOutput = printed,
            ModelErrors = printed,
        };

        int? Number(Option<string> option, int least) =>
            parsed.GetValue(option) is string text ? WholeNumber(option.Name, text, least) : null;
    }

    public static Option<string> Text(string name, string valueName, string description) =>
        new(name) { HelpName = valueName, Description = description };

    public static Option<string[]> List(string name, string valueName, string description) =>
        new(name) { HelpName = valueName, Description = description, Arity = ArgumentArity.OneOrMore };

    private static ModelException Malformed(Option option, string text) =>
        new(CommandMessages.BadValue(option.Name, text, option.HelpName!));

    private static Dictionary<string, T> Pairs<T>(
        ParseResult parsed, Option<string[]> option, Func<string, string?, T> convert)
    {
        Dictionary<string, T> pairs = [];
        foreach (string text in parsed.GetValue(option) ?? [])
        {
            string[] parts = text.Split('=', 2);
            string name =
                parts[0].Contains('[') ? parts[0].Replace(" ", "", StringComparison.Ordinal) : parts[0].Trim();
            if (name.Length == 0)
            {
                throw Malformed(option, text);
            }

            if (!pairs.TryAdd(name, convert(text, parts.ElementAtOrDefault(1))))
            {
                throw new ModelException(CommandMessages.Repeated($"{option.Name} {name}"));
            }
        }

        return pairs;
    }
}
