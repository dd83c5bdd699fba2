using System.Runtime.CompilerServices;
using GotEval.Client.Reading;
using GotEval.Contracts;
using GotEval.Contracts.Scorecards;
using GotEval.Running.Runs;
using GotEval.Running.Scorecards;
using GotEval.Scoring;
using GotEval.Storage;

namespace GotEval.Client;

/// <summary>The current score of every product and period under one name, as it stood when it was opened.</summary>
public sealed class Scorecard
{
    private const int ReadAhead = 8;

    private readonly Backend _backend;
    private readonly StoredScorecard _card;
    private readonly ScorecardStore _store;

    internal Scorecard(Backend backend, StoredScorecard card, ScorecardInfo info) =>
        (_backend, _card, _store, Info) = (backend, card, new(backend.Blobs), info);

    /// <summary>Where it stands.</summary>
    public ScorecardInfo Info { get; }

    /// <summary>The periods that have scores, in order of time.</summary>
    public IReadOnlyList<Period> Periods => field ??= [.. _card.Periods.Select(entry => entry.Period).Order(Period.Order)];

    /// <summary>Its runs and their corrections, the last to end first. It remembers 3,000.</summary>
    public IReadOnlyList<Night> Nights => field ??= [.. _card.Nights.Reverse()];

    /// <summary>Every alert of those nights, and all that stand, newest first. Those that stand have their current figures.</summary>
    public IReadOnlyList<Alert> Alerts =>
        field ??= [
            .. Info
                .Alerts.UnionBy(Nights.SelectMany(night => night.Alerts, (_, alert) => alert with { Remedy = null }), alert => alert.Id)
                .OrderByDescending(alert => alert.Raised),
        ];

    /// <summary>The column of the product table by which the latest night was grouped.</summary>
    public string? GroupBy => _card.Terms.GroupBy;

    /// <summary>How the latest night's files were read.</summary>
    public InputOptions InputOptions => _card.InputOptions;

    /// <summary>A correction's rows are meant one by one, so two with one key are a mistake even where the nights let the last win.</summary>
    internal InputOptions CorrectionOptions =>
        InputOptions.Duplicates == DuplicateRule.Last ? InputOptions with { Duplicates = DuplicateRule.Fail } : InputOptions;

    internal ScorecardContents Contents => new(_backend, _card);

    internal MeasureList KnownMeasures => _backend.Measures;

    /// <summary>The filter for a range of periods as a user would type it. An end need not exist, and null leaves it open.</summary>
    /// <exception cref="BadInputException">An end cannot be set against these periods.</exception>
    public ScoreFilter ResolveRange(string? from, string? to)
    {
        var range = PeriodRange.Of(from, to, Periods, _card.InputOptions);
        return new ScoreFilter { From = range.From, To = range.To };
    }

    /// <summary>How the filter's periods were scored. With more than one span, their scores are not comparable.</summary>
    public IReadOnlyList<SettingsSpan> Spans(ScoreFilter? filter = null) => _card.SpansOf(EntriesOf(filter));

    /// <summary>The same as a sentence with its remedy, if there is more than one.</summary>
    public IReadOnlyList<string> Warnings(ScoreFilter? filter = null) => [.. ScorecardSlice.WarningsOn(_card, EntriesOf(filter))];

    /// <summary>The aggregates by model, horizon and period, in that order. It reads no scores.</summary>
    public async Task<IReadOnlyList<Aggregate>> ReadTrendAsync(ScoreFilter? filter = null, CancellationToken cancellationToken = default) =>
        [
            .. (await SliceAsync(filter, cancellationToken).ConfigureAwait(false))
                .Periods.SelectMany(period => period.Sheet.Aggregates)
                .Where(row => Admits(filter, row.Series))
                .OrderBy(row => row.Series, Series.Order)
                .ThenBy(row => row.Period.GetValueOrDefault(), Period.Order),
        ];

    /// <summary>The aggregates by model, horizon, group and period, for the periods that were grouped by <see cref="GroupBy"/>.</summary>
    public async Task<IReadOnlyList<GroupAggregate>> ReadGroupTrendAsync(
        ScoreFilter? filter = null,
        CancellationToken cancellationToken = default
    ) =>
        await (await SliceAsync(filter, cancellationToken).ConfigureAwait(false))
            .Periods.Where(period => period.Sheet.Groups is not null)
            .SelectAhead(
                ReadAhead,
                period =>
                    ScorecardSlice.ExplainAsync(
                        _card,
                        period.Entry.Period,
                        _store.ReadGroupsAsync(period.Sheet.Groups!, cancellationToken)
                    ),
                cancellationToken
            )
            .Where(sheet => sheet.GroupBy.Equals(GroupBy, StringComparison.OrdinalIgnoreCase))
            .SelectMany(sheet => sheet.Aggregates)
            .Where(row => Admits(filter, row.Aggregate.Series))
            .OrderBy(row => row.Aggregate.Series, Series.Order)
            .ThenBy(row => row.Group, StringComparer.Ordinal)
            .ThenBy(row => row.Aggregate.Period.GetValueOrDefault(), Period.Order)
            .ToListAsync(cancellationToken)
            .ConfigureAwait(false);

