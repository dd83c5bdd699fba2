using GotEval.Contracts;
using GotEval.Contracts.Demand;
using GotEval.Contracts.Scorecards;

namespace GotEval.Running.Sources;

/// <summary>A period's demand with the corrections that are in force laid over it. It is what the period's scores must be of.</summary>
internal sealed class CorrectedDemand(PeriodDemand source, IEnumerable<LedgerRow> corrections)
{
    private readonly ILookup<string, LedgerRow> _rows = corrections.ToLookup(row => row.Row.Key.Cell.Product);

    public PeriodDemand Source => source;

    public IEnumerable<string> CorrectedProducts => _rows.Select(product => product.Key);

    /// <inheritdoc cref="PeriodDemand.ReadAsync(string, RunPlaces, Func{Series?, bool}, CancellationToken)"/>
    public async ValueTask<CorrectedProduct> ReadAsync(
        string product,
        RunPlaces places,
        Func<Series?, bool> isHeld,
        CancellationToken cancellationToken
    )
    {
        var own = await source.ReadAsync(product, places, isHeld, cancellationToken).ConfigureAwait(false);
        if (!_rows.Contains(product))
        {
            return new(own, own, [], []);
        }

        var (applied, outdated) = (new List<Amendment>(), new List<LedgerRow>());
        foreach (var row in _rows[product].Where(row => !own.RowsOf(row.Row.Key.Series).IsLost()))
        {
            var (value, isAlone) = (own.ValueOf(row.Row.Key, places.Locales), own.RowsOf(row.Row.Key.Series) is null);
            if (!value.Equals(row.Row.Source))
            {
                // A row that is gone may only be missing from a file that was cut off, and its correction waits for it.
                outdated.AddRange(value is null ? [] : [row]);
            }
            else if ((!isAlone || row.Row.StandsAlone) && !value.Equals(row.Row.Value) && places.Locales.Of(row.Row.Key.Locale) is not null)
            {
                // Without the rows around it, one corrected row would pass for the cell's whole demand.
                applied.Add(row.Row with { StandsAlone = isAlone });
            }
        }

        return new(own, own.WithRows(applied.Select(row => (row.Key, (double?)row.Value)), places.Locales), applied, outdated);
    }
}

/// <param name="Source">As its files have it.</param>
/// <param name="Demand">With the corrections.</param>
/// <param name="Applied">The rows in which those differ.</param>
/// <param name="Outdated">The corrections whose source's own row has changed, and which therefore end.</param>
internal sealed record CorrectedProduct(
    ProductPeriod Source,
    ProductPeriod Demand,
    IReadOnlyList<Amendment> Applied,
    IReadOnlyList<LedgerRow> Outdated
);
