using AdModel.Cli.Commands;
using AdModel.Data;
using AdModel.Diagnostics;
using AdModel.Results;
using AdModel.Results.Admb;
using AdModel.Workflows;

namespace AdModel.Cli.Launching;

/// <summary>Runs a template as the executable that ADMB builds from it would run, in the working folder.</summary>
internal static class Launcher
{
    /// <summary>The first argument in a launcher's call. The template and ADMB's flags follow.</summary>
    public const string Verb = "launch";

    public static ExitStatus Run(Terminal terminal, string template, string[] arguments)
    {
        string name = Path.GetFileNameWithoutExtension(template);
        if ((Help(name, arguments) ?? Version(name, arguments)) is string answer)
        {
            terminal.Output.Write(answer);
            return ExitStatus.Done;
        }

        string[] flags = [.. arguments.Where(FitCommand.IsFlag).Distinct()];
        if (Treated(flags, FlagTreatment.Refused, CommandMessages.FlagRefused) is [_, ..] refusals)
        {
            throw new ModelException(refusals);
        }

        terminal.Report(Treated(flags, FlagTreatment.Warned, CommandMessages.FlagIgnored));
        bool quiet = Value(arguments, "-display") == "0";
        FitOptions options = Read(name, arguments) with
        {
            Progress = quiet ? null : terminal.ShowProgress,
            Advance = quiet ? null : terminal.ShowAdvance,
            Warn = warning => terminal.Report(warning),
            ModelOutput = terminal.Output,
            ModelErrors = terminal.Errors,
        };
        FitResult fit = RunAndSave(terminal, template, options, flags);

        // Scripts use -maxfn 0 to write the files at given values, and do not expect that to count as a failure.
        bool evaluateOnly = options.MaximumEvaluations is [.., 0];
        ExitStatus status = FitCommand.Conclude(terminal, fit, "the working folder", quiet);
        return terminal.Interrupt.IsCancellationRequested ? ExitStatus.Interrupted
            : evaluateOnly && (options.SkipHessian || fit.HessianPositiveDefinite) ? ExitStatus.Done
            : status;
    }

    /// <summary>Once a chain has begun, an interrupt only ends it early, and what it has drawn is saved.</summary>
    private static FitResult RunAndSave(Terminal terminal, string template, FitOptions options, string[] flags)
    {
        using CancellationTokenSource abandon = new(),
            stop = CancellationTokenSource.CreateLinkedTokenSource(terminal.Interrupt);
        using CancellationTokenRegistration link = terminal.Interrupt.Register(abandon.Cancel);
        var chain = new ChainFlags([.. options.ModelArguments]);
        var run = new AdmbRun(flags.Contains("-lprof"), chain.Read(stop.Token), flags.Contains("-mceval"));
        TimeSpan duration = chain.Duration;
        try
        {
            FitResult fit =
                run.Run(new Session(Model.Load(template).Loaded, Adjust(options, run, template), abandon.Token), () =>
            {
                link.Unregister();
                stop.CancelAfter(duration);
                terminal.Saving.Enter();
            });
            FitCommand.Complete(terminal, fit, flags.Where(flag => AdmbFlags.Find(flag) is null));
            lock (terminal.Saving)
            {
                terminal.Report(AdmbFiles.Save(fit, ".", abandon.Token));
            }

            return fit;
        }
        finally
        {
            if (terminal.Saving.IsHeldByCurrentThread)
            {
                terminal.Saving.Exit();
            }
        }
    }

