namespace AdModel.Tracing.Library;

/// <summary>
/// What ADMB's fill_multinomial draws from when it is given a bare seed: two congruential sequences make each number,
/// in single precision, and a third shuffles them (Knuth 1997, section 3.2.2).
/// </summary>
internal sealed class ShuffledGenerator
{
    private const int HighModulus = 714025, LowModulus = 243000, OrderModulus = 134456;

    private readonly float[] _pool = new float[107];
    private long _high;
    private long _low;
    private long _order;

    public ShuffledGenerator(long seed)
    {
        _high = (150889 - seed) % HighModulus;
        _low = NextHigh() % LowModulus;
        _order = NextHigh() % OrderModulus;
        for (int index = 0; index < _pool.Length; index++)
        {
            NextLow();
            _pool[index] = NextHigh() * (1f / HighModulus);
        }
    }

    public double Uniform()
    {
        _order = Math.Abs(((8121 * _order) + 28411) % OrderModulus);
        ref float slot = ref _pool[_pool.Length * _order / OrderModulus];
        float drawn = slot;
        slot = (NextHigh() + (NextLow() * (1f / LowModulus))) * (1f / HighModulus);
        return drawn;
    }

    private long NextHigh() => _high = ((1366 * _high) + 150889) % HighModulus;

    private long NextLow() => _low = ((4561 * _low) + 51349) % LowModulus;
}
