using AdModel.Randomness;
using AdModel.Sparse;
using MathNet.Numerics.LinearAlgebra;

namespace AdModel.Tracing.Library;

/// <summary>
/// A normal vector whose elements follow one another, each with a mean and a spread given those before it.
/// </summary>
/// <param name="prepare">Takes the subject and the parameters.</param>
internal sealed class GaussianLaw(Func<double[], double[][], GaussianLaw.Conditional> prepare) : Law
{
    /// <summary>A spread of zero marks an element that has no density.</summary>
    public delegate (double Mean, double Spread) Conditional(double[] values, int index);

    public static Law? Find(string name) => name switch
    {
        "random_walk" => new GaussianLaw((_, p) => (x, index) => index == 0 ? (x[0], 0) : (x[index - 1], p[0][0])),
        "ar1" => new GaussianLaw((_, p) => (x, index) => index == 0
            ? (p[0][0], p[2][0] / Math.Sqrt(1 - (p[1][0] * p[1][0])))
            : (p[0][index] + (p[1][0] * (x[index - 1] - p[0][index - 1])), p[2][0])),
        "multivariate_normal" => new GaussianLaw(ByCovariance),
        "gmrf" => new Field(),
        _ => null,
    };

    public override double[] Fitted(double[] subject, double[][] parameters) =>
        prepare(subject, parameters) is var next ? [.. subject.Select((_, index) => next(subject, index).Mean)] : [];

    public override double[] Residuals(double[] subject, double[][] parameters, RandomStream random) =>
        prepare(subject, parameters) is var next
            ? [.. subject.Select((value, index) => (value - next(subject, index).Mean) / next(subject, index).Spread)]
            : [];

    public override double[] Draw(double[] subject, double[][] parameters, RandomStream random)
    {
        (double[] drawn, Conditional next) = ([.. subject], prepare(subject, parameters));
        for (int index = 0; index < drawn.Length; index++)
        {
            (double mean, double spread) = next(drawn, index);
            drawn[index] = mean + (spread * random.Normal());
        }

        return drawn;
    }

    /// <summary>The rows of the inverse Cholesky factor regress each element on those before it.</summary>
    private static Conditional ByCovariance(double[] subject, double[][] parameters)
    {
        (double[] mean, int[] present) = (parameters[0],
            [.. subject.Index().Where(entry => !double.IsNaN(entry.Item)).Select(entry => entry.Index)]);
        Matrix<double> inverse = Matrix<double>.Build
            .Dense(present.Length, present.Length, (i, j) => parameters[1][(present[i] * mean.Length) + present[j]])
            .Cholesky().Factor.Inverse();
        return (x, index) => Array.IndexOf(present, index) is >= 0 and int row
            ? (mean[index]
                - (present[..row].Select((earlier, column) => inverse[row, column] * (x[earlier] - mean[earlier])).Sum()
                / inverse[row, row]), 1 / inverse[row, row])
            : (double.NaN, 0);
    }

    /// <summary>
    /// Its parameters are the mean, and the precision's lower triangle as rows, columns and entries in turn.
    /// </summary>
    private sealed class Field : Law
    {
        public override double[] Fitted(double[] subject, double[][] parameters) => parameters[0];

        /// <summary>Each element is taken given all the others.</summary>
        public override double[] Residuals(double[] subject, double[][] parameters, RandomStream random)
        {
            (double[] pulls, double[] diagonal) = (new double[subject.Length], new double[subject.Length]);
            foreach ((int row, int column, double entry) in Entries(parameters))
            {
                pulls[row] += entry * (subject[column] - parameters[0][column]);
                pulls[column] += row == column ? 0 : entry * (subject[row] - parameters[0][row]);
                diagonal[row] += row == column ? entry : 0;
            }

            return [.. pulls.Zip(diagonal, (pull, own) => pull / Math.Sqrt(own))];
        }

        /// <summary>Rue and Held 2005, algorithm 2.4.</summary>
        public override double[] Draw(double[] subject, double[][] parameters, RandomStream random)
        {
            var factor = new SparseCholesky(
                new SparsePattern(subject.Length, [.. Entries(parameters).Select(entry => (entry.Row, entry.Column))]));
            foreach ((int row, int column, double entry) in Entries(parameters))
            {
                factor.Values[factor.Pattern.Find(row, column)] = entry;
            }

            double[] drawn = random.Normals(subject.Length);
            factor.Factor();
            factor.SolveUpper(drawn, new double[drawn.Length]);
            return [.. drawn.Zip(parameters[0], (step, mean) => mean + step)];
        }

        private static IEnumerable<(int Row, int Column, double Entry)> Entries(double[][] parameters) =>
            parameters[1].Chunk(3).Select(entry => ((int)entry[0], (int)entry[1], entry[2]));
    }
}
