using AdModel.Autodiff;
using AdModel.Diagnostics;
using AdModel.Inference;
using AdModel.Results;

namespace AdModel.Workflows;

/// <summary><c>admodel mcmc</c>. Each chain is one piece of the work, and each of its draws one row.</summary>
internal sealed class McmcWork : IDividedWork
{
    /// <summary>What the sampler saw, under Stan's names. These follow the quantities in a row.</summary>
    public static readonly string[] SamplerColumns =
        ["accept_stat__", "stepsize__", "treedepth__", "n_leapfrog__", "divergent__", "energy__", "lp__"];

    private const long MostValues = 400_000_000;

    private readonly PosteriorSetup _setup;
    private readonly SamplerSettings _settings;

    public McmcWork(Session session, SamplerSettings settings)
    {
        (Session, _setup) = (session, PosteriorSetup.AfterPhases(session));
        _settings = settings with
        {
            Seed = session.Options.Seed,
            Threads = session.Options.Threads,
            Progress = share => session.Options.Advance?.Invoke("sampling", share),
        };
        long draws = (long)settings.Chains * settings.Draws;
        if (draws * _setup.Quantities.Cells.Count > MostValues)
        {
            throw new ModelException(SamplingMessages.TooManyDraws(draws, _setup.Quantities.Cells.Count));
        }
    }

    public Session Session { get; }

    public string Noun => "chain";

    public int Count => _settings.Chains;

    public string Identity => FormattableString.Invariant(
        $"{Count} {_settings.Draws} {_settings.Warmup} {_settings.TargetAcceptance} {_settings.MostDepth}");

    public static double[] SamplerValues(Transition draw) =>
        [draw.Acceptance, draw.StepSize, draw.Depth, draw.Steps, draw.IsDivergent ? 1 : 0, draw.Energy,
            -draw.State.Potential];

    public void Run(IReadOnlyList<int> numbers, Action<Replicate> finish)
    {
        List<(double[] Point, double[] Seen)>[] kept =
            [.. Enumerable.Range(0, Count).Select(_ => new List<(double[], double[])>())];
        new NutsSampler(_setup.Posterior, _settings)
            .Run([.. numbers.Select(number => number - 1)], (chain, draw, isWarmup) =>
            kept[chain].AddRange(isWarmup ? [] : [(draw.State.Point, SamplerValues(draw))]));
        Session.EndStage("sampling");
        Threads.Share(numbers, Session.Options.Threads, () => number =>
        {
            List<(double[] Point, double[] Seen)> draws = kept[number - 1];
            double[][] values =
                _setup.Quantities.At([.. draws.Select(draw => draw.Point)], draw => (draw * Count) + number);
            finish(new Replicate(number, [.. values.Zip(draws, double[] (row, draw) => [.. row, .. draw.Seen])]));
        });
    }

    public CommandResult Summarise(IReadOnlyList<Replicate> all) =>
        new DrawAssessment(Session, _setup.Quantities.Cells, _settings, [.. all.Select(chain => chain.Rows)]).Result();
}
