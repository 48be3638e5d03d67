using MathNet.Numerics;

namespace AdModel.Tracing.Library;

/// <summary>
/// ADMB's <c>random_number_generator</c>: the Mersenne Twister (Matsumoto and Nishimura 1998), seeded and scaled so
/// that a seed gives ADMB's own sequence. It is written out because a recording has to save and restore its state.
/// </summary>
internal sealed class RandomGenerator : ObjectValue
{
    private const int Length = 624;

    private readonly uint[] _state = new uint[Length];
    private int _next;

    public RandomGenerator(int seed) => Seed(seed);

    public override string Description => "a random number generator";

    public void Seed(int seed)
    {
        (_state[0], _next) = ((uint)seed, 0);
        for (uint index = 1; index < Length; index++)
        {
            _state[index] = (1812433253 * (_state[index - 1] ^ (_state[index - 1] >> 30))) + index;
        }

        Uniform();
    }

    public double Uniform()
    {
        uint joined = (_state[_next] & 0x80000000) | (_state[(_next + 1) % Length] & 0x7FFFFFFF);
        uint bits = _state[_next] = _state[(_next + 397) % Length] ^ (joined >> 1) ^ (joined % 2 * 0x9908B0DF);
        _next = (_next + 1) % Length;
        bits ^= bits >> 11;
        bits ^= (bits << 7) & 0x9D2C5680;
        bits ^= (bits << 15) & 0xEFC60000;
        return Math.ScaleB((bits ^ (bits >> 18)) + 0.5, -32);
    }

    /// <summary>Box and Muller (1958), using the cosine only.</summary>
    public static double Normal(Func<double> uniform) =>
        Math.Sqrt(-2 * Math.Log(uniform())) * Math.Cos(2 * Math.PI * uniform());

    /// <summary>
    /// By a product of uniforms for a small mean; else by rejection from a Cauchy envelope (Devroye 1986).
    /// </summary>
    public double Poisson(double mean)
    {
        double count = 0;
        if (!(mean >= 12))
        {
            for (double product = Uniform(); product > Math.Exp(-mean); product *= Uniform())
            {
                count++;
            }

            return count;
        }

        while (true)
        {
            double cauchy = Math.Tan(Math.PI * Uniform());
            count = Math.Floor(mean + (Math.Sqrt(2 * mean) * cauchy));
            if (count >= 0 && !(Uniform() > 0.9 * (1 + (cauchy * cauchy)) * Math.Exp(LogMass(count) - LogMass(mean))))
            {
                return count;
            }
        }

        double LogMass(double at) => (at * Math.Log(mean)) - SpecialFunctions.GammaLn(at + 1);
    }

    public override Action Snapshot()
    {
        (uint[] state, int next) = ([.. _state], _next);
        return () =>
        {
            state.CopyTo(_state, 0);
            _next = next;
        };
    }
}
