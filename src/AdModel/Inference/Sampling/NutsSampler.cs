using AdModel.Autodiff;
using AdModel.Randomness;
using static System.Numerics.Tensors.TensorPrimitives;

namespace AdModel.Inference;

internal sealed record SamplerSettings
{
    public int Chains { get; init; } = 4;

    /// <summary>The draws that each chain keeps.</summary>
    public int Draws { get; init; } = 1000;

    public int Warmup { get; init; } = 500;

    public double TargetAcceptance { get; init; } = 0.8;

    public int MostDepth { get; init; } = 10;

    public int Seed { get; init; } = 1;

    /// <summary>The number of the first chain, which picks its random numbers.</summary>
    public int FirstChain { get; init; } = 1;

    public int Threads { get; init; } = 1;

    /// <summary>Where every chain starts, in free coordinates; null to scatter them about the mode.</summary>
    public double[]? Start { get; init; }

    /// <summary>Told the share of the work that is done.</summary>
    public Action<double>? Progress { get; init; }

    /// <summary>Ends the chains early, with the draws that they have.</summary>
    public CancellationToken Stop { get; init; }
}

/// <summary>
/// Runs chains side by side, in the lanes of each core. They meet only at the ends of the warm-up's windows, to pool
/// what they have learnt, so the draws do not depend on how they are spread over lanes and threads.
/// </summary>
internal sealed class NutsSampler(Posterior posterior, SamplerSettings settings)
{
    /// <summary>Where the windows end, as shares of the warm-up. The first and last tune the step size alone.</summary>
    private static readonly double[] WindowEnds = [0.06, 0.2, 0.45, 0.85, 1];

    private readonly Dictionary<(int Worker, int Chains), LaneObjective> _objectives = [];
    private Metric _metric = posterior.Metric;
    private double _stepSize = Math.Pow(Math.Max(1, posterior.Mode.Length), -0.25);
    private int _done;

    /// <summary>
    /// Gives each draw to <paramref name="keep"/>, with its chain from zero and whether it is of the warm-up.
    /// </summary>
    /// <param name="wanted">The chains that go on after the warm-up.</param>
    public void Run(IReadOnlyList<int> wanted, Action<int, Transition, bool> keep)
    {
        NutsChain[] chains = [.. Enumerable.Range(settings.FirstChain, settings.Chains).Select(Start)];
        for (int window = 0, start = 0; window < WindowEnds.Length; window++)
        {
            int length = (int)(WindowEnds[window] * settings.Warmup) - start;
            WarmUp(chains, length, window > 0 && window < WindowEnds.Length - 1 && length >= 10, keep);
            start += length;
        }

        Advance([.. wanted.Select(chain => chains[chain])], settings.Draws, (index, draw) =>
            keep(wanted[index], draw, false));
    }

    private NutsChain Start(int number)
    {
        var random = new RandomStream(settings.Seed, RandomUse.Chain, number);
        double[] point = settings.Start ?? posterior.Scatter(random, ObjectiveOf(0, 1));
        return new NutsChain(new ChainState(point, [], 0, []), random, settings.MostDepth);
    }

    private void WarmUp(NutsChain[] chains, int length, bool adaptsMetric, Action<int, Transition, bool> keep)
    {
        DualAveraging[] tuners = Array.ConvertAll(chains, _ => new DualAveraging(_stepSize, settings.TargetAcceptance));
        List<ChainState>[] states = Array.ConvertAll(chains, _ => new List<ChainState>());
        Advance(chains, length, (chain, draw) =>
        {
            chains[chain].StepSize = tuners[chain].Update(draw.Acceptance);
            states[chain].AddRange(adaptsMetric ? [draw.State with { Point = [] }] : []);
            keep(chain, draw, true);
        });
        _stepSize = Math.Exp(tuners.Average(tuner => tuner.SettledLog));
        _metric =
            adaptsMetric && !settings.Stop.IsCancellationRequested ? MetricEstimator.Improve(_metric, states) : _metric;
    }

    private LaneObjective ObjectiveOf(int worker, int chains)
    {
        lock (_objectives)
        {
            return _objectives[(worker, chains)] =
                _objectives.GetValueOrDefault((worker, chains)) ?? posterior.InLanes(chains);
        }
    }

    private void Advance(NutsChain[] chains, int count, Action<int, Transition> keep)
    {
        int workers = Math.Min(settings.Threads, chains.Length);
        Threads.Run(workers, worker =>
        {
            int[] own = [.. Enumerable.Range(0, chains.Length).Where(chain => chain % workers == worker)];
            LaneObjective objective = ObjectiveOf(worker, own.Length);
            foreach (NutsChain chain in own.Select(index => chains[index]))
            {
                int size = chain.State.Point.Length;
                var stay = new Move(chain.State with { Whitened = new double[size] }, new double[size], new(size));
                (chain.State, chain.StepSize) = (Step(objective, [stay])[0], _stepSize);
            }

            RunTogether(objective, [.. own.Select(index =>
                (chains[index], Transitions(chains[index], count, draw => keep(index, draw)).GetEnumerator()))]);
        });
    }

    private IEnumerable<Move> Transitions(NutsChain chain, int count, Action<Transition> keep)
    {
        for (int draw = 0; draw < count && !settings.Stop.IsCancellationRequested; draw++)
        {
            foreach (Move step in chain.Advance())
            {
                yield return step;
            }

            keep(chain.Last);
            settings.Progress?.Invoke(
                Interlocked.Increment(ref _done) / (settings.Chains * ((double)settings.Warmup + settings.Draws)));
        }
    }

    /// <summary>Each turn takes one step for every chain, wherever in its own trajectory that is.</summary>
    private void RunTogether(LaneObjective objective, List<(NutsChain Chain, IEnumerator<Move> Steps)> running)
    {
        while (running.RemoveAll(entry => !entry.Steps.MoveNext()) >= 0 && running.Count > 0
            && !settings.Stop.IsCancellationRequested)
        {
            ChainState[] reached = Step(objective, [.. running.Select(entry => entry.Steps.Current)]);
            for (int index = 0; index < reached.Length; index++)
            {
                running[index].Chain.Reached = reached[index];
            }
        }
    }

    /// <summary>Each move's step is turned into the point that it reaches.</summary>
    private ChainState[] Step(LaneObjective objective, Move[] moves)
    {
        double[][] whitened = Array.ConvertAll(moves, move =>
        {
            double[] sum = move.Vectors.Lend();
            Add<double>(move.Step, move.From.Whitened, sum);
            return sum;
        });
        double[][] points = _metric.Expand(Array.ConvertAll(moves, move => move.Step));
        Array.ForEach(moves, move => Add<double>(move.Step, move.From.Point, move.Step));
        double[][] gradients = Array.ConvertAll(moves, move => move.Vectors.Lend());
        double[] values = objective.Evaluate(points, gradients);
        _metric.Contract(gradients);
        return [.. points.Select(
            (point, index) => new ChainState(point, whitened[index], values[index], gradients[index]))];
    }
}
