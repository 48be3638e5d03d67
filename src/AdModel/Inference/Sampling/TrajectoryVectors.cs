namespace AdModel.Inference;

/// <summary>
/// Lends a chain the vectors of one trajectory, and the same ones for the next, so that they stay in the cache. They
/// come uncleared. Past a megabyte there is no such gain, and the rest are left to the garbage collector.
/// </summary>
internal sealed class TrajectoryVectors(int length)
{
    private const int MostKept = (1 << 20) / sizeof(double);

    private readonly List<double[]> _kept = [];
    private int _lent;

    public double[] Lend()
    {
        if (_lent == _kept.Count && _lent * length < MostKept)
        {
            _kept.Add(new double[length]);
        }

        return _lent < _kept.Count ? _kept[_lent++] : new double[length];
    }

    public void TakeBack() => _lent = 0;
}