    /// <summary>Streams scores by period and product as text, each with the run that it comes from and that has its plan.</summary>
    public async IAsyncEnumerable<RunScore> ReadScoresAsync(
        ScoreFilter? filter = null,
        [EnumeratorCancellation] CancellationToken cancellationToken = default
    )
    {
        filter ??= new ScoreFilter();
        var slice = await SliceAsync(filter, cancellationToken).ConfigureAwait(false);
        var parts = filter
            .ShardsIn(slice.Manifest)
            .SelectAhead(
                ReadAhead,
                part =>
                    Task.Run(
                        async () => (slice.Parts[part].Entry, await slice.ReadPartAsync(part, cancellationToken).ConfigureAwait(false)),
                        cancellationToken
                    ),
                cancellationToken
            );
        await foreach (var (entry, (scores, holders)) in parts.ConfigureAwait(false))
        {
            foreach (var line in Enumerable.Range(0, scores.Count).Where(line => filter.Matches(scores[line])))
            {
                yield return new RunScore(entry.Holders[holders[line]].Run, scores[line].ToScore());
            }
        }
    }

    /// <summary>The rows that were ever corrected in the filter's periods and product, newest first.</summary>
    public async Task<IReadOnlyList<CorrectedRow>> ReadCorrectionsAsync(
        ScoreFilter? filter = null,
        CancellationToken cancellationToken = default
    ) =>
        await _card
            .Ledgers.Where(entry => filter?.Covers(entry.Period) != false)
            .SelectAhead(ReadAhead, entry => _store.ReadLedgerAsync(entry.Blob, cancellationToken), cancellationToken)
            .SelectMany(rows => rows)
            .Select(Describe)
            .Where(row => (filter?.Product ?? row.Product) == row.Product && (row.Series is not { } series || Admits(filter, series)))
            .OrderByDescending(row => row.Run, NightLog.ByAge)
            .ToListAsync(cancellationToken)
            .ConfigureAwait(false);

    /// <summary>
    /// The filter's periods as the results of one run, to compare models or to report on. It reads all their scores once.
    /// </summary>
    /// <remarks>Products have the weights and groups of the newest table that lists them. Plans remain only while their runs do.</remarks>
    /// <exception cref="NotFoundException">None of the periods has scores.</exception>
    public async Task<RunResults> ReadResultsAsync(ScoreFilter? filter = null, CancellationToken cancellationToken = default)
    {
        var slice = await SliceAsync(filter, cancellationToken).ConfigureAwait(false);
        return slice.Periods.Count > 0
            ? new(await SlicedRun.SumUpAsync(slice, [.. Info.Alerts.Select(alert => alert.Kind)], cancellationToken).ConfigureAwait(false))
            : throw new NotFoundException(
                Periods.Count == 0
                    ? $"Scorecard '{Info.Name}' has no scores. They come with its next run that has actuals."
                    : $"Scorecard '{Info.Name}' has no scores in that range. Its periods go from {Info.FirstPeriod} to {Info.LastPeriod}."
            );
    }

    /// <summary>The same without reading any score, and so without aggregates. It may have no periods.</summary>
    internal async Task<RunResults> ViewAsync(ScoreFilter? filter, CancellationToken cancellationToken) =>
        new(SlicedRun.Bare(await SliceAsync(filter, cancellationToken).ConfigureAwait(false)));

    /// <exception cref="NotFoundException">The scorecard has no such period.</exception>
    internal Period ResolvePeriod(string text) =>
        TypedPeriod.Find(text, Periods, InputOptions)
        ?? throw new NotFoundException($"Scorecard '{Info.Name}' has no period '{text}'. Give one that it has, or a range.");

    /// <summary>A misspelt model must not pass for one with no scores.</summary>
    /// <exception cref="NotFoundException">The scorecard has never had the filter's model and horizon.</exception>
    internal void RequireSeries(ScoreFilter filter)
    {
        if ((filter.Model ?? filter.Horizon) is not null && !_card.Series.Any(series => Admits(filter, series)))
        {
            throw new NotFoundException($"Scorecard '{Info.Name}' has no such model and horizon. Give them as its scores spell them.");
        }
    }

    private static bool Admits(ScoreFilter? filter, Series series) => series.Matches(filter?.Model, filter?.Horizon);

    private CorrectedRow Describe(LedgerRow stored)
    {
        var ((cell, series, locale), value, source, _) = stored.Row;
        return new CorrectedRow(cell.Product, cell.Period, locale, series, value)
        {
            Was = stored.Was,
            Source = source,
            Run = stored.Made.Run,
            Made = stored.Made.Time,
            Files = stored.Files,
            EndedBy = stored.Ended?.Run,
            Ended = stored.Ended?.Time,
            Withdrawn = _card.Withdrawn.Contains(stored.Made.Run),
        };
    }

    private IEnumerable<PeriodEntry> EntriesOf(ScoreFilter? filter) => _card.Periods.Where(entry => filter?.Covers(entry.Period) != false);

    private Task<ScorecardSlice> SliceAsync(ScoreFilter? filter, CancellationToken cancellationToken) =>
        ScorecardSlice.ReadAsync(_backend, _card, EntriesOf(filter), cancellationToken);
}
