using System.ComponentModel;
using GotEval.Client;
using GotEval.Contracts;
using GotEval.Reports.Tables;
using GotEval.Scoring;
using GotEval.Silo.Api.Description;
using GotEval.Silo.Api.Guards;
using GotEval.Silo.Api.Requests;
using GotEval.Silo.Api.Responses;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.HttpResults;
using Microsoft.AspNetCore.Mvc;
using Microsoft.AspNetCore.Routing;

namespace GotEval.Silo.Api.Routes;

/// <summary>Where scorecards stand, their aggregates, and correcting them.</summary>
internal static class ScorecardRoutes
{
    private const string AboutMixed = "Adds up periods even if their runs had different settings.";

    public static void MapOn(RouteGroupBuilder api)
    {
        var usual = MeasureList.Standard.For(new ScoreSettings());
        var cards = api.MapGroup("/scorecards").WithTags("Scorecards");
        cards.MapGet("", ListAsync).Named("listScorecards", "Lists the scorecards, each with its last night and its alerts.");
        cards.MapGet("/{name}", GetAsync).Named("getScorecard", "One scorecard, with its last night and its alerts.");
        cards.MapGet("/{name}/nights", NightsAsync).Named("getScorecardNights", "Its runs and their corrections, the last to end first.");
        cards.MapGet("/{name}/alerts", AlertsAsync).Named("getScorecardAlerts", "Its alerts, newest first.");
        cards.MapGet("/{name}/settings", SettingsAsync).Named("getScorecardSettings", "Its spans of periods that were scored alike.");
        cards
            .MapGet("/{name}/periods", PeriodsAsync)
            .Named("getScorecardPeriods", "Aggregates by model, horizon and period. It reads no scores.")
            .ProducesTable(() => ResultTables.Periods(usual, []));
        cards
            .MapGet("/{name}/groups", GroupsAsync)
            .Named("getScorecardGroups", "Aggregates by model, horizon, group and period. It reads no scores.")
            .ProducesTable(() => ScorecardTables.GroupTrend(usual, []));
        cards
            .MapGet("/{name}/models", ModelsAsync)
            .Named("getScorecardModels", "Aggregates by model and horizon, over a range of periods.")
            .ProducesTable(() => ResultTables.Models(usual, []));
        cards
            .MapGet("/{name}/comparison", ComparisonAsync)
            .Named("getScorecardComparison", "Each model against the baseline, over a range of periods.")
            .ProducesTable(() => ReportTables.For(new RunInfo(default)).Comparison([]));
        cards
            .MapGet("/{name}/corrections", CorrectionsAsync)
            .Named("getScorecardCorrections", "What was corrected, when and from what, newest first.")
            .ProducesTable(() => ScorecardTables.Corrections([]));
        cards
            .MapPost("/{name}/corrections", CorrectAsync)
            .Named("correctScorecard", "Starts a run that corrects rows. When it completes, the scorecard has them all.")
            .Takes<CorrectionBody>(orForm: true);
    }

    private static async Task<Listing<ScorecardInfo>> ListAsync(EvaluationClient client, HttpContext context) =>
        new(
            await client
                .Scorecards.ListAsync(context.RequestAborted)
                .Select(info => info.Error is { } error ? info with { Error = StoreLocation.Hide(error, context) } : info)
                .ToListAsync(context.RequestAborted)
        );

    private static async Task<ScorecardInfo> GetAsync(string name, EvaluationClient client, CancellationToken cancellationToken) =>
        (await client.Scorecards.OpenAsync(name, cancellationToken)).Info;

    private static async Task<Listing<Night>> NightsAsync(string name, EvaluationClient client, CancellationToken cancellationToken) =>
        new((await client.Scorecards.OpenAsync(name, cancellationToken)).Nights);

    private static async Task<Listing<Alert>> AlertsAsync(string name, EvaluationClient client, CancellationToken cancellationToken) =>
        new((await client.Scorecards.OpenAsync(name, cancellationToken)).Alerts);

    private static async Task<Listing<SettingsSpan>> SettingsAsync([AsParameters] ScorecardQuery query)
    {
        var (card, range) = await query.OpenAsync();
        return new(card.Spans(range));
    }

    private static async Task<TableResult<Aggregate>> PeriodsAsync([AsParameters] ScorecardTableQuery query, string? model, string? horizon)
    {
        var (card, filter) = await OpenSeriesAsync(query, model, horizon);
        var rows = await card.ReadTrendAsync(filter, query.Aborted);
        return new(null, ResultTables.Periods(query.Client.Backend.Measures.For(card.Info.Settings), rows));
    }

