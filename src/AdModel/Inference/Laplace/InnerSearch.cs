using AdModel.Sparse;
using static System.Numerics.Tensors.TensorPrimitives;

namespace AdModel.Inference;

internal enum InnerTrouble
{
    NotFinite,
    NoCurvature,
    NoConvergence,
}

/// <param name="Effects">The random effects involved, numbered among themselves.</param>
internal sealed record InnerFailure(InnerTrouble Trouble, int[] Effects);

/// <summary>
/// Finds the mode of the random effects by Newton's method with a line search. The diagonal is raised where the Hessian
/// is not positive definite, and an old factor is reused for as long as it converges quickly enough to pay.
/// </summary>
/// <param name="bounds">Those of the random effects.</param>
internal sealed class InnerSearch(RecentGraphs<JointGraph> graphs, Bounds bounds, CancellationToken cancellation)
{
    private const int MostSteps = 400;

    /// <summary>The log determinant's error goes as the root of the Newton decrement, so that must be tiny.</summary>
    private const double Solved = 1e-18;

    private readonly int _count = bounds.Lower.Length;
    private readonly bool _isBounded = bounds.Lower.Concat(bounds.Upper).Any(double.IsFinite);
    private double[] _point = [];
    private SparseCholesky? _factor;
    private int? _badPivot;
    private double _damping;

    /// <summary>The joint objective and its gradient, with the random effects as the point.</summary>
    public Sample At { get; private set; } = null!;

    /// <summary>The random effects that lie on a bound, pressing against it.</summary>
    public int[] Held => _isBounded ? [.. Enumerable.Range(0, _count).Where(index => bounds.Holds(At, index))] : [];

    public void Restart() => _factor = null;

    /// <summary>
    /// Moves the random effects at the end of a point to their mode. On success the latest graph's factor is that of
    /// the Hessian there, with those that are <see cref="Held"/> made immovable.
    /// </summary>
    public InnerFailure? Solve(double[] point)
    {
        (_point, _damping) = (point, 0);
        At = Evaluate(point[^_count..]);
        InnerFailure? failure = At.IsFinite
            ? Iterate()
            : new(
                InnerTrouble.NotFinite,
                [.. Enumerable.Range(0, _count).Where(index => !double.IsFinite(At.Gradient[index]))]);
        _factor = failure is null ? _factor : null;
        return failure;
    }

    /// <summary>
    /// Factors the Hessian at the present point. Null if that succeeds, else the index of the bad pivot.
    /// </summary>
    public int? Factor(int[] held, double damping = 0)
    {
        SparseCholesky factor = _factor = graphs.Latest.Factor;
        graphs.Latest.Hessian.Evaluate(_point, factor.Values);
        foreach (int diagonal in damping > 0 ? factor.Pattern.Starts.AsSpan(0, _count) : [])
        {
            factor.Values[diagonal] += damping * (Math.Abs(factor.Values[diagonal]) + 1e-3);
        }

        Array.ForEach(held, index => factor.Values[factor.Pattern.Find(index, index)] = 1e100);
        return factor.Factor();
    }

    private InnerFailure? Iterate()
    {
        double[] step = new double[_count];
        double worthwhile = Math.Clamp(Math.Pow(10, -6 / graphs.Latest.FactorCost), 1e-5, 0.05);
        (bool isFresh, double last) = (_factor is null || _isBounded, double.PositiveInfinity);
        for (int count = 0; count < MostSteps; count++)
        {
            if (isFresh && !FactorWithDamping())
            {
                return new InnerFailure(InnerTrouble.NoCurvature, [_badPivot!.Value]);
            }

            Negate<double>(At.Gradient, step);
            _factor!.Solve(step);
            double decrement = -Dot<double>(step, At.Gradient);
            bool isDone = decrement < Solved || (decrement < 1e-11 && decrement > last / 4);
            if (isFresh && isDone)
            {
                return _badPivot is { } flat ? new InnerFailure(InnerTrouble.NoCurvature, [flat]) : null;
            }

            bool moved = (isFresh || (!isDone && decrement < worthwhile * last)) && Descend(step, decrement, isFresh);
            if (isFresh && !moved)
            {
                break;
            }

            (isFresh, last) = (!moved || _isBounded || _damping > 0, moved ? decrement : last);
        }

        double longest = Math.Abs(MaxMagnitude<double>(step));
        return new InnerFailure(
            InnerTrouble.NoConvergence,
            [.. Enumerable.Range(0, _count).Where(index => !(Math.Abs(step[index]) < longest / 2))]);
    }

    private bool FactorWithDamping()
    {
        int[] held = Held;
        _badPivot = Factor(held);
        _damping = _badPivot is null ? 0 : Math.Max(_damping / 10, 1e-4);
        while (_damping is > 0 and < 1e12 && Factor(held, _damping) is not null)
        {
            _damping *= 10;
        }

        return _damping < 1e12;
    }

    /// <summary>Backtracks (Armijo 1966). A fall that is lost in rounding is taken on trust.</summary>
    private bool Descend(double[] step, double decrement, bool mayShorten)
    {
        double noise = (1e-13 * Math.Abs(At.Value)) + (decrement < 1e-8 ? 1e-8 : 0);
        for (double length = 1; length > (mayShorten ? 1e-12 : 0.5); length /= 3)
        {
            double[] effects = new double[_count];
            MultiplyAdd(step, length, At.Point, effects);
            for (int index = 0; _isBounded && index < _count; index++)
            {
                effects[index] = bounds.Clamp(index, effects[index]);
            }

            if (Evaluate(effects) is { IsFinite: true } trial
                && trial.Value <= At.Value - (1e-6 * length * decrement) + noise)
            {
                At = trial;
                return true;
            }
        }

        Evaluate(At.Point);
        return false;
    }

    private Sample Evaluate(double[] effects)
    {
        cancellation.ThrowIfCancellationRequested();
        effects.CopyTo(_point.AsSpan(^_count));
        double[] gradient = new double[_count];
        bool runs = graphs.Find(_point, (graph, point) => graph.RunsAt(point));
        return new Sample(effects, runs ? graphs.Latest.Read(gradient) : double.NaN, gradient);
    }
}
