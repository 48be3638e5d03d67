using AdModel.Autodiff;
using AdModel.Diagnostics;
using AdModel.Tracing.Library;

namespace AdModel.Tracing;

/// <summary>ADMB's two ways to shape a random-effects likelihood outside the model's own arithmetic.</summary>
internal sealed class RandomEffectTerms(Machine machine)
{
    private readonly List<(Member Member, ArrayValue Effects)> _priors = [];
    private readonly Dictionary<int, double> _weightsByNode = [];
    private int _calls;

    /// <summary>From <c>set_multinomial_weights</c>: how many times each call of a SEPARABLE_FUNCTION counts.</summary>
    public double[]? CallWeights { get; set; }

    public void DeclarePrior(Member member, ArrayValue effects) => _priors.Add((member, effects));

    public void Reset()
    {
        _calls = 0;
        _weightsByNode.Clear();
    }

    /// <summary>Gives the random effects among a separable call's arguments that call's weight.</summary>
    public void NoteSeparableCall(ReadOnlySpan<Value> arguments)
    {
        if (CallWeights is null || !machine.IsRecording)
        {
            return;
        }

        double weight = _calls < CallWeights.Length
            ? CallWeights[_calls++]
            : throw new ModelException(RandomEffectMessages.TooFewWeights(CallWeights.Length));
        foreach (Value argument in arguments)
        {
            foreach (Scalar number in argument.Rank >= 0 ? Reductions.Elements(argument) : [])
            {
                _weightsByNode[number.Node] = _weightsByNode.GetValueOrDefault(number.Node, weight) == weight
                    ? weight
                    : double.NaN;
            }
        }
    }

    /// <summary>The weight of each input; null if the model gave none.</summary>
    public double[]? InputWeights(Scalar[] point, IReadOnlyList<ParameterCell> cells) =>
        CallWeights is null || !Array.Exists(point, input => input.IsVariable) ? null :
    [
        .. point.Zip(cells, (input, cell) => !cell.Block.IsRandom ? 1
            : _weightsByNode.GetValueOrDefault(input.Node) is > 0 and var weight ? weight
            : throw new ModelException(RandomEffectMessages.NoOneWeight(cell.Block.Member.Syntax.Span, cell.Label))),
    ];

    /// <summary>Adds each <c>normal_prior M(u)</c>, once the model's <c>evaluate_M</c> has set the matrix.</summary>
    public void AddPriors()
    {
        foreach ((Member member, ArrayValue effects) in _priors)
        {
            machine.Model.Functions.GetValueOrDefault("evaluate_" + member.Name)?.Invoke(machine, []);
            ArrayValue matrix = machine.Globals[member.Slot].Array;
            if (matrix.Length != effects.Length || !matrix.Vectors().All(row => row.Length == effects.Length))
            {
                throw new ModelException(
                    RandomEffectMessages.PriorNotSet(member.Syntax.Span, member.Name, effects.Length));
            }

            machine.Likelihood.Add(machine, member.Name, Prior(member.Syntax.Keyword, matrix, effects.Flatten()));
        }
    }

    /// <summary>As in ADMB, none of the forms has the constant of the normal density.</summary>
    private Scalar Prior(string keyword, ArrayValue matrix, Scalar[] effects) => keyword switch
    {
        "normal_prior" or "gaussian_prior" =>
            Densities.MultivariateNormal(
                effects, LinearAlgebra.Cholesky(matrix)) - (effects.Length * Densities.HalfLogTwoPi),
        "quadratic_prior" => ScalarMath.Dot(effects, new LuFactors(machine, matrix).Solve(effects)),
        _ => ScalarMath.Dot(effects, [.. matrix.Vectors().Select(row => ScalarMath.Dot(row.Numbers, effects))]),
    };
}
