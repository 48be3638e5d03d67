using MathNet.Numerics.Random;

namespace AdModel.Randomness;

/// <summary>Keeps apart the streams that share a seed and a number.</summary>
internal enum RandomUse
{
    Model,
    Chain,
    Data,
    Start,
    Projection,
    Residual,
}

/// <summary>
/// Random numbers (xoshiro256**; Blackman and Vigna 2021) that depend on a seed, a use and a number alone, so that a
/// chain or a replicate is the same wherever and whenever it is run.
/// </summary>
internal sealed class RandomStream(int seed, RandomUse use, int number)
{
    private readonly Xoshiro256StarStar _source = new(Mix(Mix(seed) + (int)use) + number, threadSafe: false);

    /// <summary>Strictly between 0 and 1, so that every quantile of it is finite.</summary>
    public double Uniform() => Math.Max(_source.NextDouble(), 1e-17);

    public double Normal() => MathNet.Numerics.Distributions.Normal.Sample(_source, 0, 1);

    public double[] Normals(int count)
    {
        double[] normals = new double[count];
        MathNet.Numerics.Distributions.Normal.Samples(_source, normals, 0, 1);
        return normals;
    }

    public double Gamma(double shape) => MathNet.Numerics.Distributions.Gamma.Sample(_source, shape, 1);

    /// <summary>From zero up to, but not including, the count.</summary>
    public int Index(int count) => Math.Min((int)(Uniform() * count), count - 1);

    /// <summary>The first step of SplitMix64 (Steele, Lea and Flood 2014), which sends near seeds far apart.</summary>
    private static int Mix(int value)
    {
        ulong bits = (ulong)value + 0x9E3779B97F4A7C15;
        bits = (bits ^ (bits >> 30)) * 0xBF58476D1CE4E5B9;
        return (int)(((bits ^ (bits >> 27)) * 0x94D049BB133111EB) >> 32);
    }
}
