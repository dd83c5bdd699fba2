using GotEval.Contracts;
using GotEval.Contracts.Demand;
using GotEval.Contracts.Scorecards;
using GotEval.Running.Runs;
using GotEval.Running.Scorecards;
using GotEval.Running.Sources;

namespace GotEval.Running.Feeding;

/// <summary>Decides where each cell of a period is to come from, by comparing its demand before and after a change.</summary>
/// <remarks>A cell comes from the run if that has its demand, stays if its demand is as it was, and must otherwise be solved.</remarks>
internal sealed class PeriodMerge(Period period, HeldScores held, CorrectedDemand before, CorrectedDemand after)
{
    private readonly List<(Carrier Carrier, string Product, Pick Pick, bool IsOwed)> _picks = [];

    public HeldScores Held => held;

    /// <summary>The corrections whose source's rows have changed.</summary>
    public List<LedgerRow> Outdated { get; } = [];

    public List<Amendment> Applied { get; } = [];

    /// <summary>Whether the scores show that a side of a product has rows.</summary>
    public static async ValueTask<Func<Series?, bool>> SidesOfAsync(HeldScores held, string product, CancellationToken cancellationToken)
    {
        var (cells, unforecast) = await held.FindAsync(product, cancellationToken).ConfigureAwait(false);
        return side =>
            side is { } series
                ? cells.Exists(cell => cell.Series == series)
                : unforecast is not null || cells.Exists(cell => cell.HasActuals);
    }

    /// <param name="product">The product. Give them in stored order.</param>
    /// <param name="carrier">The run that is to carry it.</param>
    /// <param name="revises">Whether that run re-evaluates a holder, and so should have just the product's demand, changed or not.</param>
    /// <param name="cancellationToken">Stops the reading.</param>
    /// <returns>Why the product cannot be brought up to date, if it cannot.</returns>
    public async ValueTask<string?> PlanAsync(string product, Carrier carrier, bool revises, CancellationToken cancellationToken)
    {
        var (cells, unforecast) = await held.FindAsync(product, cancellationToken).ConfigureAwait(false);
        var (was, corrected) = await ReadAsync(product, carrier, cancellationToken).ConfigureAwait(false);
        var (now, own) = (corrected.Demand, await carrier.Input.FindAsync(new(period, product), cancellationToken).ConfigureAwait(false));
        Outdated.AddRange(corrected.Outdated);
        Applied.AddRange(corrected.Applied);

        var (sameActuals, hasActuals) = (DemandSides.AreAlike(was.Actuals, now.Actuals), DemandSides.AreAlike(own?.Actuals, now.Actuals));
        if (now.Actuals is null && after.Source.HasActuals && carrier.MissesUnsold(period))
        {
            hasActuals = false;
            carrier.WithActuals.Add(period);
        }

        List<Series> carried = [],
            kept = [],
            unsolved = [];
        var isSame =
            sameActuals && cells.Count == now.Forecasts.Length && (cells.Count > 0 || (unforecast is null) == (now.Actuals is null));
        foreach (var (series, rows) in now.Forecasts)
        {
            var stays = sameActuals && cells.Exists(cell => cell.Series == series) && DemandSides.AreAlike(was.RowsOf(series), rows);
            var isCarried = hasActuals && DemandSides.AreAlike(own?.RowsOf(series), rows);
            (
                isCarried ? carried
                : stays ? kept
                : unsolved
            ).Add(series);
            isSame &= stays;
            if (!isCarried && !stays && (rows.IsLost() || now.Actuals.IsLost()))
            {
                return after.Source.Loss;
            }
        }

        // A night that a correction has overtaken catches up, so that its own results have the corrected rows too.
        var isBehind =
            !revises && corrected.Applied.Count > 0 && own?.Actuals is not null && kept.Exists(series => own.RowsOf(series) is not null);
        if (isSame && !isBehind && (revises || carried.Count == 0))
        {
            return null;
        }

        var isOwed = unsolved.Count > 0 || isBehind || (revises && !(hasActuals && (own?.Forecasts.Length ?? 0) == carried.Count));
        if (isOwed && now.Actuals.IsLost())
        {
            return after.Source.Loss;
        }

        // The re-evaluation solves what the run has of the product on the same actuals, so that its own results agree with the scorecard.
        var again = kept.FindAll(series => isOwed && own?.RowsOf(series) is not null && !now.RowsOf(series).IsLost());
        var pick = new Pick([.. carried, .. unsolved, .. again], [.. kept.Except(again)])
        {
            Unforecast =
                now is not { Forecasts: [], Actuals: { } actuals } ? null
                : !actuals.IsLost() ? UnforecastReader.Of(now.Key, actuals.Values)
                : unforecast is var (table, line, _, _) ? UnforecastPart.ProductOf(table[line])
                : null,
        };
        _picks.Add((carrier, product, pick, isOwed));
        return now.IsEmpty ? null : carrier.Refusal(product);
    }

