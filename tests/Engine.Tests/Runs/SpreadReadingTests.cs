using GotEval.Contracts.Reading;
using GotEval.Contracts.Runs;
using GotEval.Grains.Work;
using GotEval.Input;
using GotEval.Storage;
using GotEval.Storage.Blobs;

namespace GotEval.Engine.Tests;

public sealed class SpreadReadingTests
{
    private static readonly Catalogue Catalogue = new(Products: 90, Periods: 4, Locales: 6, Models: 2);
    private static readonly ReadSizes Whole = ReadSizes.Usual with { ShardWork = 2000 };
    private static readonly ReadSizes Small = Whole with { PieceBytes = 9000, BatchRows = 500, BlockRows = 20, LeastBytes = 0 };

    [Theory]
    [InlineData(1, 9000, 500)]
    [InlineData(3, 2500, 70)]
    [InlineData(2, 70_000, 3000)]
    public async Task Any_readers_pieces_and_lots_store_the_shards_of_one_reader(int workers, int pieceBytes, int batchRows)
    {
        await using var bench = new Workbench(new EngineOptions { Workers = workers });
        var input = bench.Input(Catalogue);
        var (alone, expected) = await SubmitAsync(bench, input, Whole);

        var shares = new List<double>();
        var sizes = Small with { PieceBytes = pieceBytes, BatchRows = batchRows };
        var (spread, manifest) = await SubmitAsync(
            bench,
            input with
            {
                Progress = share =>
                {
                    lock (shares)
                    {
                        shares.Add(share);
                    }
                },
            },
            sizes
        );

        Assert.InRange(expected.Shards.Count, 10, 40);
        Assert.Equal(expected.Shards.Select(shard => shard.Input), manifest.Shards.Select(shard => shard.Input));
        Assert.Equal(expected.Periods, manifest.Periods);
        Assert.Equal(expected.Series, manifest.Series);
        Assert.Equal(alone.Input.Files, spread.Input.Files);
        Assert.Equal(Catalogue.Cells, spread.Cells);
        Assert.Equal(1, shares[^1], 1e-9);
        Assert.Empty(await ListAsync(bench, Layout.Exchange));
    }

    [Theory]
    [InlineData("m0,p0003,2025-01-06,l001,1", "line 4322: a second forecast", "the first is at line 148")]
    [InlineData("m0,p0003,2025-01-06,l001,many", "line 4322", "is not a number")]
    public async Task Bad_input_stores_no_run_and_pruning_clears_what_it_left(string lastRow, string place, string problem)
    {
        await using var bench = new Workbench();
        var input = bench.Input(Catalogue);
        await File.AppendAllLinesAsync(input.Forecasts[0].Name, [lastRow]);

        var error = await Assert.ThrowsAsync<InputException>(() => SubmitAsync(bench, input, Small));

        Assert.Contains(place, error.Message);
        Assert.Contains(problem, error.Message);
        Assert.Empty(await ListAsync(bench, Layout.Runs));

        // As a submitter that was killed leaves it.
        await bench.Client.Backend.Blobs.WriteAsync($"{Layout.Exchange}{Guid.NewGuid():n}-piece-0-0-0", new byte[9], default, default);
        await bench.Client.PruneAsync(new PruneOptions { KeepLast = 1 });
        Assert.Empty(await ListAsync(bench, Layout.Exchange));
        Assert.Empty(await ListAsync(bench, Layout.Inputs));
    }

    [Fact]
    public async Task A_file_that_changes_while_it_is_read_is_refused()
    {
        await using var bench = new Workbench();
        var input = bench.Input(Catalogue);
        var path = input.Actuals[0].Name;

        var error = await Assert.ThrowsAsync<InputChangedException>(() =>
            SubmitAsync(bench, input with { Progress = _ => File.SetLastWriteTimeUtc(path, DateTime.UtcNow.AddDays(1)) }, Small)
        );

        Assert.Contains("actuals.csv' changed while it was being read", error.Message);
    }

    private static async Task<(RunInfo Run, RunManifest Manifest)> SubmitAsync(Workbench bench, InputSet input, ReadSizes sizes)
    {
        bench.Client.Backend.Sizes = sizes;
        var run = (await bench.ScoreAsync(input)).Info;
        return (run, await new RunStore(bench.Client.Backend.Blobs).ReadManifestAsync(run.Id, default));
    }

    private static ValueTask<List<BlobEntry>> ListAsync(Workbench bench, string prefix) =>
        bench.Client.Backend.Blobs.ListAsync(prefix, default).ToListAsync();
}
