using System.Runtime.CompilerServices;
using GotEval.Client.Reading;
using GotEval.Contracts;
using GotEval.Contracts.Demand;
using GotEval.Contracts.Scorecards;
using GotEval.Scoring;
using GotEval.Scoring.Measures;
using GotEval.Storage;

namespace GotEval.Client;

/// <summary>How one series did on every product of some periods of a scorecard, whether it forecast the product or not.</summary>
/// <remarks>A cell has the weight of its own run's product table, as in the aggregates, so the outcomes add up to those.</remarks>
internal sealed class ProductOutcomes
{
    private const int ReadAhead = 4;

    private readonly ScorecardSlice _slice;
    private readonly SlicedRun _run;
    private readonly ProductTable? _newest;

    private ProductOutcomes(ScorecardSlice slice, SlicedRun run, ProductTable? newest) => (_slice, _run, _newest) = (slice, run, newest);

    public static async Task<ProductOutcomes> OpenAsync(
        ScorecardContents card,
        IReadOnlyCollection<Period> periods,
        CancellationToken cancellationToken
    )
    {
        var slice = await card.SliceAsync(periods, cancellationToken).ConfigureAwait(false);
        var run = SlicedRun.Bare(slice);
        return new(slice, run, await run.ReadProductsAsync(cancellationToken).ConfigureAwait(false));
    }

    /// <summary>Gives each product's group, by the newest table that lists it. Null when these periods have no such column.</summary>
    public Func<string, string>? GroupsBy(string? column) =>
        column is not null && _newest?.Columns.Contains(column, StringComparer.OrdinalIgnoreCase) == true ? _newest.GroupsBy(column) : null;

    public async IAsyncEnumerable<ProductOutcome> ReadAsync(Series series, [EnumeratorCancellation] CancellationToken cancellationToken)
    {
        var (store, tables) = (new ShardStore(_slice.Backend.Blobs), new Dictionary<string, ProductTable?>());
        var parts = _slice.Parts.Index().ToLookup(part => part.Item.Entry.Period, part => part.Index);
        foreach (var (entry, _) in _slice.Periods)
        {
            // Periods mostly share a table, and where each has its own, they are not all kept.
            var (known, names) = (tables, entry.Holders.Select(holder => holder.Products ?? "").ToList());
            tables = [];
            foreach (var name in names.Distinct())
            {
                tables[name] = known.TryGetValue(name, out var table)
                    ? table
                    : await store.ReadProductsAsync(name is "" ? null : name, cancellationToken).ConfigureAwait(false);
            }

            var read = parts[entry.Period].SelectAhead(ReadAhead, part => _slice.ReadPartAsync(part, cancellationToken), cancellationToken);
            await foreach (var part in read.ConfigureAwait(false))
            {
                foreach (var outcome in OutcomesIn(part, series, names.ConvertAll(name => tables[name])))
                {
                    yield return outcome;
                }
            }

            foreach (var (key, units, _) in await _run.ReadUnforecastAsync(entry.Period, cancellationToken).ConfigureAwait(false) ?? [])
            {
                var table = tables.Values.FirstOrDefault(one => one?.Products.ContainsKey(key.Product) == true);
                yield return new(key.Product, key.Period, null, 0, 0, units * table.WorthOf(key.Product));
            }
        }
    }

    /// <summary>Where the series has no cell of a product, another's tells the demand.</summary>
    private static IEnumerable<ProductOutcome> OutcomesIn(ScorePart part, Series series, List<ProductTable?> tables)
    {
        var keys = part.Scores.Keys;
        for (int start = 0, end = 0; start < keys.Length; start = end)
        {
            var at = start;
            for (; end < keys.Length && keys[end].Product == keys[start].Product; end++)
            {
                at = keys[end].Series == series ? end : at;
            }

            var (line, isOwn) = (part.Scores[at], keys[at].Series == series);
            var cell = tables[part.Holders[at]].Weigh(line);
            var (score, scored) = isOwn && cell.IsScored ? (line.Headline.GetValueOrDefault(), cell.Actual) : (0, 0);
            yield return new(line.Key.Product, line.Key.Period, isOwn ? line.Status : null, score, scored, Coverage.AllDemandOf(cell));
        }
    }
}

/// <summary>One product in one period.</summary>
/// <param name="Product">The product.</param>
/// <param name="Period">The period.</param>
/// <param name="Status">That of the series' cell. Null when the series has no forecast of the product.</param>
/// <param name="Score">Its score, or zero.</param>
/// <param name="Scored">The actual demand that the score covers.</param>
/// <param name="Demand">All its actual demand.</param>
internal readonly record struct ProductOutcome(
    string Product,
    Period Period,
    CellStatus? Status,
    double Score,
    double Scored,
    double Demand
);
