using System.Globalization;
using GotEval.Contracts;
using GotEval.Contracts.Runs;
using GotEval.Contracts.Scorecards;
using GotEval.Input.Periods;
using GotEval.Input.Phrasing;
using GotEval.Scoring;
using GotEval.Storage.Blobs;

namespace GotEval.Running.Scorecards;

/// <summary>Finds what is wrong with a period of a scorecard as it now stands, against the scorecard's own past.</summary>
/// <param name="blobs">The store.</param>
/// <param name="history">The scorecard.</param>
/// <param name="faults">What is known to be wrong with it. What is found joins that.</param>
/// <param name="due">The time of the night, if it has one. A pool that ends later is still filling.</param>
internal sealed class PeriodJudge(IBlobStore blobs, PeriodHistory history, Faults faults, DateTimeOffset? due)
{
    /// <summary>For all models and periods of a night together. The promise is one in a hundred, and real noise has longer tails.</summary>
    public const double FalseAlarms = 0.003;

    private const int Lately = 7;

    private readonly Dictionary<(Period, int), Task<List<Finding>>> _unusual = [];

    public static IEnumerable<Finding> FindCrossings(RunSummary summary, RunTerms terms, string unit) =>
        from one in Threshold.Crossings(summary, terms)
        let name = Alerts.NameOf(one.Series)
        let message = one.Limit switch
        {
            Limit.FailAbove =>
                $"{name} scored {Distance(one.Figure, unit)} in {one.Period}, above the limit of {Distance(terms.FailAbove, unit)}.",
            Limit.FailCoverage =>
                $"{name} was scored on only {Wording.Number((long)(100 * one.Figure ?? 0))}% of the demand in {one.Period}.",
            _ => $"{name} has no forecast for {one.Period}.",
        }
        select new Finding(AlertKind.AboveThreshold, one.Period, message)
        {
            Series = one.Series,
            Weight = one.Limit == Limit.FailAbove ? one.Figure.GetValueOrDefault() : -one.Figure.GetValueOrDefault(),
        };

    /// <summary>The finding that a period has lost rows, for as long as it has fewer than it had.</summary>
    public static Finding? FindShrunk(Period period, PeriodEntry? entry, long rowsBefore) =>
        (entry?.Actuals.Rows ?? 0) is var rows && rows < rowsBefore
            ? new(
                AlertKind.FewActuals,
                period,
                entry is null
                    ? $"{period} has lost all its scores, since its files no longer have both sides. A file may be cut off or missing."
                    : $"The actuals of {period} now have {Wording.Count(rows, "row")}, and had {Wording.Number(rowsBefore)}. "
                        + "A file may be cut off. Late rows need --look-back, or `goteval correct`."
            )
            {
                RowsBefore = rowsBefore,
            }
            : null;

    public async Task<List<Finding>> FindCrossingsAsync(PeriodEntry entry, RunTerms terms, CancellationToken cancellationToken)
    {
        if (terms is { FailAbove: null, FailCoverage: null, FailModels: [] })
        {
            return [];
        }

        // The period before shows which models to expect.
        var before = terms.CoverageOf == CoverageBasis.All ? history.PastOf(entry).Past.TakeLast(1) : [];
        var summary = new RunSummary([], await history.ReadAsync([.. before, entry], cancellationToken).ConfigureAwait(false), [])
        {
            PeriodsWithActuals = [entry.Period],
        };
        return [.. FindCrossings(summary, terms, history.Card.BasisOf(entry).Unit).Where(finding => finding.Period == entry.Period)];
    }

    /// <param name="entry">The period.</param>
    /// <param name="among">How many periods are judged at once, which share the chance of a false alarm.</param>
    /// <param name="cancellationToken">Stops the reading.</param>
    public Task<List<Finding>> FindUnusualAsync(PeriodEntry entry, int among, CancellationToken cancellationToken)
    {
        return _unusual.TryGetValue((entry.Period, among), out var known) ? known : _unusual[(entry.Period, among)] = FindAsync();

        async Task<List<Finding>> FindAsync()
        {
            List<Finding> found =
            [
                .. FindFew(entry),
                .. await FindWorseAsync(entry, FalseAlarms / among, cancellationToken).ConfigureAwait(false),
                .. await new LostForecasts(blobs, history, faults, entry)
                    .FindAsync(FalseAlarms / among, cancellationToken)
                    .ConfigureAwait(false),
            ];
            faults.Add(found);
            return found;
        }
    }

    /// <summary>A score that has not come down need not be beyond chance again. Other periods may have grown noisier since.</summary>
    public async Task<List<Finding>> FindAgainAsync(PeriodEntry entry, Finding old, CancellationToken cancellationToken) =>
        old.Score is { } score
        && (await FindWorseAsync(entry, chance: null, cancellationToken).ConfigureAwait(false)).Find(one =>
            one.Series == old.Series && one.Score >= score
        )
            is { } still
            ? [still]
            : await FindUnusualAsync(entry, 1, cancellationToken).ConfigureAwait(false);

