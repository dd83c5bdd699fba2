using GotEval.Contracts.Runs;
using GotEval.Storage;

namespace GotEval.Running.Intake;

/// <summary>A shard's input in its stored form, before it is stored.</summary>
internal sealed record PackedShard(ShardEntry Entry, ReadOnlyMemory<byte> Content)
{
    private const int WritesInFlight = 4;

    /// <summary>Stores shards while the next are made. They are made on the calling thread, which so waits only when the store lags.</summary>
    public static ShardEntry[] Store(IEnumerable<PackedShard> shards, ShardStore store, CancellationToken cancellation)
    {
        var (entries, writes) = (new List<ShardEntry>(), new Queue<Task>());
        try
        {
            foreach (var (entry, content) in shards)
            {
                entries.Add(entry);
                writes.Enqueue(Task.Run(() => store.WritePackedAsync(entry.Input, content, cancellation), cancellation));
                WaitUntil(WritesInFlight);
            }

            WaitUntil(0);
            return [.. entries];
        }
        finally
        {
            Task.WhenAll(writes).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing).GetAwaiter().GetResult();
        }

        void WaitUntil(int left)
        {
            while (writes.Count > left)
            {
                writes.Dequeue().GetAwaiter().GetResult();
            }
        }
    }
}
