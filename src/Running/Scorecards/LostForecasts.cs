using GotEval.Contracts;
using GotEval.Contracts.Scorecards;
using GotEval.Input.Phrasing;
using GotEval.Scoring;
using GotEval.Scoring.Measures;
using GotEval.Storage;
using GotEval.Storage.Blobs;

namespace GotEval.Running.Scorecards;

/// <summary>Finds the models whose scores cover less of a period's demand than usual, and names what they have lost.</summary>
internal sealed class LostForecasts(IBlobStore blobs, PeriodHistory history, Faults faults, PeriodEntry entry)
{
    /// <summary>Naming reads two periods' scores for each, and an alert tells only of its worst finding.</summary>
    private const int MostNamed = 3;

    public async Task<List<Finding>> FindAsync(double chance, CancellationToken cancellationToken)
    {
        var (past, dayOf) = history.PastOf(entry);
        var rows = (await history.ReadAsync([.. past, entry], cancellationToken).ConfigureAwait(false)).ToLookup(row =>
            row.Period.GetValueOrDefault()
        );
        var counted = past.FindAll(one => HasDemand(one.Period));
        var series = counted.SelectMany(one => rows[one.Period], (_, row) => row.Series).Distinct().ToList();
        var lost = new List<(Series Series, double Now, double Usual, PeriodEntry Whole)>();
        foreach (var one in HasDemand(entry.Period) ? series : [])
        {
            // The periods before a model began say nothing about it.
            var since = counted.SkipWhile(period => !rows[period.Period].Any(row => row.Series == one));
            var own = faults.Without(AlertKind.FewForecasts, one, since, period => period.Period);
            var isAlone = series.Count(other => other.Model == one.Model) == 1;
            var readings = own.ConvertAll(period => (ShareOf(one, period.Period), dayOf(period.Period)));
            var now = ShareOf(one, entry.Period);
            if (
                UsualCoverage.Missed((now, dayOf(entry.Period)), readings, chance / series.Count, isAlone || IsGone(one.Model)) is { } usual
            )
            {
                lost.Add((one, now, usual, own.FindLast(period => ShareOf(one, period.Period) >= 0.95 * usual) ?? own[^1]));
            }
        }

        var findings = new List<Finding>();
        foreach (var (one, now, usual, whole) in lost.OrderByDescending(one => one.Usual - one.Now))
        {
            var what = findings.Count < MostNamed ? await NameAsync(one, whole, cancellationToken).ConfigureAwait(false) : "";
            var message =
                $"{Alerts.NameOf(one)} was scored on {Percent(now)} of the demand in {entry.Period}, where {Percent(usual)} is usual.{what}";
            findings.Add(new(AlertKind.FewForecasts, entry.Period, message) { Series = one, Weight = usual - now });
        }

        return findings;

        bool HasDemand(Period period) => rows[period].Any(row => Coverage.Of(row) is not null);

        bool IsGone(string model) => rows[entry.Period].All(row => row.Series.Model != model);

        double ShareOf(Series one, Period period) =>
            rows[period].FirstOrDefault(row => row.Series == one) is { } row ? Coverage.Of(row) ?? 0 : 0;
    }

    private static string Percent(double share) => $"{Wording.Number((long)Math.Round(100 * share))}%";

    /// <summary>The products that sold and have no score, though they had one in the last period that was covered as usual.</summary>
    private async Task<string> NameAsync(Series series, PeriodEntry whole, CancellationToken cancellationToken)
    {
        var (now, before) = (
            await HeldScores.ReadOrNoneAsync(blobs, entry, cancellationToken).ConfigureAwait(false),
            await HeldScores.ReadOrNoneAsync(blobs, whole, cancellationToken).ConfigureAwait(false)
        );
        var (cells, earlier) = (
            await now.ReadCellsAsync(cancellationToken).ConfigureAwait(false),
            await before.ReadCellsAsync(cancellationToken).ConfigureAwait(false)
        );
        var sold = cells
            .Concat(await now.ReadUnforecastAsync(cancellationToken).ConfigureAwait(false))
            .GroupBy(held => held.Product, (product, lines) => (Product: product, Units: lines.Max(line => line.CountActuals(new()).Units)))
            .Where(product => product.Units > 0)
            .OrderByDescending(product => product.Units)
            .ToList();
        var (statuses, had) = (StatusesIn(cells), StatusesIn(earlier));
        var unscored = sold.FindAll(product => !statuses.TryGetValue(product.Product, out var status) || status != CellStatus.Scored);
        var lost = unscored.FindAll(product => had.TryGetValue(product.Product, out var status) && status != CellStatus.ZeroForecast);
        if (lost.Count == 0)
        {
            return unscored.Count == 0
                ? ""
                : $" It has no score for {Wording.Count(unscored.Count, "product")}: {Wording.List(unscored.Select(product => product.Product), 5)}.";
        }

        var zeros = lost.Count(product => statuses.TryGetValue(product.Product, out var status) && status == CellStatus.ZeroForecast);
        var groupOf = await GroupsAsync(cancellationToken).ConfigureAwait(false);
        var groups = lost.Select(product => groupOf(product.Product))
            .OfType<string>()
            .Except(sold.Except(unscored).Select(product => groupOf(product.Product)).OfType<string>())
            .ToList();
        return (groups.Count > 0 ? $" It has lost all of the group{(groups.Count > 1 ? "s" : "")} {Wording.List(groups, 5)}." : "")
            + $" It has lost {Wording.Count(lost.Count, "product")}{(zeros == 0 ? "" : zeros == lost.Count ? ", forecast as zero" : $", {Wording.Number(zeros)} of them forecast as zero")}: "
            + $"{Wording.List(lost.Select(product => product.Product), 5)}.";

        Dictionary<string, CellStatus> StatusesIn(List<HeldProduct> all) =>
            all.SelectMany(held => held.Cells)
                .Where(cell => cell.Series == series)
                .ToDictionary(cell => cell.Product, cell => cell.Table.Statuses[cell.Start]);
    }

    private async Task<Func<string, string?>> GroupsAsync(CancellationToken cancellationToken)
    {
        var name = entry
            .Holders.OrderBy(holder => holder.Origin, NightLog.ByAge)
            .Select(holder => holder.Products)
            .LastOrDefault(table => table is not null);
        if (
            history.Card.Terms.GroupBy is not { } column
            || await new ShardStore(blobs).ReadProductsAsync(name, cancellationToken).ConfigureAwait(false) is not { } table
            || !table.Columns.Contains(column, StringComparer.OrdinalIgnoreCase)
        )
        {
            return _ => null;
        }

        var groupOf = table.GroupsBy(column);
        return product => table.Products.ContainsKey(product) ? groupOf(product) : null;
    }
}
