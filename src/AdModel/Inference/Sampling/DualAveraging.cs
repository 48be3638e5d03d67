namespace AdModel.Inference;

/// <summary>Tunes a step size towards a rate of acceptance (Hoffman and Gelman 2014, section 3.2).</summary>
internal sealed class DualAveraging(double firstSize, double target)
{
    /// <summary>Stiffer than the paper's 0.05, since a whitened start is near the right size already.</summary>
    private const double Shrinkage = 0.15;
    private const double Delay = 10;
    private const double Forgetting = 0.75;

    private double _count;
    private double _shortfall;

    /// <summary>The logarithm of the size to keep.</summary>
    public double SettledLog { get; private set; } = Math.Log(firstSize);

    /// <summary>The size to try next.</summary>
    public double Update(double acceptance)
    {
        _shortfall += (target - acceptance - _shortfall) / (++_count + Delay);
        double next = Math.Log(firstSize) - (Math.Sqrt(_count) / Shrinkage * _shortfall);
        SettledLog += (next - SettledLog) * Math.Pow(_count, -Forgetting);
        return Math.Exp(next);
    }
}
