using AdModel.Autodiff;
using AdModel.Diagnostics;

namespace AdModel.Tracing;

/// <summary>The objective, and what the <c>~</c> statements have added to it under each label.</summary>
internal sealed class Likelihood
{
    private readonly OrderedDictionary<string, Scalar[]> _components = [];

    /// <summary>The first statement of each label that has had only missing values; null once one is there.</summary>
    private readonly Dictionary<string, SourceSpan?> _unobserved = [];

    /// <summary>The variable that <c>objective_function_value</c> names.</summary>
    public Value Objective { get; } = Value.Variable(NumberType.Differentiable);

    public IEnumerable<(string Label, Scalar Total)> Components =>
        _components.Select(component => (component.Key, component.Value[0]));

    public void Reset()
    {
        _components.Clear();
        _unobserved.Clear();
        Objective.Cells[0] = 0;
    }

    /// <summary>Refuses a label that the last evaluation did not use.</summary>
    public void RequireLabels(IEnumerable<string> labels)
    {
        if (labels.FirstOrDefault(label => !_components.ContainsKey(label)) is { } unknown)
        {
            throw new ModelException(
                ReplicateMessages.UnknownLabel(unknown, Spelling.Nearest(unknown, _components.Keys), _components.Keys));
        }
    }

    public void NoteSubject(Machine machine, string label, Value subject)
    {
        bool isPresent = Array.Exists(subject.IsArray ? subject.Array.Flatten() : [subject.Number], x => !x.IsMissing);
        _unobserved[label] = isPresent ? null : _unobserved.GetValueOrDefault(label, machine.Span);
    }

    /// <summary>A gap in the data is skipped in silence, but a wholly empty column is more likely a slip.</summary>
    public void WarnOfEmptyLabels(Machine machine)
    {
        foreach ((string label, SourceSpan? span) in _unobserved.Where(entry => entry.Value is not null))
        {
            machine.Warn(DataMessages.AllMissing(span!.Value, label));
        }
    }

    public void Add(Machine machine, string label, Scalar term)
    {
        term *= machine.Settings.Weights.GetValueOrDefault(label, 1);
        if (!_components.TryGetValue(label, out Scalar[]? total))
        {
            _components[label] = total = new Scalar[1];
        }

        machine.Write(total, 0, total[0] + term);
        machine.Write(Objective.Cells, 0, Objective.Number + term);
    }
}
