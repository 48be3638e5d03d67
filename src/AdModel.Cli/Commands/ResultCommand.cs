using System.CommandLine;
using AdModel.Cli.Display;
using AdModel.Results;
using AdModel.Workflows;

namespace AdModel.Cli.Commands;

/// <summary>A command that runs a model and saves a <see cref="CommandResult"/>.</summary>
internal class ResultCommand : Command
{
    private readonly Option<string> _out = ModelOptions.OutOption();

    public ResultCommand(Terminal terminal, string name, string description)
        : base(name, description)
    {
        (Terminal, ModelOptions) = (terminal, new ModelOptions(this));
        Add(_out);
    }

    protected Terminal Terminal { get; }

    protected ModelOptions ModelOptions { get; }

    /// <summary>Adds an option with a value, and gives what reads it.</summary>
    public Func<ParseResult,
        T> Option<T>(string name, string valueName, string description, Func<string, T> read, T? usual = null)
        where T : struct
    {
        var option = new Option<string>(name)
        {
            HelpName = valueName,
            Description = description + (usual is null ? "" : FormattableString.Invariant($" [default: {usual}]")),
            Required = usual is null,
        };
        Add(option);
        return parsed => parsed.GetValue(option) is string text ? read(text) : usual!.Value;
    }

    public Func<ParseResult, int> Count(string name, string description, int? usual, int least = 1) =>
        Option(name, "N", description, text => ModelOptions.WholeNumber(name, text, least), usual);

    /// <summary>An option whose value lies above zero and below a limit.</summary>
    public Func<ParseResult, double> Number(string name, string description, double usual, double limit) =>
        Option<double>(name, "X", description, text => ModelOptions.Positive(name, text, limit), usual);

    public Func<ParseResult, bool> Flag(string name, string description)
    {
        var option = new Option<bool>(name) { Description = description };
        Add(option);
        return parsed => parsed.GetValue(option);
    }

    public string Folder(ParseResult parsed) => ModelOptions.OutFolder(parsed, _out);

    public Session Open(ParseResult parsed, CancellationToken cancellation) => new(
        Model.Load(ModelOptions.ModelPath(parsed)).Loaded,
        ModelOptions.Read(parsed, Terminal) with { Layout = new Tracing.ReadLayout() },
        cancellation);

    public ExitStatus Conclude(ParseResult parsed, CommandResult result, CancellationToken cancellation)
    {
        result.Provenance = result.Provenance with { Arguments = Terminal.Arguments };
        bool hadReport = Results.Report.ReportPage.IsIn(Folder(parsed));
        lock (Terminal.Saving)
        {
            result.Save(Folder(parsed), cancellation);
        }

        if (hadReport)
        {
            ReportCommand.Write(Terminal, Folder(parsed));
        }

        Terminal.Report(result.Warnings);
        if (!ModelOptions.Quiet(parsed))
        {
            Terminal.Output.Write(CommandSummary.Render(result, Folder(parsed)));
        }
        else if (!result.Trusted)
        {
            Terminal.Say(result.Verdict);
        }

        return result.Trusted ? ExitStatus.Done : ExitStatus.Untrusted;
    }
}
