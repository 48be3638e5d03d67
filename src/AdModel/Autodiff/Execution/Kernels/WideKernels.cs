using System.Runtime.CompilerServices;

namespace AdModel.Autodiff;

/// <summary>
/// Exponentials and logarithms. The operands are first gathered into the result slots, which are adjacent, and then
/// worked there as whole vectors. A number gets the same result whatever its lane, its neighbours or the width.
/// </summary>
internal static unsafe class WideKernels<T>
    where T : unmanaged, ILanes<T>
{
    private const double VectorLimit = 700;

    /// <param name="points">The numbers in each slot.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Run(Batch batch, double* numbers, int* x, int points)
    {
        int stride = batch.Operation == Operation.TamedExp ? 2 : 1;
        double* first = numbers + ((long)batch.FirstSlot * points);
        double* end = first + ((long)batch.Count * points);
        if (points == 1)
        {
            // The last vector runs on into slots that later batches will write.
            *(T*)end = T.Of(1);
            for (int index = 0; index < batch.Count; index++)
            {
                first[index] = numbers[x[index * stride]];
            }
        }
        else
        {
            for (int index = 0; index < batch.Count; index++)
            {
                ((T*)first)[index] = ((T*)numbers)[x[index * stride]];
            }
        }

        double limit = stride == 2 ? Operations.TameLimit : VectorLimit;
        for (var vector = (T*)first; vector < end; vector++)
        {
            if (batch.Operation == Operation.Log)
            {
                *vector = T.Log(*vector);
            }
            else if (T.AllSmallerThan(*vector, limit))
            {
                *vector = T.Exp(*vector);
            }
            else
            {
                ExpOneByOne(stride == 2, numbers, x, points, first, (double*)vector, end);
            }
        }
    }

    private static void ExpOneByOne(
        bool isTamed, double* numbers, int* x, int points, double* first, double* vector, double* end)
    {
        for (double* number = vector; number < vector + T.Width && number < end; number++)
        {
            *number = Math.Abs(*number) < (isTamed ? Operations.TameLimit : VectorLimit)
                ? OneLane.Exp(new(*number)).Value
                : isTamed
                    ? Operations.Binary(
                        Operation.TamedExp, *number, numbers[(long)x[(2 * ((number - first) / points)) + 1] * points])
                : Math.Exp(*number);
        }
    }
}
