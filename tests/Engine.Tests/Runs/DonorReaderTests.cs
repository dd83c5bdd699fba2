using System.Runtime.InteropServices;
using GotEval.Grains.Shards;
using GotEval.Grains.Work;
using GotEval.Running.Runs;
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
        var wanted = (await earlier.ReadDemandAsync(0, default))[7];
        var reader = new DonorReader(new ShardStore(bench.Client.Backend.Blobs), new EngineOptions(), NullLogger<DonorReader>.Instance);

        var donated = await reader.ReadAsync(
            job with
            {
                Shard = job.Shard with { Donors = [.. earlier.Summary.Results] },
            },
            [wanted],
            default
        );

        var cell = Assert.Single(donated).Value;
        Assert.Equal(wanted.Key.Product, cell.Score.Key.Product);
        Assert.True(MemoryMarshal.TryGetArray(cell.Plan.Bytes, out var held));
        Assert.Equal(cell.Plan.Bytes.Length, held.Array!.Length);
    }
}