    private static string Distance(double? value, string unit) =>
        $"{value?.ToString(value >= 100 ? "N0" : "G3", CultureInfo.InvariantCulture)} {unit}".TrimEnd();

    private List<Finding> FindFew(PeriodEntry entry)
    {
        (string Noun, Func<ActualCounts, double> Count, double Cliff, bool IsSteady)[] measures =
        [
            ("product", counts => counts.Products, 0.5, true),
            ("row", counts => counts.Rows, 0.5, true),
            ("unit", counts => counts.Units, 0.1, false),
        ];

        // A pool that has just opened has the rows of only its first days.
        if (IsFilling(entry))
        {
            return [];
        }

        var (past, dayOf) = history.PastOf(entry);
        foreach (var (noun, count, cliff, isSteady) in measures.Where(measure => entry.Actuals.Rows > 0 || measure.Noun != "row"))
        {
            var counted = faults.Without(AlertKind.FewActuals, null, past.Where(one => count(one.Actuals) > 0), one => one.Period);
            var lately = counted.TakeLast(Lately).Select(one => count(one.Actuals)).ToList();
            var least = lately.Cast<double?>().Min();

            // A source that has always given a full grid has no weekly pattern to wait for.
            var share = isSteady && lately.Count >= 3 && lately.Max() == least ? 0.9 : cliff;
            var level = isSteady ? Usual.LevelExceededBy(Read(entry), counted.ConvertAll(Read), FalseAlarms / 2) : null;
            if (
                (
                    level is { } log ? Math.Exp(-log)
                    : count(entry.Actuals) <= share * least ? least
                    : null
                ) is
                { } usual
            )
            {
                var message =
                    $"The actuals of {entry.Period} have {Wording.Count((long)count(entry.Actuals), noun)}, where "
                    + $"{Wording.Number((long)Math.Round(usual))} are usual. A file may be cut off or missing.";
                return [new(AlertKind.FewActuals, entry.Period, message)];
            }

            // Negated, so that a low count is a high reading.
            Reading Read(PeriodEntry one) => new(-Math.Log(count(one.Actuals)), dayOf(one.Period));
        }

        return [];
    }

    private bool IsFilling(PeriodEntry entry) => history.Card.BasisOf(entry).Pool != PoolSpan.None && EndOf(entry) > due?.DateTime;

    private DateTime? EndOf(PeriodEntry pool) =>
        PeriodBounds.SpanOf(pool.Period, history.Card.InputOptions) is not var (start, end) ? null
        : history.Card.BasisOf(pool).Pool == PoolSpan.Week ? start.AddDays(7)
        : end;

    /// <summary>With no chance of a false alarm to keep to, the size of the rise alone counts.</summary>
    private async Task<List<Finding>> FindWorseAsync(PeriodEntry entry, double? chance, CancellationToken cancellationToken)
    {
        var ((past, dayOf), basis) = (history.PastOf(entry), history.Card.BasisOf(entry));
        var before = (await history.ReadAsync(past, cancellationToken).ConfigureAwait(false))
            .Where(row => row.Headline is not null)
            .ToLookup(row => row.Series);
        var rows = (await history.ReadAsync(entry, cancellationToken).ConfigureAwait(false))
            .Where(row => row.Headline is not null)
            .ToList();

        // Scores near zero differ by any factor, and mean the same.
        var slight = 1e-4 * (basis.CostScale ?? 1);

        // Chance weighs more in a pool that is still filling, by the root of its share of the units.
        var thinness = IsFilling(entry) && past.Count > 0 ? Math.Log(past.Average(one => one.Actuals.Units) / entry.Actuals.Units) / 2 : 0;
        return
        [
            .. from row in rows
            let sound = faults.Without(AlertKind.WorseThanUsual, row.Series, before[row.Series], one => one.Period.GetValueOrDefault())
            let now = Read(row) with
            {
                Log = Read(row).Log - (thinness > 0 ? thinness : 0),
            }
            let level = Usual.LevelExceededBy(now, sound.ConvertAll(Read), chance / rows.Count ?? 1)
            where level is not null
            let usual = Distance(Math.Max(0, Math.Exp(level.Value) - slight), basis.Unit)
            let message = $"{Alerts.NameOf(row.Series)} scored {Distance(row.Headline, basis.Unit)} in {entry.Period}, where {usual} is usual{(IsFilling(entry) ? " for a full pool. This one is still filling" : "")}."
            select new Finding(AlertKind.WorseThanUsual, entry.Period, message)
            {
                Series = row.Series,
                Weight = Read(row).Log - level.Value,
                Score = row.Headline,
            },
        ];

        Reading Read(Aggregate row) => new(Math.Log(row.Headline.GetValueOrDefault() + slight), dayOf(row.Period.GetValueOrDefault()));
    }
}
