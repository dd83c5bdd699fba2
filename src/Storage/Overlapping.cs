using System.Runtime.CompilerServices;

namespace GotEval.Storage;

/// <summary>Overlaps slow steps without giving up their order.</summary>
internal static class Overlapping
{
    /// <summary>Maps each item in order, with at most <paramref name="window"/> started and not yet consumed.</summary>
    public static async IAsyncEnumerable<TResult> SelectAhead<T, TResult>(
        this IAsyncEnumerable<T> items,
        int window,
        Func<T, Task<TResult>> map,
        [EnumeratorCancellation] CancellationToken cancellationToken = default
    )
    {
        var started = new Queue<Task<TResult>>();
        try
        {
            await foreach (var item in items.WithCancellation(cancellationToken).ConfigureAwait(false))
            {
                cancellationToken.ThrowIfCancellationRequested();
                started.Enqueue(map(item));
                if (started.Count >= window)
                {
                    yield return await started.Dequeue().ConfigureAwait(false);
                }
            }

            while (started.TryDequeue(out var next))
            {
                yield return await next.ConfigureAwait(false);
            }
        }
        finally
        {
            // Nothing goes on behind the back of a caller that has stopped or failed.
            await Task.WhenAll(started.Cast<Task>()).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }

    /// <inheritdoc cref="SelectAhead{T, TResult}(IAsyncEnumerable{T}, int, Func{T, Task{TResult}}, CancellationToken)"/>
    public static IAsyncEnumerable<TResult> SelectAhead<T, TResult>(
        this IEnumerable<T> items,
        int window,
        Func<T, Task<TResult>> map,
        CancellationToken cancellationToken = default
    ) => items.ToAsyncEnumerable().SelectAhead(window, map, cancellationToken);
}