    /// <summary>
    /// A chain without a fit still needs the mode, and looks for it from the last fit's .par if there is one.
    /// </summary>
    private static FitOptions Adjust(FitOptions options, AdmbRun run, string template)
    {
        if (run.Profiles && options.SkipEstimation)
        {
            throw new ModelException(
                CommandMessages.FlagRefused("-lprof", "a profile needs the fit that -noest leaves out"));
        }

        string fitted = Path.GetFileNameWithoutExtension(template) + ".par";
        bool resumes = options is { PinFile: null, BinaryPinFile: null } && File.Exists(fitted);
        return run.Chain is null || run.EvaluatesDraws || !options.SkipEstimation ? options : options with
        {
            MaximumEvaluations = [],
            PinFile = resumes ? fitted : options.PinFile,
            Phase = resumes ? int.MaxValue : options.Phase,
        };
    }

    private static FitOptions Read(string name, string[] arguments)
    {
        string? pin = Value(arguments, "-ainp");
        string? usualBinaryPin = pin is null && File.Exists(name + ".bin") ? name + ".bin" : null;
        return new FitOptions
        {
            WorkingFolder = ".",
            ModelArguments = arguments,
            DataFile = Value(arguments, "-ind"),
            PinFile = pin,
            BinaryPinFile = Value(arguments, "-binp") ?? usualBinaryPin,
            Phase = Phase("-phase") ?? 1,
            LastPhase = Phase("-maxph"),
            MaximumEvaluations = Array.ConvertAll(List("-maxfn"), text => ModelOptions.WholeNumber("-maxfn", text, 0)),
            ConvergenceCriteria = Array.ConvertAll(List("-crit"), Criterion),
            SkipHessian = arguments.Contains("-nohess") || arguments.Contains("-est"),
            SkipEstimation = arguments.Contains("-noest"),
            Lenient = arguments.Contains("--lenient"),
        };

        int? Phase(string flag) =>
            Value(arguments, flag) is string text ? ModelOptions.WholeNumber(flag, text, 1) : null;

        string[] List(string flag) => Value(arguments, flag)?.Split(',') ?? [];
    }

    private static double Criterion(string text) => NumberText.TryParse(text, out double value) && value >= 0
        ? value
        : throw new ModelException(CommandMessages.BadValue("-crit", text, "a number from 0 up"));

    /// <summary>The argument after a flag's first use, which is the one ADMB takes; null if it is not used.</summary>
    public static string? Value(string[] arguments, string flag) => Array.IndexOf(arguments, flag) switch
    {
        < 0 => null,
        int at when at + 1 < arguments.Length && !FitCommand.IsFlag(arguments[at + 1]) => arguments[at + 1],
        _ => throw new ModelException(CommandMessages.FlagNeedsValue(flag)),
    };

    private static Diagnostic[] Treated(
        string[] flags, FlagTreatment treatment, Func<string, string, Diagnostic> say) =>
    [
        .. from flag in flags
           let found = AdmbFlags.Find(flag)
           where found?.Treatment == treatment
           select say(flag, found.Note),
    ];

    /// <summary>R's adnuts requires the third line to start with ADMB's version.</summary>
    private static string? Version(string name, string[] arguments) =>
        arguments.Any(argument => argument is "-version" or "--version" or "-info")
            ? $"ADMB Program: {name}\n\nADMB-13.2 compatible launcher, run by admodel {Provenance.Version}\n"
            : null;

    private static string? Help(string name, string[] arguments) =>
        arguments.Any(argument => argument is "-help" or "--help" or "-?")
            ? $"Usage: {name} [flags]\n"
                + Section(FlagTreatment.Honoured, "Flags")
                + Section(FlagTreatment.Harmless, "Accepted, and not needed")
                + Section(FlagTreatment.Warned, "Ignored with a warning")
                + Section(FlagTreatment.Refused, "Refused")
                + "\nAny other flag is left to the template.\n"
            : null;

    private static string Section(FlagTreatment treatment, string title) => $"\n{title}:\n" + string.Concat(
        AdmbFlags.Groups.Where(group => group.Treatment == treatment).Select(group =>
            treatment == FlagTreatment.Honoured
                ? $"  {group.Flags,-26}{group.Note}\n"
                : $"  {group.Flags}\n      {group.Note}\n"));
}
