using System.Numerics;
using System.Runtime.InteropServices;

namespace AdModel.Autodiff;

/// <summary>
/// Orders instructions into batches of one operation, by greedy list scheduling. Exponentials and logarithms wait
/// until nothing else can run, which gathers them into long batches for the vector units.
/// </summary>
internal sealed class Scheduler
{
    private const ulong Wide =
        (1UL << (int)Operation.Exp) | (1UL << (int)Operation.Log) | (1UL << (int)Operation.TamedExp);

    private readonly List<Instruction> _instructions;
    private readonly int[] _waitingFor;
    private readonly int[] _userStarts;
    private readonly int[] _users;
    private readonly Queue<int>[] _ready = [.. Enumerable.Range(0, 64).Select(_ => new Queue<int>())];
    private ulong _readyOperations;

    public Scheduler(Lowering lowering, int nodeCount)
    {
        _instructions = lowering.Instructions;
        _waitingFor = new int[_instructions.Count];
        (_userStarts, _users) = FindUsers(CollectionsMarshal.AsSpan(lowering.Operands), nodeCount);
        Order = new List<int>(_instructions.Count);
        for (int instruction = 0; instruction < _waitingFor.Length; instruction++)
        {
            EnqueueIfReady(instruction);
        }

        for (int last = 0; _readyOperations != 0;)
        {
            // Taking operations in rotation lets each queue fill before its turn.
            ulong candidates = (_readyOperations & ~Wide) != 0 ? _readyOperations & ~Wide : _readyOperations;
            last = (last + BitOperations.TrailingZeroCount(BitOperations.RotateRight(candidates, last))) % 64;
            EmitBatch((Operation)last);
        }
    }

    /// <summary>The instructions' numbers, in the order in which to run them.</summary>
    public List<int> Order { get; }

    public List<(Operation Operation, int Count)> Batches { get; } = [];

    /// <summary>
    /// True for an operation that runs several instructions to a vector, so that none may feed another.
    /// </summary>
    public static bool IsWide(Operation operation) => (Wide & (1UL << (int)operation)) != 0;

    private (int[] Starts, int[] Users) FindUsers(ReadOnlySpan<int> operands, int nodeCount)
    {
        bool[] isComputed = new bool[nodeCount];
        int[] starts = new int[nodeCount + 1];
        _instructions.ForEach(instruction => isComputed[instruction.Node] = true);
        foreach (int operand in operands)
        {
            starts[operand] += isComputed[operand] ? 1 : 0;
        }

        for (int node = 1; node <= nodeCount; node++)
        {
            starts[node] += starts[node - 1];
        }

        int[] users = new int[starts[nodeCount]];
        for (int user = _instructions.Count - 1; user >= 0; user--)
        {
            foreach (int operand in operands.Slice(_instructions[user].Start, _instructions[user].Count))
            {
                if (isComputed[operand])
                {
                    users[--starts[operand]] = user;
                    _waitingFor[user]++;
                }
            }
        }

        return (starts, users);
    }

    private void EnqueueIfReady(int instruction)
    {
        if (_waitingFor[instruction] == 0)
        {
            int operation = (int)_instructions[instruction].Operation;
            _ready[operation].Enqueue(instruction);
            _readyOperations |= 1UL << operation;
        }
    }

    private void EmitBatch(Operation operation)
    {
        Queue<int> queue = _ready[(int)operation];
        int count = 0;
        for (int most = IsWide(operation) ? queue.Count : int.MaxValue; count < most && queue.TryDequeue(out int next);
            count++)
        {
            Order.Add(next);
            int node = _instructions[next].Node;
            foreach (int user in _users.AsSpan(_userStarts[node].._userStarts[node + 1]))
            {
                _waitingFor[user]--;
                EnqueueIfReady(user);
            }
        }

        _readyOperations &= queue.Count == 0 ? ~(1UL << (int)operation) : ulong.MaxValue;
        Batches.Add((operation, count));
    }
}
