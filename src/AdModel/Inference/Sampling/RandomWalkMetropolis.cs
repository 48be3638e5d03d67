using AdModel.Randomness;
using static System.Numerics.Tensors.TensorPrimitives;

namespace AdModel.Inference;

/// <summary>
/// One chain of normal proposals shaped by the posterior's metric. During the warm-up their size is tuned towards the
/// best rate of acceptance (Roberts, Gelman and Gilks 1997).
/// </summary>
internal static class RandomWalkMetropolis
{
    /// <summary>The point after each proposal, warm-up included.</summary>
    public static IEnumerable<double[]> Run(Posterior posterior, SamplerSettings settings)
    {
        var random = new RandomStream(settings.Seed, RandomUse.Chain, settings.FirstChain);
        (LaneObjective objective, double[] point) = (posterior.InLanes(1), settings.Start ?? posterior.Mode);
        (double potential, double size) = (objective.Evaluate([point]).Values[0], 2.38 / Math.Sqrt(point.Length));
        var tuner = new DualAveraging(size, point.Length == 1 ? 0.44 : 0.234);
        for (int draw = 1,
            count = settings.Warmup + settings.Draws; draw <= count && !settings.Stop.IsCancellationRequested; draw++)
        {
            double[] proposal = posterior.Metric.Expand([random.Normals(point.Length)])[0];
            MultiplyAdd(proposal, size, point, proposal);
            double trial = objective.Evaluate([proposal]).Values[0];
            double chance = double.IsFinite(trial) ? Math.Min(1, Math.Exp(potential - trial)) : 0;
            (point, potential) = random.Uniform() < chance ? (proposal, trial) : (point, potential);
            size = draw < settings.Warmup ? tuner.Update(chance) : Math.Exp(tuner.SettledLog);
            settings.Progress?.Invoke((double)draw / count);
            yield return point;
        }
    }
}
