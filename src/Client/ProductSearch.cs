using GotEval.Client.Reading;
using GotEval.Contracts;
using GotEval.Running.Runs;
using GotEval.Storage;

namespace GotEval.Client;

/// <summary>Looks for products in a scorecard's periods, the newest first. There is no index of them, so it reads the scores.</summary>
/// <param name="card">The scorecard.</param>
/// <param name="periods">The periods to search, in order of time.</param>
internal sealed class ProductSearch(ScorecardContents card, IReadOnlyList<Period> periods)
{
    private const int ReadAhead = 4;

    /// <summary>A search by part of an id stops after the period in which it has read so many cells, and says where to go on.</summary>
    public long MostCells { get; init; } = 10_000_000;

    /// <summary>The last period with a forecast of exactly this product. It reads only the scores near the product.</summary>
    public async Task<Period?> FindLastAsync(string product, CancellationToken cancellationToken)
    {
        await foreach (var (period, slice) in SlicesAsync(cancellationToken).ConfigureAwait(false))
        {
            foreach (var part in new ScoreFilter { Product = product }.ShardsIn(slice.Manifest))
            {
                var (scores, _) = await slice.ReadPartAsync(part, cancellationToken).ConfigureAwait(false);
                if (Array.Exists(scores.Keys, key => key.Product == product))
                {
                    return period;
                }
            }
        }

        return null;
    }

    /// <summary>The products whose ids hold a text, in any case and Unicode form. Those that equal it come first.</summary>
    public async Task<ProductMatches> FindAsync(string text, CancellationToken cancellationToken)
    {
        var (typed, found) = (new TypedProduct(text), new Dictionary<string, ProductMatch>());
        var (cells, searched) = (0L, 0);
        await foreach (var (period, slice) in SlicesAsync(cancellationToken).ConfigureAwait(false))
        {
            var parts = Enumerable
                .Range(0, slice.Parts.Count)
                .SelectAhead(ReadAhead, part => slice.ReadPartAsync(part, cancellationToken), cancellationToken);
            await foreach (var (scores, _) in parts.ConfigureAwait(false))
            {
                Add(scores.Keys.Select(key => key.Product), period, isForecast: true);
                cells += scores.Count;
            }

            var unforecast = await SlicedRun.Bare(slice).ReadUnforecastAsync(period, cancellationToken).ConfigureAwait(false) ?? [];
            Add(unforecast.Select(one => one.Key.Product), period, isForecast: false);
            (cells, searched) = (cells + unforecast.Count, searched + 1);
            if (cells >= MostCells)
            {
                break;
            }
        }

        return new(
            [.. found.Values.OrderByDescending(match => match.IsWhole).ThenBy(match => match.Product, StringComparer.Ordinal)],
            [.. periods.TakeLast(searched)],
            searched < periods.Count ? periods[^(searched + 1)] : null
        );

        void Add(IEnumerable<string> products, Period period, bool isForecast)
        {
            foreach (var product in products.Distinct().Where(typed.IsPartOf))
            {
                var match = found.GetValueOrDefault(product) ?? new(product, typed.IsWholeOf(product), period);
                found[product] = isForecast && match.LastForecast is null ? match with { LastForecast = period } : match;
            }
        }
    }

    private IAsyncEnumerable<(Period Period, ScorecardSlice Slice)> SlicesAsync(CancellationToken cancellationToken) =>
        periods
            .Reverse()
            .SelectAhead(
                ReadAhead,
                async period => (period, await card.SliceAsync([period], cancellationToken).ConfigureAwait(false)),
                cancellationToken
            );
}

/// <summary>What a search found in some periods, and the last period that it did not reach, if there is one.</summary>
internal sealed record ProductMatches(IReadOnlyList<ProductMatch> Found, IReadOnlyList<Period> Searched, Period? Next);

/// <summary>A product, whether the text is its whole id, and the last period with its forecasts or its actuals.</summary>
internal sealed record ProductMatch(string Product, bool IsWhole, Period LastSeen)
{
    /// <summary>Null when it has only actuals.</summary>
    public Period? LastForecast { get; init; }
}
