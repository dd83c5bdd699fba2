using GotEval.Contracts;
using GotEval.Contracts.Demand;
using GotEval.Contracts.Runs;
using GotEval.Contracts.Scorecards;
using GotEval.Input.Phrasing;
using GotEval.Input.Products;
using GotEval.Running.Scorecards;
using GotEval.Running.Submitting;
using GotEval.Storage;
using GotEval.Storage.Blobs;

namespace GotEval.Running.Feeding;

/// <summary>Lays corrected rows over a run's stored input, and keeps beside it what the source said in each.</summary>
internal sealed class Amender(IBlobStore blobs)
{
    private readonly ShardStore _shards = new(blobs);

    public static string NoteOn(int rows, string scorecard) =>
        $"{Wording.Count(rows, "row")} kept the value that `goteval correct` or `reevaluate` gave on scorecard '{scorecard}'.";

    /// <param name="manifest">The input.</param>
    /// <param name="carried">What has been laid over it already, and what the new run is to add to its scorecard.</param>
    /// <param name="rows">The rows to lay over it now.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    /// <exception cref="BadInputException">The run lacks a row's locale, or its product table a row's product.</exception>
    public async Task<RunManifest> LayAsync(
        RunManifest manifest,
        RunAmendments carried,
        IEnumerable<Amendment> rows,
        CancellationToken cancellationToken
    )
    {
        var demand = new RunDemand(_shards, manifest);
        var applied = carried.Applied.ToDictionary(row => row.Key);
        var alone = carried.Applied.Where(row => row.StandsAlone).Select(row => (row.Key.Cell, row.Key.Series)).ToHashSet();
        var changed = new List<Amendment>();
        foreach (var (key, value, _, _) in rows.OrderBy(row => row.Key.Cell))
        {
            var (stored, hasOthers) = await demand.ReadAsync(key, cancellationToken).ConfigureAwait(false);
            if (!stored.Equals(value))
            {
                var before = applied.GetValueOrDefault(key)
                    ?? new(key, value, stored, !hasOthers || alone.Contains((key.Cell, key.Series)));
                changed.Add(applied[key] = before with { Value = value });
            }
        }

        manifest =
            changed.Count == 0
                ? manifest
                : await ApplyAsync(
                        manifest,
                        changed,
                        await demand.ReadLocalesAsync(cancellationToken).ConfigureAwait(false),
                        cancellationToken
                    )
                    .ConfigureAwait(false);
        return await RecordAsync(manifest, carried with { Applied = [.. applied.Values.OrderBy(row => row.Key.Cell)] }, cancellationToken)
            .ConfigureAwait(false);
    }

    /// <summary>Stores a run's corrections, and names them in its manifest.</summary>
    public async Task<RunManifest> RecordAsync(RunManifest manifest, RunAmendments amendments, CancellationToken cancellationToken)
    {
        var blob = amendments is { Applied: [], Requested: [] }
            ? null
            : await new ScorecardStore(blobs).WriteAsync(amendments, cancellationToken).ConfigureAwait(false);
        return manifest with { Feed = (manifest.Feed ?? new()) with { Amendments = blob } };
    }

    /// <inheritdoc cref="Corrections.ApplyAsync"/>
    public async Task<RunManifest> ChangeAsync(
        RunManifest manifest,
        IAsyncEnumerable<ProductPeriod> ordered,
        bool replaces,
        int locales,
        CancellationToken cancellationToken
    )
    {
        var laid = await Corrections.ApplyAsync(manifest, ordered, replaces, _shards, locales, cancellationToken).ConfigureAwait(false);
        var again = manifest.Shards.Select(shard => shard.SolveAgain).FirstOrDefault(selection => selection is not null);
        manifest = manifest with { Shards = laid.Shards, Periods = laid.Periods, Series = laid.Series, OnlyProduct = laid.OnlyProduct };
        return again is null ? manifest : await manifest.WithSolveAgainAsync(again, _shards, cancellationToken).ConfigureAwait(false);
    }

    private static ProductPeriod DemandOf(IGrouping<ProductPeriodKey, Amendment> rows, Dictionary<string, ushort> locales)
    {
        var sides = rows.ToLookup(row => row.Key.Series);
        var forecasts = sides.Select(side => side.Key).OfType<Series>().Order(Series.Order);
        return new(
            rows.Key,
            sides.Contains(null) ? ValuesOf(null) : null,
            [.. forecasts.Select(one => new SeriesForecast(one, ValuesOf(one)))]
        );

        LocaleValues ValuesOf(Series? series)
        {
            var ordered = sides[series].OrderBy(row => locales[row.Key.Locale]).ToList();
            return new([.. ordered.Select(row => locales[row.Key.Locale])], [.. ordered.Select(row => row.Value)]);
        }
    }

    private async Task<RunManifest> ApplyAsync(
        RunManifest manifest,
        List<Amendment> rows,
        Dictionary<string, ushort> locales,
        CancellationToken cancellationToken
    )
    {
        if (rows.Find(row => !locales.ContainsKey(row.Key.Locale)) is { Key: var stray })
        {
            throw new BadInputException(
                $"The run that holds {stray.Cell.Period} has no locale {Wording.Quote(stray.Locale)}. Leave the row out, "
                    + "or score that period again with the locale."
            );
        }

        if (await _shards.ReadProductsAsync(manifest.Products, cancellationToken).ConfigureAwait(false) is { } table)
        {
            ProductTableReader.RequireAll(table, rows.Select(row => row.Key.Cell.Product));
        }

        var ordered = rows.GroupBy(row => row.Key.Cell).Select(cell => DemandOf(cell, locales));
        return await ChangeAsync(manifest, ordered.ToAsyncEnumerable(), replaces: false, locales.Count, cancellationToken)
            .ConfigureAwait(false);
    }
}
