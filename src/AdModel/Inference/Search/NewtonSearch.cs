using static System.Numerics.Tensors.TensorPrimitives;

namespace AdModel.Inference;

/// <summary>
/// Trust-region Newton steps on the exact Hessian, until rounding stops them. Convergence is judged by the fall that an
/// undamped step still promises (the Newton decrement; Boyd and Vandenberghe 2004, section 9.5), which no change of
/// the parameters' scales can alter.
/// </summary>
/// <param name="interrupts">Told of each step that failed, from and to; true ends the search as stalled.</param>
internal sealed class NewtonSearch(
    IObjective objective, Bounds bounds, SearchBudget budget, Func<double[], double[], bool>? interrupts = null)
{
    /// <summary>Enough, against a unit diagonal, to let a Hessian that is singular to rounding be factored.</summary>
    private const double LeastDamping = 1e-13;

    /// <summary>
    /// A promised fall under this, in units of log likelihood, is within 0.0005 standard errors of the optimum.
    /// </summary>
    private const double ConvergedFall = 1e-7;

    private const double NegligibleFall = 1e-10;

    private Sample _at = null!;
    private double[] _scales = [];
    private double[] _lastStep = [];
    private double _damping;
    private double _startValue;
    private bool _isInterrupted;

    /// <summary>The size of a change in the objective that could be rounding.</summary>
    private double Noise => 1e-13 * Math.Abs(_at.Value);

    /// <summary>1 for a log likelihood; less for an objective that is tiny throughout.</summary>
    private double Unit => Math.Min(1, Math.Abs(_startValue - _at.Value) + Math.Abs(_at.Value) + 1e-30);

    public Optimum Run(Sample start)
    {
        (_at, _startValue, _scales) = (start, start.Value, new double[start.Point.Length]);
        int mostSteps = start.Point.Length > 300 ? 60
            : start.Point.Length <= 30 && objective is GraphObjective graph
                ? Math.Clamp(30_000_000 / graph.Program.Operands.Length, 200, 5000)
            : 200;
        for ((int step, double lastFall) = (0, double.PositiveInfinity); ; step++)
        {
            budget.Report(_at.Value, bounds.MaxGradient(_at));
            double[][] hessian = objective.Hessian(_at.Point, budget.Settings.Threads);
            if (!Rescale(hessian))
            {
                return End(StopReason.NotFinite, hessian);
            }

            var model = new QuadraticModel(_at, hessian, _scales, bounds);
            Proposal? newton = model.Propose(LeastDamping) ?? model.Propose(1e-9);
            double[] downward = model.NegativeDirection;
            double fall = Math.Abs(newton?.Fall ?? double.PositiveInfinity);
            if (newton is not null && fall < NegligibleFall * Unit && !MovesOntoBound(newton)
                && (fall < 1e-22 * Unit || fall > lastFall / 10))
            {
                return EndAtRest(newton, hessian);
            }

            lastFall = fall;
            bool isOver = budget.Remaining <= 0 || step >= mostSteps;
            if (isOver || !(Descend(model, newton) || (newton is null && !_isInterrupted && LeaveSaddle(downward))))
            {
                return EndWithoutProgress(model, newton, hessian, isOver);
            }

            if ((objective.HasDifferencedHessian || !budget.Settings.NeedsHessian) && fall < ConvergedFall
                && !Enumerable.Range(0, _scales.Length).Any(IsDrifting(newton!, 0.01)))
            {
                return End(StopReason.Converged, hessian);
            }
        }
    }

    private Func<int, bool> IsDrifting(Proposal newton, double least) =>
        index => Math.Abs(_lastStep[index]) > least * Math.Max(1, Math.Abs(newton.Point[index]));

    private Optimum End(StopReason reason, double[][] hessian) => new(_at, bounds, reason) { Hessian = hessian };

    private bool MovesOntoBound(Proposal proposal) => Enumerable.Range(0, _scales.Length).Any(index =>
        proposal.Point[index] != _at.Point[index]
            && (proposal.Point[index] == bounds.Lower[index] || proposal.Point[index] == bounds.Upper[index]));

    /// <summary>
    /// Near a true minimum the steps shrink. Long steps of one size and sign, for ever less gain, lead to infinity.
    /// </summary>
    private Optimum EndAtRest(Proposal newton, double[][] hessian)
    {
        int[] drifting = [.. Enumerable.Range(0, _lastStep.Length)
            .Where(IsDrifting(newton, 1e-3)).Where(index =>
                (newton.Point[index] - _at.Point[index]) / _lastStep[index] > 0.9)];
        return End(
            drifting.Length == 0 ? StopReason.Converged : StopReason.NoFiniteOptimum,
            hessian) with
        { Drifting = drifting };
    }

    private Optimum EndWithoutProgress(QuadraticModel model, Proposal? newton, double[][] hessian, bool isOver)
    {
        // Downward curvature that no step can turn into a fall is rounding in a flat direction.
        Proposal? step = newton ?? (isOver || _isInterrupted ? null : model.Propose(1e-5));
        bool isAtRest = step is not null && (Math.Abs(step.Fall) < Math.Max(ConvergedFall * Unit, 10 * Noise)
            || step.Point.Zip(_at.Point).All(pair =>
                Math.Abs(pair.First - pair.Second) <= 1e-11 * Math.Abs(pair.Second)));
        return isAtRest && !_isInterrupted
            ? EndAtRest(step!, hessian)
            : End(isOver ? StopReason.EvaluationLimit : StopReason.Stalled, hessian);
    }

    /// <summary>
    /// A parameter's scale is the root of its curvature. It may fall only gradually, or steps would leap at an
    /// inflection.
    /// </summary>
    private bool Rescale(double[][] hessian)
    {
        for (int index = 0; index < _scales.Length; index++)
        {
            if (bounds.Holds(_at, index) && !Array.TrueForAll(hessian[index], double.IsFinite))
            {
                Array.Clear(hessian[index]);
                Array.ForEach(hessian, row => row[index] = 0);
            }

            double scale = Math.Max(Math.Sqrt(Math.Abs(hessian[index][index])), _scales[index] / 2);
            _scales[index] = scale > 1e-150 ? scale : 1 / Math.Max(1, Math.Abs(_at.Point[index]));
        }

        return Array.TrueForAll(hessian, row => Array.TrueForAll(row, double.IsFinite));
    }

    /// <summary>
    /// Raises the damping until a step is taken, then lowers it by how well the model did (Nielsen 1999).
    /// </summary>
    private bool Descend(QuadraticModel model, Proposal? newton)
    {
        _damping = newton?.Fall < 1e-3 ? 0 : _damping;
        for (double growth = 4; _damping < 1e20 && budget.Remaining > 0; _damping = Math.Max(_damping * growth, 1e-8))
        {
            if ((_damping <= 0 ? newton : model.Propose(_damping)) is not { } proposal)
            {
                growth = 10;
                continue;
            }

            if (proposal.Point.SequenceEqual(_at.Point) || (_damping > 0 && Math.Abs(proposal.Fall) < Noise / 100))
            {
                return false;
            }

            Sample trial = budget.Evaluate(objective, proposal.Point);
            double agreement = (_at.Value - trial.Value) / Math.Abs(proposal.Fall);
            bool isLower = _at.Value - trial.Value > 10 * Noise && agreement > 1e-3;
            if (trial.IsFinite
                && (isLower || (Math.Abs(proposal.Fall) <= 100 * Noise && IsCloser(model, proposal, trial, 0.9))))
            {
                MoveTo(trial);
                _damping = agreement > 0.75 ? (_damping > 1e-11 ? _damping / 8 : 0)
                    : agreement < 0.25 ? 2 * _damping
                    : _damping;
                ReuseFactor(model, proposal, worthTrying: proposal.Fall < 1e-2 && ReferenceEquals(proposal, newton));
                return true;
            }

            if (_isInterrupted = trial.IsFinite && interrupts?.Invoke(_at.Point, trial.Point) == true)
            {
                return false;
            }

            growth = Math.Min(2 * growth, 30);
        }

        return false;
    }

    /// <summary>
    /// Where the objective's fall is lost in rounding, the gradient still tells which point is nearer.
    /// </summary>
    private bool IsCloser(QuadraticModel model, Proposal proposal, Sample trial, double share)
    {
        return trial.Value <= _at.Value + (100 * Noise)
            && (MovesOntoBound(proposal) || Decrement(trial) < share * Decrement(_at));

        double Decrement(Sample sample) =>
            -Dot<double>(sample.Gradient, model.Solve(proposal.Factor, proposal.Free, sample.Gradient));
    }

    /// <summary>
    /// Chord steps: near the end the last Hessian is good for several more, at the price of a gradient each.
    /// </summary>
    private void ReuseFactor(QuadraticModel model, Proposal proposal, bool worthTrying)
    {
        for (int count = 0; worthTrying && count < 8 && budget.Remaining > 0; count++)
        {
            double[] step = model.Solve(proposal.Factor, proposal.Free, _at.Gradient);
            if (-Dot<double>(step, _at.Gradient) < (objective.HasDifferencedHessian ? 1e-16 : 1e-26) * Unit)
            {
                return;
            }

            Sample trial = budget.Evaluate(
                objective, [.. _at.Point.Select((value, index) => bounds.Clamp(index, value + step[index]))]);
            worthTrying = trial.IsFinite && IsCloser(model, proposal with { Point = _at.Point }, trial, 0.1);
            _at = worthTrying ? trial : _at;
        }
    }

    /// <summary>Tries both ways along a direction of negative curvature, where the gradient is no guide.</summary>
    private bool LeaveSaddle(double[] direction)
    {
        double size = Math.Sqrt(direction.Select((part, index) => part * part * _scales[index] * _scales[index]).Sum());
        for (double length = 16 / size; length * size > 1e-4 && budget.Remaining > 0; length /= 4)
        {
            foreach (double signed in (double[])[length, -length])
            {
                Sample trial = budget.Evaluate(
                    objective,
                    [.. _at.Point.Select((value, index) => bounds.Clamp(index, value + (signed * direction[index])))]);
                if (trial.IsFinite && trial.Value < _at.Value - Math.Max(100 * Noise, 1e-12 * Unit))
                {
                    MoveTo(trial);
                    _damping = 1e-3;
                    return true;
                }
            }
        }

        return false;
    }

    private void MoveTo(Sample trial)
    {
        _lastStep = [.. trial.Point.Zip(_at.Point, (to, from) => to - from)];
        _at = trial;
    }
}
