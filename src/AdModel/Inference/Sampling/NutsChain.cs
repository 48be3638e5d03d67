using AdModel.Randomness;
using static System.Numerics.Tensors.TensorPrimitives;

namespace AdModel.Inference;

/// <summary>A place in a chain.</summary>
/// <param name="Whitened">Its whitened displacement since the metric last changed.</param>
/// <param name="Potential">Minus the log density.</param>
/// <param name="Gradient">That of the potential, whitened.</param>
internal sealed record ChainState(double[] Point, double[] Whitened, double Potential, double[] Gradient);

/// <summary>A whitened step that a chain needs taken.</summary>
/// <param name="Vectors">Lends the vectors of the state at its end.</param>
internal readonly record struct Move(ChainState From, double[] Step, TrajectoryVectors Vectors);

/// <summary>One draw, with what the sampler saw on the way to it.</summary>
internal sealed record Transition(
    ChainState State, double Acceptance, double StepSize, int Depth, int Steps, bool IsDivergent, double Energy);

/// <summary>
/// The No-U-Turn sampler with multinomial draws from the trajectory (Hoffman and Gelman 2014; Betancourt 2017). It
/// pauses for each gradient, so that many chains can have theirs worked out together, one to a lane.
/// </summary>
internal sealed class NutsChain(ChainState start, RandomStream random, int mostDepth)
{
    private const double DivergentError = 1000;

    private readonly Stack<Tree> _subtrees = [];
    private readonly TrajectoryVectors _vectors = new(start.Point.Length);
    private readonly double[] _seam = new double[start.Point.Length];

    public ChainState State { get; set; } = start;

    public double StepSize { get; set; }

    public Transition Last { get; private set; } = null!;

    /// <summary>The answer to the last pause: the state at the end of the step that it asked for.</summary>
    public ChainState Reached { get; set; } = start;

    /// <summary>One transition. It pauses at each step that it needs taken.</summary>
    public IEnumerable<Move> Advance()
    {
        var origin = new Leaf(State, random.Normals(State.Point.Length));
        (Tree whole, var tally) = (new Tree(origin, origin, origin.Momentum, 0, origin, 0), new Tally(origin.Energy));
        for (bool isForward = true, goesOn = true; goesOn && whole.Depth < mostDepth;)
        {
            whole = isForward == (isForward = random.Uniform() < 0.5) ? whole : whole.Reversed;
            (Leaf edge, double length) = (whole.Far, isForward ? StepSize : -StepSize);
            _subtrees.Clear();
            while (goesOn && (_subtrees.Count == 0 || _subtrees.Peek().Depth < whole.Depth))
            {
                double[] momentum = Sum(edge.Momentum, -length / 2, edge.State.Gradient);
                double[] step = _vectors.Lend();
                Multiply(momentum, length, step);
                yield return new Move(edge.State, step, _vectors);
                MultiplyAdd(Reached.Gradient, -length / 2, momentum, momentum);
                edge = new Leaf(Reached, momentum);
                goesOn = tally.Admit(edge.Energy)
                    && Push(new Tree(edge, edge, momentum, tally.Start - edge.Energy, edge, 0));
            }

            if (goesOn)
            {
                (whole, goesOn) = Join(whole, _subtrees.Pop(), favoursFar: true);
            }
        }

        ChainState chosen = whole.Chosen.State;
        State = new ChainState([.. chosen.Point], [.. chosen.Whitened], chosen.Potential, [.. chosen.Gradient]);
        _vectors.TakeBack();
        Last = new Transition(
            State, tally.Acceptance / tally.Steps, StepSize, whole.Depth, tally.Steps, tally.IsDivergent,
            whole.Chosen.Energy);
    }

    private static bool Spreads(Leaf near, Leaf far, double[] total) =>
        Dot<double>(near.Momentum, total) > 0 && Dot<double>(far.Momentum, total) > 0;

    private double[] Sum(double[] first, double weight, double[] second)
    {
        double[] sum = _vectors.Lend();
        MultiplyAdd(second, weight, first, sum);
        return sum;
    }

    /// <summary>Adds a leaf, and joins subtrees of equal depth. False if one of them has turned.</summary>
    private bool Push(Tree tree)
    {
        bool goesOn = true;
        while (goesOn && _subtrees.Count > 0 && _subtrees.Peek().Depth == tree.Depth)
        {
            (tree, goesOn) = Join(_subtrees.Pop(), tree, favoursFar: false);
        }

        _subtrees.Push(tree);
        return goesOn;
    }

    /// <summary>A turn is also looked for across the seam, where the test of the whole can miss it.</summary>
    private (Tree Joined, bool GoesOn) Join(Tree near, Tree far, bool favoursFar)
    {
        double weight = Math.Max(near.LogWeight, far.LogWeight)
            + Math.Log(1 + Math.Exp(-Math.Abs(near.LogWeight - far.LogWeight)));
        bool takesFar = random.Uniform() < Math.Exp(far.LogWeight - (favoursFar ? near.LogWeight : weight));
        double[] total = Sum(near.Total, 1, far.Total);
        bool goesOn = Spreads(near.Near, far.Far, total) && (near.Depth == 0
            || (Spreads(near.Near, far.Near, AcrossSeam(near, far.Near))
                && Spreads(near.Far, far.Far, AcrossSeam(far, near.Far))));
        return (new Tree(near.Near, far.Far, total, weight, (takesFar ? far : near).Chosen, near.Depth + 1), goesOn);
    }

    private double[] AcrossSeam(Tree tree, Leaf beyond)
    {
        Add<double>(tree.Total, beyond.Momentum, _seam);
        return _seam;
    }

    private sealed record Leaf(ChainState State, double[] Momentum)
    {
        public double Energy { get; } = State.Potential + (SumOfSquares<double>(Momentum) / 2);
    }

    /// <param name="Far">The end from which it grows.</param>
    /// <param name="Total">The sum of its momenta.</param>
    private sealed record Tree(Leaf Near, Leaf Far, double[] Total, double LogWeight, Leaf Chosen, int Depth)
    {
        public Tree Reversed => this with { Near = Far, Far = Near };
    }

    private sealed class Tally(double start)
    {
        public double Start => start;

        public int Steps { get; private set; }

        public double Acceptance { get; private set; }

        public bool IsDivergent { get; private set; }

        public bool Admit(double energy)
        {
            IsDivergent = !(double.IsFinite(energy) && energy - start < DivergentError);
            (Steps, Acceptance) = (Steps + 1, Acceptance + (IsDivergent ? 0 : Math.Min(1, Math.Exp(start - energy))));
            return !IsDivergent;
        }
    }
}
