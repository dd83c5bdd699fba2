using System.ComponentModel;
using GotEval.Client;
using GotEval.Contracts;
using GotEval.Contracts.Scores;
using GotEval.Reports.Tables;
using GotEval.Scoring;
using GotEval.Silo.Api.Description;
using GotEval.Silo.Api.Requests;
using GotEval.Silo.Api.Responses;
using GotEval.Storage.Formats;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Mvc;
using Microsoft.AspNetCore.Routing;

namespace GotEval.Silo.Api.Routes;

/// <summary>The tables of completed runs. Users' ids travel in the query, where a slash is only a character.</summary>
internal static class ResultRoutes
{
    private static readonly RunMeasures UsualMeasures = MeasureList.Standard.For(new ScoreSettings());

    public static void MapOn(RouteGroupBuilder api)
    {
        var (usual, anyRun) = (UsualMeasures, new RunInfo(default));
        var run = api.MapGroup("/runs/{run}").WithTags("Results");
        run.MapGet("/scores", ScoresAsync)
            .Named("getScores", "Scores by period and product.")
            .ProducesTable(() => ResultTables.Scores(usual, []));
        run.MapGet("/periods", PeriodsAsync)
            .Named("getPeriods", "Aggregates by model, horizon and period.")
            .ProducesTable(() => ResultTables.Periods(usual, []));
        run.MapGet("/models", ModelsAsync)
            .Named("getModels", "Aggregates by model and horizon.")
            .ProducesTable(() => ResultTables.Models(usual, []));
        run.MapGet("/groups", GroupsAsync)
            .Named("getGroups", "Aggregates by model, horizon and group of products.")
            .ProducesTable(() => ResultTables.Groups(usual, []));
        run.MapGet("/worst", WorstAsync)
            .Named("getWorst", "The worst scored cells, usually of one period.")
            .ProducesTable(() => ResultTables.Scores(usual, []));
        run.MapGet("/history", HistoryAsync)
            .Named("getHistory", "One product's scores over the run's periods.")
            .ProducesTable(() => ResultTables.Scores(usual, []));
        run.MapGet("/plan", PlanAsync)
            .Named("getPlan", "One cell's transport plan.")
            .ProducesTable(() => ResultTables.Plan(new CellPlan(new(default, default), [])));
        run.MapGet("/diff", DiffAsync)
            .Named("getDiff", "What moved since another run. With by, the columns are those of aggregates.")
            .ProducesTable(() => DiffTables.Cells(anyRun, anyRun, []));
        api.MapGet("/history", HistoryOverRunsAsync)
            .WithTags("Results")
            .Named(
                "getHistoryOverRuns",
                "One product's scores over many runs. Where runs share a cell, the newest that has its actuals counts."
            )
            .ProducesTable(() => HistoryTable([]));
    }

    private static async Task<TableResult<ScoreLine>> ScoresAsync(
        [AsParameters] ResultQuery query,
        [AsParameters] ScoreQuery scores,
        [Description(ScoreQuery.AboutLimit)] int? limit,
        HttpContext context
    )
    {
        var results = await query.OpenAsync();
        return await scores.ReadAsync(
            results.Info.Id,
            results,
            query.FilterOf(results, scores.Period, scores.From, scores.To),
            limit,
            context
        );
    }

    private static async Task<TableResult<Aggregate>> PeriodsAsync(
        [AsParameters] ResultQuery query,
        string? period,
        [Description(ResultQuery.AboutFrom)] string? from,
        [Description(ResultQuery.AboutTo)] string? to
    )
    {
        var results = await query.OpenAsync();
        var wanted = query.FilterOf(results, period, from, to);
        return new(
            results.Info.Id,
            ResultTables.Periods(
                results.Measures,
                results.Periods.Where(row => query.Matches(row.Series) && wanted.Covers(row.Period.GetValueOrDefault()))
            )
        );
    }

    private static async Task<TableResult<Aggregate>> ModelsAsync([AsParameters] ResultQuery query)
    {
        var results = await query.OpenAsync();
        return new(results.Info.Id, ResultTables.Models(results.Measures, results.Models.Where(row => query.Matches(row.Series))));
    }

    private static async Task<TableResult<GroupAggregate>> GroupsAsync(
        [AsParameters] ResultQuery query,
        [FromQuery(Name = "group_by"), Description(ResultQuery.AboutGroups)] string? groupBy
    )
    {
        var results = await query.OpenAsync();
        var groups = await results.ReadGroupsAsync(groupBy, query.Aborted);
        return new(results.Info.Id, ResultTables.Groups(results.Measures, groups.Where(row => query.Matches(row.Aggregate.Series))));
    }

