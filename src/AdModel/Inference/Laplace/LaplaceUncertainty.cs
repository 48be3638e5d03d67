using AdModel.Autodiff;
using AdModel.Sparse;

namespace AdModel.Inference;

/// <summary>
/// Standard errors with random effects: the variance given the fixed effects, bᵀ H⁻¹ b, plus the delta-method variance
/// that comes through the fixed effects and the mode's movement with them (Kass and Steffey 1989). The quantities are
/// the fixed effects, the random effects and then the derived ones.
/// </summary>
internal sealed class LaplaceUncertainty : Uncertainty
{
    /// <summary>
    /// Up to this many random effects in a quantity, their pairs are looked for in the inverse subset.
    /// </summary>
    private const int FewEffects = 30;

    private readonly List<(int Effect, double Slope)[]> _slopes;
    private readonly SparseCholesky _factor;
    private readonly double[] _inverse;

    private LaplaceUncertainty(List<double[]?> loadings, List<(int, double)[]> slopes, SparseCholesky factor)
        : base(loadings) => (_slopes, _factor, _inverse) = (slopes, factor, factor.InverseSubset());

    public static Uncertainty Of(LaplaceObjective objective, Optimum optimum, Recording derived)
    {
        (double[] point, int fixedCount) = (objective.Complete(optimum.Point).Point, optimum.Point.Length);
        double[][] sensitivities = objective.Sensitivities(optimum);
        var outputs = new OutputGradients(derived, point);
        IEnumerable<List<(int Input, double Slope)>> gradients =
            point.Select((_, own) => (List<(int, double)>)[(own, 1)])
            .Concat(
                derived.Outputs.Select(output =>
                    double.IsFinite(outputs.ValueOf(output)) ? outputs.Of(output) : [(0, double.NaN)]));
        (List<double[]?> loadings, List<(int, double)[]> slopes) = ([], []);
        foreach (List<(int Input, double Slope)> gradient in gradients)
        {
            double[] total = new double[fixedCount];
            foreach ((int input, double slope) in gradient)
            {
                for (int index = 0; index < fixedCount; index++)
                {
                    total[index] += slope * (
                        input >= fixedCount ? sensitivities[index][input - fixedCount] : input == index ? 1 : 0);
                }
            }

            bool isHeld = loadings.Count < fixedCount && optimum.IsAtBound(loadings.Count);
            loadings.Add(isHeld ? null : optimum.Curvature.Loadings(index => total[index]));
            slopes.Add([.. from term in gradient
                           let effect = term.Input - fixedCount
                           where effect >= 0
                           select (effect, term.Slope)]);
        }

        return new LaplaceUncertainty(loadings, slopes, objective.Factor);
    }

    public override double StandardError(int quantity) => Math.Sqrt(Shared(quantity, quantity) + Conditional(quantity));

    public override double[] Covariance(IReadOnlyList<int> quantities)
    {
        double[] matrix = base.Covariance(quantities);
        foreach ((int row, int quantity) in quantities.Index().Where(entry => _slopes[entry.Item].Length > 0))
        {
            double[] solved = Solve(quantity);
            for (int column = 0; column <= row; column++)
            {
                matrix[(column * quantities.Count) + row] =
                    matrix[(row * quantities.Count) + column] += Along(quantities[column], solved);
            }
        }

        return matrix;
    }

    private double Conditional(int quantity)
    {
        (int Effect, double Slope)[] terms = _slopes[quantity];
        double sum = terms.Length <= FewEffects ? 0 : double.NaN;
        for (int pair = 0; pair < terms.Length * terms.Length && !double.IsNaN(sum); pair++)
        {
            ((int row, double first), (int column, double second)) =
                (terms[pair / terms.Length], terms[pair % terms.Length]);
            sum += _factor.Pattern.Find(row, column) is >= 0 and var place
                ? first * second * _inverse[place]
                : double.NaN;
        }

        return double.IsNaN(sum) ? Along(quantity, Solve(quantity)) : sum;
    }

    private double[] Solve(int quantity)
    {
        double[] vector = new double[_factor.Pattern.Size];
        Array.ForEach(_slopes[quantity], term => vector[term.Effect] = term.Slope);
        _factor.Solve(vector);
        return vector;
    }

    private double Along(int quantity, double[] vector)
    {
        double sum = 0;
        foreach ((int effect, double slope) in _slopes[quantity])
        {
            sum += slope * vector[effect];
        }

        return sum;
    }
}
