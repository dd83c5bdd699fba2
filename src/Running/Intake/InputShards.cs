using GotEval.Contracts;
using GotEval.Contracts.Reading;
using GotEval.Contracts.Runs;
using GotEval.Input.Merging;
using GotEval.Input.Reading;
using GotEval.Storage;

namespace GotEval.Running.Intake;

/// <summary>Has a submission's lots gathered into stored shards, which are the same however the keys were cut into lots.</summary>
internal sealed class InputShards(ValidatedInput input, SiloReaders readers, ShardStore store)
{
    private readonly InputTally _tally = new(input.Geography.Locales.Count);

    /// <summary>Stores the shards and the geography.</summary>
    /// <exception cref="BadInputException">The rows do not fit together.</exception>
    public async Task<RunManifest> StoreAsync(CancellationToken cancellationToken)
    {
        var shards = await (input.Lots.Count > 1 ? SpreadAsync(cancellationToken) : GatherHereAsync(cancellationToken)).ConfigureAwait(
            false
        );
        return new RunManifest(
            await store.WriteGeographyAsync(input.Geography, cancellationToken).ConfigureAwait(false),
            shards,
            [.. _tally.Periods.Keys.Select(label => new Period(label))],
            [.. _tally.Series],
            _tally.Products.Count == 1 ? _tally.Products.Keys.First() : null
        );
    }

    /// <summary>One lot takes less time than the calls to have it gathered, and can be checked before anything is stored.</summary>
    private async Task<ShardEntry[]> GatherHereAsync(CancellationToken cancellationToken)
    {
        var shards = new List<PackedShard>();
        foreach (var job in input.Lots)
        {
            using var lot = new Lot(job, input.Batches, cancellationToken);
            shards.AddRange(new ShardCutter(job.Rules.Places, readers.Sizes.ShardWork).CutAll(lot.AddNextTo));
            _tally.Add(job, lot.Findings);
        }

        input.Conclude(_tally);
        await readers.HoldOffPruningAsync().ConfigureAwait(false);
        return PackedShard.Store(shards, store, cancellationToken);
    }

    private async Task<ShardEntry[]> SpreadAsync(CancellationToken cancellationToken)
    {
        await readers.BeginAsync().ConfigureAwait(false);
        await input.Batches.ShareAsync(cancellationToken).ConfigureAwait(false);
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(cancellationToken);
        var lots = input.Lots.Select(lot => CutAsync(lot with { ShardWork = readers.Sizes.ShardWork })).ToList();
        var (inOrder, loose) = (new List<Task<CutShards>>(), new List<string>());
        try
        {
            foreach (var (job, gathering) in input.Lots.Zip(lots))
            {
                var lot = await gathering.ConfigureAwait(false);
                _tally.Add(job, lot.Findings!);
                readers.ReportLots((job.Number + 1.0) / lots.Count);
                loose.AddRange(lot.Head is null ? [] : [lot.Head]);
                if (loose.Count > 0 && (!lot.IsOpen || job.Keys.Until is null))
                {
                    inOrder.Add(CutAsync(new SeamJob(job.Number, [.. loose], job.Rules.Places, readers.Sizes.ShardWork)));
                    loose.Clear();
                }

                inOrder.Add(gathering);
                loose.AddRange(lot.Tail is null ? [] : [lot.Tail]);
            }

            input.Conclude(_tally);
            return [.. (await Task.WhenAll(inOrder).ConfigureAwait(false)).SelectMany(cut => cut.Shards)];
        }
        finally
        {
            await stop.CancelAsync().ConfigureAwait(false);
            await Task.WhenAll(lots.Concat<Task>(inOrder)).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }

        async Task<CutShards> CutAsync(ReadJob job) => (CutShards)await readers.RunAsync(job, stop.Token).ConfigureAwait(false);
    }
}
