namespace AdModel.Autodiff;

/// <summary>
/// Data that a graph reads in place of constants, so that one recording serves many data sets. They have no
/// derivatives, and what depends on them alone is worked out once for each change. They serve one thread.
/// </summary>
internal sealed class DataValues(double[] first)
{
    public double[] Values { get; set; } = first;
}