    private static async Task<TableResult<GroupAggregate>> GroupsAsync(
        [AsParameters] ScorecardTableQuery query,
        string? model,
        string? horizon
    )
    {
        var (card, filter) = await OpenSeriesAsync(query, model, horizon);
        var rows = card.GroupBy is null
            ? throw new ConflictException($"Scorecard '{query.Name}' is not grouped. Give its runs a product_table and group_by.")
            : await card.ReadGroupTrendAsync(filter, query.Aborted);
        return new(null, ScorecardTables.GroupTrend(query.Client.Backend.Measures.For(card.Info.Settings), rows));
    }

    private static async Task<TableResult<Aggregate>> ModelsAsync(
        [AsParameters] ScorecardTableQuery query,
        [Description(AboutMixed)] bool? mixed
    )
    {
        var results = await SumUpAsync(query, mixed);
        return new(null, ResultTables.Models(results.Measures, results.Models));
    }

    private static async Task<TableResult<ModelComparison>> ComparisonAsync(
        [AsParameters] ScorecardTableQuery query,
        [Description("The model that the others are set against. The best unless given.")] string? baseline,
        [FromQuery(Name = "rank_by"), Description("got, energy, emd or wape.")] string? rankBy,
        [Description(AboutMixed)] bool? mixed
    )
    {
        var results = await SumUpAsync(query, mixed);
        var rows = await results.CompareAsync(baseline, QueryValues.Word<RankMeasure>("rank_by", rankBy), query.Aborted);
        return new(null, ReportTables.For(results.Info).Comparison(rows));
    }

    private static async Task<TableResult<CorrectedRow>> CorrectionsAsync([AsParameters] ScorecardTableQuery query, string? product)
    {
        var (card, range) = await query.OpenAsync();
        return new(null, ScorecardTables.Corrections(await card.ReadCorrectionsAsync(range with { Product = product }, query.Aborted)));
    }

    private static async Task<Accepted<RunInfo>> CorrectAsync(
        string name,
        [FromHeader(Name = RunRoutes.KeyHeader), Description(RunRoutes.AboutKey)] string? key,
        HttpRequest request,
        RunQueue queue,
        EvaluationClient client,
        CancellationToken cancellationToken
    )
    {
        var card = await client.Scorecards.OpenAsync(name, cancellationToken);
        return RunRoutes.Started(await queue.AdmitAsync(key, ReadAndSubmitAsync, cancellationToken));

        async Task<RunInfo> ReadAndSubmitAsync()
        {
            var sent = await RequestBody.ReadAsync<CorrectionBody>(request, cancellationToken);
            var body = sent.Over(new CorrectionBody { InputOptions = card.CorrectionOptions });
            var tables = new InboxTables
            {
                Forecasts = body.Forecasts,
                Actuals = body.Actuals,
                Data = body.Data,
            };
            var rows = sent.WithUploads(await client.Inbox.Files.FindAsync(tables, path => path, cancellationToken));
            var correction = new Correction
            {
                Forecasts = rows.Forecasts,
                Actuals = rows.Actuals,
                Data = rows.Data,
                InputOptions = body.InputOptions,
                IdempotencyKey = key,
            };
            return await client.Scorecards.CorrectAsync(name, correction, cancellationToken);
        }
    }

    /// <exception cref="NotFoundException">The scorecard has never had that model and horizon.</exception>
    private static async Task<(Scorecard Card, ScoreFilter Filter)> OpenSeriesAsync(ScorecardQuery query, string? model, string? horizon)
    {
        var (card, range) = await query.OpenAsync();
        var filter = range with { Model = model, Horizon = horizon };
        card.RequireSeries(filter);
        return (card, filter);
    }

    /// <summary>A table has no room for a warning, so a caller must ask for sums over different settings.</summary>
    private static async Task<RunResults> SumUpAsync(ScorecardQuery query, bool? mixed)
    {
        var (card, range) = await query.OpenAsync();
        return mixed != true && card.Spans(range) is [_, .., var last]
            ? throw new ConflictException(
                $"These periods were scored with different settings, most lately in {last.First}: {last.Differs}. "
                    + "Choose periods that were scored alike with from and to, or add them up all the same with mixed=true."
            )
            : await card.ReadResultsAsync(range, query.Aborted);
    }
}
