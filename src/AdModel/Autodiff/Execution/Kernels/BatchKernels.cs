using System.Runtime.CompilerServices;

namespace AdModel.Autodiff;

/// <summary>
/// The executor's loops. A slot holds one <typeparamref name="T"/>: a number for one point, or a vector for as many
/// points as it has lanes. Operand slots were checked when the program was laid out, so nothing is checked here.
/// </summary>
internal static unsafe class BatchKernels<T>
    where T : unmanaged, ILanes<T>
{
    /// <summary>In operands.</summary>
    private const int LongDot = 16;

    /// <typeparam name="TWide">The vector on which a single point's exponentials and logarithms run.</typeparam>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Run<TWide>(CompiledProgram program, Span<double> slots)
        where TWide : unmanaged, ILanes<TWide>
    {
        fixed (double* numbers = slots[..(program.SlotCount * T.Width)])
        fixed (int* operands = program.Operands)
        {
            foreach (Batch batch in program.Batches)
            {
                var values = (T*)numbers;
                T* result = values + batch.FirstSlot;
                if (batch.Operation is Operation.Exp or Operation.Log or Operation.TamedExp)
                {
                    if (T.Width == 1)
                    {
                        WideKernels<TWide>.Run(batch, numbers, operands + batch.FirstOperand, 1);
                    }
                    else
                    {
                        WideKernels<T>.Run(batch, numbers, operands + batch.FirstOperand, T.Width);
                    }
                }
                else if (
                    !TryArithmetic(batch.Operation, values, operands + batch.FirstOperand, result, result + batch.Count)
                    && !TryOthers(batch.Operation, values, operands + batch.FirstOperand, result, result + batch.Count))
                {
                    LaneByLane(program, batch, numbers, operands + batch.FirstOperand);
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool TryArithmetic(Operation operation, T* v, int* x, T* result, T* end)
    {
        switch (operation)
        {
            case Operation.Add:
                for (; result < end; x += 2)
                {
                    *result++ = v[x[0]] + v[x[1]];
                }

                return true;
            case Operation.Subtract:
                for (; result < end; x += 2)
                {
                    *result++ = v[x[0]] - v[x[1]];
                }

                return true;
            case Operation.Multiply:
                for (; result < end; x += 2)
                {
                    *result++ = Product(v, x);
                }

                return true;
            case Operation.Divide:
                for (; result < end; x += 2)
                {
                    *result++ = v[x[0]] / v[x[1]];
                }

                return true;
            case Operation.MultiplyAdd:
                for (; result < end; x += 3)
                {
                    *result++ = Product(v, x) + v[x[2]];
                }

                return true;
            case Operation.SubtractProduct:
                for (; result < end; x += 3)
                {
                    *result++ = v[x[2]] - Product(v, x);
                }

                return true;
            case Operation.TwoProducts:
                for (; result < end; x += 4)
                {
                    *result++ = Product(v, x) + Product(v, x + 2);
                }

                return true;
            case Operation.Negate:
                for (; result < end; x += 1)
                {
                    *result++ = T.Of(-1) * v[x[0]];
                }

                return true;
            case Operation.Sum:
                for (; result < end; x += x[0] + 1)
                {
                    *result++ = Sum(v, x + 1, x + 1 + x[0]);
                }

                return true;
            case Operation.Dot:
                for (; result < end; x += x[0] + 1)
                {
                    *result++ = Dot(v, x + 1, x + 1 + x[0]);
                }

                return true;
            default:
                return false;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static bool TryOthers(Operation operation, T* v, int* x, T* result, T* end)
    {
        switch (operation)
        {
            case Operation.Sqrt:
                for (; result < end; x += 1)
                {
                    *result++ = T.Sqrt(v[x[0]]);
                }

                return true;
            case Operation.Detach:
                for (; result < end; x += 1)
                {
                    *result++ = v[x[0]];
                }

                return true;
            case Operation.Less:
                for (; result < end; x += 2)
                {
                    *result++ = T.IfLess(v[x[0]], v[x[1]], T.Of(1), default);
                }

                return true;
            case Operation.LessOrEqual:
                for (; result < end; x += 2)
                {
                    *result++ = T.IfAtMost(v[x[0]], v[x[1]], T.Of(1), default);
                }

                return true;
            case Operation.Select:
                for (; result < end; x += 3)
                {
                    *result++ = T.IfZero(v[x[0]], v[x[2]], v[x[1]]);
                }

                return true;
            case Operation.AbsorbingMultiply:
                for (; result < end; x += 2)
                {
                    *result++ = T.IfZero(v[x[0]], default, T.IfZero(v[x[1]], default, v[x[0]] * v[x[1]]));
                }

                return true;
            case Operation.TamedSlope:
                for (; result < end; x += 4)
                {
                    *result++ = T.AllSmallerThan(v[x[0]], Operations.TameLimit) ? v[x[2]] : TamedSlope(v, x);
                }

                return true;
            default:
                return false;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T Sum(T* v, int* x, int* end)
    {
        T sum = v[x[0]];
        while (++x < end)
        {
            sum += v[x[0]];
        }

        return sum;
    }

    /// <summary>A long one is summed in two halves, so that each addition need not wait for the last.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T Dot(T* v, int* x, int* end)
    {
        T sum = Product(v, x);
        x += 2;
        if (end - x >= LongDot)
        {
            T other = Product(v, x);
            for (x += 2; x + 2 < end; x += 4)
            {
                sum += Product(v, x);
                other += Product(v, x + 2);
            }

            sum += other;
        }

        for (; x < end; x += 2)
        {
            sum += Product(v, x);
        }

        return sum;
    }

    /// <summary>
    /// Loads limit these loops, so two slot numbers are read as one. All our targets are little-endian.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T Product(T* v, int* x)
    {
        ulong pair = *(ulong*)x;
        return v[(uint)pair] * v[pair >> 32];
    }

    private static T TamedSlope(T* v, int* x)
    {
        T slope = default;
        for (int lane = 0; lane < T.Width; lane++)
        {
            ((double*)&slope)[lane] = Operations.Evaluate(
                Operation.TamedSlope,
                [Lane(v, x[0], lane), Lane(v, x[1], lane), Lane(v, x[2], lane), Lane(v, x[3], lane)]);
        }

        return slope;
    }

    private static double Lane(T* v, int slot, int lane) => ((double*)(v + slot))[lane];

    /// <summary>The operations that have no vector form.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void LaneByLane(CompiledProgram program, Batch batch, double* numbers, int* x)
    {
        Operation operation = batch.Operation;
        for (int slot = batch.FirstSlot; slot < batch.FirstSlot + batch.Count; slot++)
        {
            int count = operation < Operation.Less ? 1 : operation < Operation.Select ? 2 : *x++;
            for (int lane = 0; lane < T.Width; lane++)
            {
                numbers[((long)slot * T.Width) + lane] =
                    operation < Operation.Less ? Operations.Unary(operation, Lane((T*)numbers, x[0], lane))
                    : operation < Operation.Select
                        ? Operations.Binary(operation, Lane((T*)numbers, x[0], lane), Lane((T*)numbers, x[1], lane))
                    : Counted(
                        operation,
                        program.Functions.GetValueOrDefault(slot),
                        (T*)numbers,
                        new ReadOnlySpan<int>(x, count),
                        lane);
            }

            x += count;
        }
    }

    private static double Counted(Operation operation, Subfunction? function, T* v, ReadOnlySpan<int> x, int lane)
    {
        double[] operands = new double[x.Length];
        for (int index = 0; index < operands.Length; index++)
        {
            operands[index] = Lane(v, x[index], lane);
        }

        return function?.Evaluate(operands) ?? Operations.Evaluate(operation, operands);
    }
}
