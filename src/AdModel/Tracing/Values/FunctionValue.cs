using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using AdModel.Diagnostics;
using AdModel.Language.Syntax;
using AdModel.Tracing.Library;

namespace AdModel.Tracing;

/// <summary>Statements with the number of local variables that they need.</summary>
internal sealed record Routine(StatementNode Body, int SlotCount)
{
    /// <summary>Runs the statements with the given values in their first slots.</summary>
    public Value Run(Machine machine, params ReadOnlySpan<Value> arguments)
    {
        var frame = new Frame(machine, SlotCount);
        arguments.CopyTo(frame.Slots);
        return Body.Execute(frame) == Flow.Return ? frame.Result : Value.Void;
    }
}

internal sealed record FunctionParameter(ModelType Type, bool IsReference, Routine? Default);

/// <summary>
/// One definition of a function. It is filled in after all names are known, since functions may recurse.
/// </summary>
internal sealed class FunctionDefinition(FunctionSyntax syntax)
{
    public FunctionSyntax Syntax { get; } = syntax;

    public FunctionParameter[] Parameters { get; set; } = [];

    public Routine Routine { get; set; } = null!;

    public bool Takes(int count) =>
        count <= Syntax.Parameters.Count && count >= Syntax.Parameters.Count(parameter => parameter.Default is null);
}

/// <summary>
/// All the overloads of one of the model's own functions. A call takes the one nearest its arguments.
/// </summary>
internal sealed class FunctionValue(string name) : ObjectValue
{
    private const int MaximumDepth = 1000;

    public List<FunctionDefinition> Definitions { get; } = [];

    public override string Description => $"the function '{name}'";

    public override Value Index(Machine machine, ReadOnlySpan<Value> indices) => Invoke(machine, indices);

    public Value Invoke(Machine machine, ReadOnlySpan<Value> arguments)
    {
        (FunctionDefinition? chosen, int distance) = Choose(arguments);

        // As in C++, a model's own overloads stand beside the library's, and do not hide them.
        if ((chosen is null || distance >= ModelType.LastResort) && FindBuiltin(arguments.Length) is { } builtin)
        {
            return builtin.Run(new Call(machine, name, arguments));
        }

        return Run(machine, chosen ?? throw NoOverload(arguments), arguments);
    }

    private Overload? FindBuiltin(int count) => BuiltinTable.Shared.Functions.GetValueOrDefault(name)
        ?.Find(overload => overload.Fewest <= count && count <= overload.Most);

    private ModelException NoOverload(ReadOnlySpan<Value> arguments) => new(RunMessages.NoOverload(
        name,
        arguments.ToArray().Select(argument => argument.Describe()),
        Definitions.Select(definition => definition.Syntax.Parameters.Select(parameter => parameter.Type.Name))));

    private (FunctionDefinition? Chosen, int Distance) Choose(ReadOnlySpan<Value> arguments)
    {
        (FunctionDefinition? Chosen, int Distance) best = (null, int.MaxValue);
        foreach (FunctionDefinition definition in Definitions)
        {
            FunctionParameter[] parameters = definition.Parameters;
            bool fits = arguments.Length == parameters.Length
                || (arguments.Length < parameters.Length && parameters[arguments.Length].Default is not null);
            int? distance = fits ? 0 : null;
            for (int position = 0; position < arguments.Length && distance is not null; position++)
            {
                distance += parameters[position].Type.Distance(arguments[position]);
            }

            best = distance < best.Distance ? (definition, distance.Value) : best;
        }

        return best;
    }

    private Value Run(Machine machine, FunctionDefinition definition, ReadOnlySpan<Value> arguments)
    {
        if (machine.CallDepth >= MaximumDepth || !RuntimeHelpers.TryEnsureSufficientExecutionStack())
        {
            throw new ModelException(RunMessages.RecursionTooDeep(name));
        }

        int site = machine.Site;
        machine.Step(site);
        var frame = new Frame(machine, definition.Routine.SlotCount);
        List<ConvertedReference>? converted = Pass(frame, definition.Parameters, arguments);
        if (definition.Syntax.Kind == FunctionKind.Separable)
        {
            machine.RandomEffects.NoteSeparableCall(arguments);
        }

        machine.CallDepth++;
        try
        {
            definition.Routine.Body.Execute(frame);
        }
        finally
        {
            machine.CallDepth--;
        }

        machine.MoveTo(site);
        foreach (ConvertedReference reference in CollectionsMarshal.AsSpan(converted))
        {
            reference.CarryBack(machine);
        }

        return frame.Result;
    }

    private static List<ConvertedReference>? Pass(
        Frame frame, FunctionParameter[] parameters, ReadOnlySpan<Value> arguments)
    {
        (Machine machine, List<ConvertedReference>? converted) = (frame.Machine, null);
        for (int position = 0; position < parameters.Length; position++)
        {
            (ModelType type, bool isReference, Routine? fallback) = parameters[position];
            Value argument = position < arguments.Length ? arguments[position] : fallback!.Run(machine);
            frame.Slots[position] = isReference ? type.Refer(machine, argument) : type.Construct(machine, [argument]);
            if (isReference && ConvertedReference.Of(type, argument, frame.Slots[position]) is { } reference)
            {
                (converted ??= []).Add(reference);
            }
        }

        return converted;
    }
}
