using System.Globalization;
using AdModel.Results;
using AdModel.Tracing;

namespace AdModel.Workflows;

/// <summary>
/// A whole fit under other settings, as a piece of work. It may have other quantities than its neighbours, so it
/// carries their labels.
/// </summary>
internal sealed class VariantFit(Replicate piece)
{
    public double Objective => piece.Rows[0][0];

    /// <summary>The number of fixed effects, less one for each sum that is held at zero.</summary>
    public int Parameters => (int)piece.Rows[0][1];

    /// <summary>The number of values that <c>~</c> statements observe.</summary>
    public int Observations => (int)piece.Rows[0][2];

    /// <summary>A number that other observations would all but surely change.</summary>
    public double DataSignature => piece.Rows[0][3];

    public IEnumerable<(string Name, int[] Index, double Value, double Error)> Estimates =>
        piece.Rows[1].Select((value, at) => (piece.Labels[at].Split('[', ',', ']'), value, piece.Rows[2][at]))
            .Select(entry => (
            entry.Item1[0],
            Array.ConvertAll(
                entry.Item1.Skip(1).SkipLast(1).ToArray(), text => int.Parse(text, CultureInfo.InvariantCulture)),
            entry.value,
            entry.Item3));

    public IEnumerable<(string Name, int[] Index, double Value, double Error)> Derived => Estimates.Skip(FirstDerived);

    public int FirstDerived => (int)piece.Rows[0][4];

    public IEnumerable<(string Label, double Value)> Components =>
        piece.Labels.Skip(piece.Rows[1].Length).Zip(piece.Rows[3]);

    public static Replicate Of(int number, BaseFit fit, string? failure)
    {
        (var observed, ActiveParameters active) = (new Observations(fit.Run, fit.Whole), fit.Run.Active);
        double signature =
            observed.Data.Select((value, at) => double.IsNaN(value) ? 0 : value * Math.Sqrt(2 + at)).Sum();
        double[][] rows =
        [
            [fit.Result.Objective, active.FixedCount - active.Deviations.Count(), observed.Count, signature,
                active.Cells.Count],
            [.. fit.Estimates.Select(estimate => estimate.Value)],
            [.. fit.Estimates.Select(estimate => estimate.StandardError ?? double.NaN)],
            [.. fit.Result.Components.Select(component => component.Value)],
        ];
        return new Replicate(number, rows, failure)
        {
            Labels = [.. fit.Estimates.Select(estimate => estimate.Label),
                .. fit.Result.Components.Select(component => component.Name)],
            Warnings =
                [.. fit.Session.Machine.Warnings.Where(warning => warning.Code is not ("at-bound" or "on-corner"))],
        };
    }
}
