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
    private (string Task, TimeSpan Time, double Share) _begun;
    private TimeSpan _nextProgress = FirstProgress;

    public TextWriter Output => output;

    public TextWriter Errors => errors;

    public string[] Arguments => arguments;

    public CancellationToken Interrupt => interrupt;

    /// <summary>Held while files are saved, so that an interrupt never ends the process in the middle.</summary>
    public Lock Saving { get; private init; } = new();

    /// <summary>The same terminal, for a command that another one runs.</summary>
    public Terminal With(string[] others) => new(output, errors, others, interrupt) { Saving = Saving };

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

    public void ShowProgress(FitProgress progress) => ShowNowAndThen(() =>
        $"phase {progress.Phase} of {progress.Phases}, {progress.Evaluations} evaluations, objective "
        + $"{Display.Numbers.Objective(progress.Objective)}, largest gradient "
        + $"{Display.Numbers.Rough(progress.MaxGradient)}");

    /// <summary>
    /// Shows the share of a task that is done, and the time that the rest will take at its pace so far.
    /// </summary>
    public void ShowAdvance(string task, double share)
    {
        _begun = _begun.Task == task ? _begun : (task, _clock.Elapsed, share);
        if (share > _begun.Share)
        {
            double left = (_clock.Elapsed - _begun.Time).TotalSeconds * (1 - share) / (share - _begun.Share);
            ShowNowAndThen(() => FormattableString.Invariant($"{task} {100 * share:0}% done, about {left:0} s left"));
        }
    }

    /// <summary>Shows a line ever more seldom, so that a quick run has none and a log few.</summary>
    private void ShowNowAndThen(Func<string> describe)
    {
        TimeSpan now = _clock.Elapsed;
        if (now >= _nextProgress)
        {
            _nextProgress = now + ProgressInterval + (now / 10);
            Say(FormattableString.Invariant($"{now.TotalSeconds,5:0} s  {describe()}"));
        }
    }
}
