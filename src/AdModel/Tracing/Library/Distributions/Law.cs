using AdModel.Randomness;

namespace AdModel.Tracing.Library;

/// <summary>
/// A distribution on plain numbers: what simulation and residuals need of it. Each method takes the subject's values
/// and the parameters, as a <see cref="Term"/> has them.
/// </summary>
internal abstract class Law
{
    /// <summary>True for a composition, whose elements keep their sum.</summary>
    public virtual bool HasFixedTotal => false;

    public static Law Find(string name, int parameters) =>
        (Law?)UnivariateLaw.Find(name, parameters) ?? CompositionLaw.Find(name) ?? (Law)GaussianLaw.Find(name)!;

    /// <summary>
    /// The fitted values: the median where there is no mean, or where the model gives it, as a lognormal's.
    /// </summary>
    public abstract double[] Fitted(double[] subject, double[][] parameters);

    /// <summary>
    /// Quantile residuals (Dunn and Smyth 1996), which are standard normal if the model is right. The elements of a
    /// vector are each taken given those before it (Trijoulet et al. 2023).
    /// </summary>
    public abstract double[] Residuals(double[] subject, double[][] parameters, RandomStream random);

    public abstract double[] Draw(double[] subject, double[][] parameters, RandomStream random);
}
