using System.Runtime.ExceptionServices;

namespace AdModel.Autodiff;

/// <summary>Runs numbered pieces of work side by side, on stacks deep enough to trace a model.</summary>
internal static class Threads
{
    private const int StackBytes = 64 << 20;

    /// <summary>Threads take the items one at a time. After a failure, no further item is begun.</summary>
    /// <param name="newWorker">Gives each thread what it does with an item.</param>
    public static void Share<T>(IReadOnlyList<T> items, int threads, Func<Action<T>> newWorker)
    {
        int taken = 0;
        Run(Math.Min(threads, items.Count), _ =>
        {
            try
            {
                Action<T> work = newWorker();
                for (int next; (next = Interlocked.Increment(ref taken)) <= items.Count;)
                {
                    work(items[next - 1]);
                }
            }
            finally
            {
                taken = items.Count;
            }
        });
    }

    /// <summary>Piece 0 runs on the calling thread. The first failure is thrown once all have ended.</summary>
    public static void Run(int count, Action<int> work)
    {
        var failures = new ExceptionDispatchInfo?[count];
        Thread[] others = [.. Enumerable.Range(1, Math.Max(0, count - 1))
            .Select(piece => new Thread(() => Attempt(piece), StackBytes))];
        Array.ForEach(others, thread => thread.Start());
        if (count > 0)
        {
            Attempt(0);
        }

        Array.ForEach(others, thread => thread.Join());
        Array.Find(failures, failure => failure is not null)?.Throw();

        void Attempt(int piece)
        {
            try
            {
                work(piece);
            }
            catch (Exception failure) when (count > 1)
            {
                failures[piece] = ExceptionDispatchInfo.Capture(failure);
            }
        }
    }
}