    /// <summary>Hands the picks to their carriers, once every product has been found fit.</summary>
    public void Commit()
    {
        foreach (var (carrier, product, pick, isOwed) in _picks)
        {
            (carrier.Picks.GetValueOrDefault(period) ?? (carrier.Picks[period] = []))[product] = pick;
            carrier.Owed.AddRange(isOwed ? [(this, product)] : []);
        }

        _picks.Clear();
    }

    /// <summary>The demand that a carrier owes of a product, and the corrections in it.</summary>
    /// <exception cref="ConflictException">A prune has removed it since it was planned.</exception>
    public async ValueTask<(ProductPeriod Demand, IEnumerable<Amendment> Applied)> ReadOwedAsync(
        string product,
        Carrier carrier,
        CancellationToken cancellationToken
    )
    {
        var (corrected, take) = (
            (await ReadAsync(product, carrier, cancellationToken).ConfigureAwait(false)).Now,
            carrier.Picks[period]![product].Take
        );
        var demand = corrected.Demand with
        {
            Forecasts = Array.FindAll(corrected.Demand.Forecasts, forecast => take.Contains(forecast.Series)),
        };
        return
            demand.Actuals.IsLost() || demand.Forecasts.Length < take.Length || demand.Forecasts.Any(forecast => forecast.Demand.IsLost())
            ? throw new ConflictException(
                $"The rows of {period} have just been pruned, so nothing was changed. Score that period's files again."
            )
            : (demand, corrected.Applied.Where(row => row.Key.Series is not { } series || take.Contains(series)));
    }

    private async ValueTask<(ProductPeriod Was, CorrectedProduct Now)> ReadAsync(
        string product,
        Carrier carrier,
        CancellationToken cancellationToken
    )
    {
        var isHeld = await SidesOfAsync(held, product, cancellationToken).ConfigureAwait(false);
        var was = (await before.ReadAsync(product, carrier.Places, isHeld, cancellationToken).ConfigureAwait(false)).Demand;
        var now = await after.ReadAsync(product, carrier.Places, isHeld, cancellationToken).ConfigureAwait(false);

        // A score that no layer accounts for is no score that the user took away.
        // Zero sales need none, since a product with no rows may be taken to have sold nothing.
        var (cells, _) = await held.FindAsync(product, cancellationToken).ConfigureAwait(false);
        var sides = cells
            .Select(cell => (Series?)cell.Series)
            .Concat(cells.Exists(cell => cell.CountActuals(new()).Units > 0) ? [null] : []);
        foreach (var side in sides.Where(side => isHeld(side) && was.RowsOf(side) is null))
        {
            was = was.WithSide(side, DemandSides.Lost);
            now = now.Demand.RowsOf(side) is null ? now with { Demand = now.Demand.WithSide(side, DemandSides.Lost) } : now;
        }

        return (was, now);
    }
}