    private static async Task<TableResult<CellScore>> WorstAsync(
        [AsParameters] ResultQuery query,
        string? period,
        [Description("How many cells: 10 unless given, and at most 10000.")] int? limit,
        [Description("score, or contribution for the score times the actual total.")] string? by
    )
    {
        var results = await query.OpenAsync();
        var ranking = QueryValues.Word<Ranking>(nameof(by), by) ?? Ranking.Score;
        var worst = await results.ReadWorstAsync(
            query.FilterOf(results, period),
            QueryValues.Count(nameof(limit), limit, 10, ScoreQuery.LargestPage),
            ranking,
            query.Aborted
        );
        return new(results.Info.Id, ResultTables.Scores(results.Measures, worst));
    }

    private static async Task<TableResult<CellScore>> HistoryAsync([AsParameters] ResultQuery query, string product)
    {
        var results = await query.OpenAsync();
        var cells = await results.ReadHistoryAsync(product, query.Aborted);
        return cells.Count > 0
            ? new(results.Info.Id, ResultTables.Scores(results.Measures, cells.Where(cell => query.Matches(cell.Key.Series))))
            : throw new NotFoundException(
                $"Run {results.Info.Id} has no forecast of product '{product}'. Give the product as its scores spell it."
            );
    }

    private static async Task<TableResult<PlanLane>> PlanAsync([AsParameters] ResultQuery query, string product, string period)
    {
        var results = await query.OpenAsync();
        var cell = await results.FindCellAsync(product, results.ResolvePeriod(period), query.Model, query.Horizon, query.Aborted);
        return cell.Status == CellStatus.Scored
            ? new(results.Info.Id, ResultTables.Plan(await results.ReadPlanAsync(cell.Key, query.Aborted)))
            : throw new ConflictException(
                $"That cell has no proved plan: its status is {Json.NameOf(cell.Status)}. Choose a cell whose status is scored."
            );
    }

    private static async Task<IResult> DiffAsync(
        [AsParameters] ResultQuery query,
        [Description("The earlier run. This run's parent unless given.")] string? from,
        [Description("cell, period or model.")] string? by
    )
    {
        var after = await query.OpenAsync();
        var before = await query.Client.OpenRunAsync(
            from
                ?? after.Info.Parent?.ToString()
                ?? throw new BadInputException($"Run {after.Info.Id} has no parent. Name the earlier run with from."),
            query.Aborted
        );
        var diff = new RunDiff(before, after);
        return by switch
        {
            null or "cell" => new TableResult<Change<CellScore>>(
                after.Info.Id,
                DiffTables.Cells(before.Info, after.Info, []).Columns,
                diff.ReadCellsAsync(query.Aborted).Where(cell => query.Matches(cell.Either.Key.Series))
            ),
            "period" or "model" => new TableResult<Change<Aggregate>>(
                after.Info.Id,
                DiffTables.Aggregates(
                    before.Info,
                    after.Info,
                    (by == "period" ? diff.Periods : diff.Models).Where(row => query.Matches(row.Either.Series)),
                    by == "period"
                )
            ),
            _ => throw new BadInputException($"by cannot be '{by}'. Give one of: cell, period, model."),
        };
    }

    private static async Task<TableResult<RunScore>> HistoryOverRunsAsync(
        string product,
        [Description("Only this schedule's runs, and their re-evaluations.")] string? schedule,
        [Description("How many of the newest completed runs to read: 30 unless given, and at most 1000.")] int? runs,
        [Description(ResultQuery.AboutFormat)] string? format,
        EvaluationClient client,
        CancellationToken cancellationToken
    ) =>
        new(
            null,
            HistoryTable(
                await client.ReadHistoryAsync(product, schedule, QueryValues.Count(nameof(runs), runs, 30, 1000), cancellationToken)
            )
        );

    /// <summary>The runs may differ in their settings, so these are the columns that all runs have.</summary>
    private static Table<RunScore> HistoryTable(IEnumerable<RunScore> rows) =>
        new(
            [
                new TextColumn<RunScore>("run", row => row.Run.ToString()),
                .. ResultTables.Scores(UsualMeasures, []).Columns.Select(column => column.Through<RunScore>(row => row.Score)),
            ],
            rows
        );
}
