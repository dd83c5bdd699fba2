using System.Runtime.InteropServices;
using GotEval.Contracts.Demand;
using GotEval.Grains.Shards;
using GotEval.Running.Runs;
using GotEval.Scoring;
using GotEval.Scoring.Demand;
using GotEval.Storage;
using Microsoft.Extensions.Logging.Abstractions;

namespace GotEval.Engine.Tests;

public sealed class DonorReaderTests
{
    [Fact]
    public async Task Of_an_earlier_run_only_the_wanted_cells_stay_in_memory()
    {
        await using var bench = new Workbench();
        var earlier = (await bench.ScoreAsync(bench.Input(new Catalogue(Products: 20, Periods: 1, Locales: 6)))).Stored;
        var job = earlier.Manifest.JobFor(0, earlier.Info);
        var wanted = DemandShard.Of([(await earlier.ReadDemandAsync(0, default)).ObjectAt(7)]);
        var costs = new RunCosts(await earlier.ReadGeographyAsync(default));
        var draft = new ShardDraft(
            job with
            {
                Shard = job.Shard with { Donors = [.. earlier.Summary.Results] },
            },
            wanted,
            costs,
            MeasureList.Standard
        );

        await new DonorReader(new ShardStore(bench.Client.Backend.Blobs), NullLogger<DonorReader>.Instance).FillAsync(draft, default);

        Assert.Empty(draft.Open);
        Assert.Equal((await earlier.ReadScoresAsync(0, default))[7], draft.Cells.Scores[0]);
        Assert.True(MemoryMarshal.TryGetArray(draft.Cells.Plans[0], out var held));
        Assert.Equal(draft.Cells.Plans[0].Length, held.Array!.Length);
    }
}
