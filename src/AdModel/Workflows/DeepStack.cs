using AdModel.Autodiff;

namespace AdModel.Workflows;

/// <summary>
/// Binding and running a model recurse as deeply as it nests, which a caller's own stack may not allow.
/// </summary>
internal static class DeepStack
{
    public static T Run<T>(Func<T> work)
    {
        T result = default!;
        Threads.Run(2, piece =>
        {
            if (piece == 1)
            {
                result = work();
            }
        });
        return result;
    }
}
