using System.Runtime.InteropServices;

namespace AdModel.Autodiff;

/// <summary>A run of instructions of one operation. Their results go to adjacent slots.</summary>
internal readonly record struct Batch(Operation Operation, int Count, int FirstSlot, int FirstOperand);

/// <summary>
/// The part of a graph that some results and its guards need, scheduled for the executor. Slots hold the inputs, then
/// the constants, then each instruction's result in order. A program never changes, so threads share it.
/// </summary>
internal sealed class CompiledProgram
{
    /// <summary>The most numbers in a vector; a wide batch may run this far past its end.</summary>
    public const int WidestVector = 8;

    /// <param name="checksGuards">False for a program that only runs at points where another has checked them.</param>
    public CompiledProgram(Graph graph, IEnumerable<Scalar> results, bool checksGuards = true)
    {
        int[] resultNodes = [.. results.Select(graph.NodeOf)];
        int[] guards = checksGuards ? [.. graph.Guards.Keys] : [];
        var lowering = new Lowering(graph, [.. resultNodes, .. guards]);
        var schedule = new Scheduler(lowering, graph.Count);
        InputCount = graph.Inputs.Count;
        (int[] slots, List<int> constants) = AssignSlots(graph, lowering, schedule, [.. resultNodes, .. guards]);
        Constants = [.. constants.Select(node => graph[node].Value)];
        Settled = graph.Data is null
            ? null
            : new SettledNodes(
                graph, [.. constants.Where(node => graph[node].IsVariable).Select(node => (slots[node], node))]);
        SlotCount = InputCount + Constants.Length + schedule.Order.Count + WidestVector;
        Results = Array.ConvertAll(resultNodes, node => slots[node]);
        Guards = Array.ConvertAll(guards, node => (slots[node], graph.Guards[node]));
        (Batches, Operands) = LayOut(graph, lowering, schedule, slots);
    }

    public int InputCount { get; }

    public int SlotCount { get; }

    public double[] Constants { get; }

    /// <summary>The constants that change with the data, if there are such.</summary>
    public SettledNodes? Settled { get; }

    public Batch[] Batches { get; }

    /// <summary>
    /// Each instruction's operand slots in turn; where <see cref="IsCounted"/>, their number comes first.
    /// </summary>
    public int[] Operands { get; }

    public int[] Results { get; }

    public (int Slot, double Value)[] Guards { get; }

    /// <summary>The function of each call, by the slot of its result.</summary>
    public Dictionary<int, Subfunction> Functions { get; } = [];

    public static bool IsCounted(Operation operation) => operation is >= Operation.GammaCdf and <= Operation.Call;

    private (int[] Slots, List<int> Constants) AssignSlots(
        Graph graph, Lowering lowering, Scheduler schedule, int[] results)
    {
        int[] slots = new int[graph.Count];
        Array.Fill(slots, -1);
        List<int> constants = [];
        for (int input = 0; input < InputCount; input++)
        {
            slots[graph.Inputs[input]] = input;
        }

        foreach (Instruction instruction in lowering.Instructions)
        {
            slots[instruction.Node] = 0;
        }

        PlaceConstants(CollectionsMarshal.AsSpan(lowering.Operands));
        PlaceConstants(results);
        int next = InputCount + constants.Count;
        schedule.Order.ForEach(instruction => slots[lowering.Instructions[instruction].Node] = next++);
        return (slots, constants);

        void PlaceConstants(ReadOnlySpan<int> nodes)
        {
            foreach (int node in nodes)
            {
                if (slots[node] < 0)
                {
                    slots[node] = InputCount + constants.Count;
                    constants.Add(node);
                }
            }
        }
    }

    private (Batch[] Batches, int[] Operands) LayOut(Graph graph, Lowering lowering, Scheduler schedule, int[] slots)
    {
        ReadOnlySpan<int> nodes = CollectionsMarshal.AsSpan(lowering.Operands);
        var batches = new Batch[schedule.Batches.Count];
        int counts = schedule.Batches.Sum(batch => IsCounted(batch.Operation) ? batch.Count : 0);
        int[] operands = new int[nodes.Length + counts + (2 * WidestVector)];
        for (int batch = 0, done = 0, written = 0; batch < batches.Length; batch++)
        {
            (Operation operation, int count) = schedule.Batches[batch];
            batches[batch] = new Batch(operation, count, InputCount + Constants.Length + done, written);
            for (int end = done + count; done < end; done++)
            {
                Instruction instruction = lowering.Instructions[schedule.Order[done]];
                if (IsCounted(operation))
                {
                    operands[written++] = instruction.Count;
                }

                foreach (int node in nodes.Slice(instruction.Start, instruction.Count))
                {
                    operands[written++] = slots[node];
                }

                if (operation == Operation.Call)
                {
                    Functions[slots[instruction.Node]] = graph.FunctionOf(instruction.Node);
                }
            }
        }

        return (batches, operands);
    }
}
