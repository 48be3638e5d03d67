using System.Diagnostics;
using AdModel.Diagnostics;

namespace AdModel.Cli;

/// <summary>What a command has of the outside world. Results go to one stream and all messages to the other.</summary>
internal sealed class Terminal(TextWriter output, TextWriter errors, string[] arguments, CancellationToken interrupt)
{
    private static readonly TimeSpan FirstProgress = TimeSpan.FromSeconds(2);
    private static readonly TimeSpan ProgressInterval = TimeSpan.FromSeconds(2);

    private readonly HashSet<Diagnostic> _reported = [];
    private readonly Stopwatch _clock = Stopwatch.StartNew();
    private TimeSpan _nextProgress = FirstProgress;

    public TextWriter Output => output;

    public TextWriter Errors => errors;

    public string[] Arguments => arguments;

    public CancellationToken Interrupt => interrupt;

    /// <summary>Held while files are saved, so that an interrupt never ends the process in the middle.</summary>
    public Lock Saving { get; } = new();

    public void Say(string message) => errors.Write(message + "\n");

    /// <summary>Shows each message once, whether it comes as it arises or with the result.</summary>
    public void Report(params IEnumerable<Diagnostic> diagnostics)
    {
        lock (_reported)
        {
            foreach (Diagnostic diagnostic in diagnostics.Where(_reported.Add))
            {
                Say(diagnostic.Render());
            }
        }
    }

    /// <summary>Shows a line now and then, and ever more seldom, so that a quick fit has none and a log few.</summary>
    public void ShowProgress(FitProgress progress)
    {
        TimeSpan now = _clock.Elapsed;
        if (now >= _nextProgress)
        {
            _nextProgress = now + ProgressInterval + (now / 10);
            Say(FormattableString.Invariant($"{now.TotalSeconds,5:0} s  phase {progress.Phase} of {progress.Phases}, ")
                + $"{progress.Evaluations} evaluations, objective {Display.Numbers.Objective(progress.Objective)}, "
                + $"largest gradient {Display.Numbers.Rough(progress.MaxGradient)}");
        }
    }
}
