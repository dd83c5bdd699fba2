using GotEval.Client.Reading;
using GotEval.Contracts;
using GotEval.Contracts.Demand;
using GotEval.Contracts.Scores;
using GotEval.Running.Runs;
using GotEval.Scoring;
using GotEval.Scoring.Demand;

namespace GotEval.Client;

/// <summary>The results of a completed run. Each query reads only the shards that can hold its answer.</summary>
public sealed class RunResults
{
    internal RunResults(StoredRun stored) => Stored = stored;

    /// <summary>The run's settings and counts.</summary>
    public RunInfo Info => Stored.Info;

    /// <summary>The aggregates by model, horizon and period, in that order.</summary>
    public IReadOnlyList<Aggregate> Periods => Stored.Summary.Periods;

    /// <summary>The aggregates by model and horizon, over all periods.</summary>
    public IReadOnlyList<Aggregate> Models => Stored.Summary.Models;

    /// <summary>The blobs that reading has so far found missing or damaged, and had computed again.</summary>
    public IReadOnlyCollection<string> Repaired => Stored.Repaired;

    internal StoredRun Stored { get; }

    internal RunMeasures Measures => Stored.KnownMeasures.For(Info.Settings);

    /// <summary>The run's period that the text names, in any spelling that input files may use.</summary>
    /// <exception cref="BadInputException">The run has no such period.</exception>
    public Period ResolvePeriod(string text) => TypedPeriod.Resolve(text, Stored.Manifest.Periods, Info);

    /// <summary>Streams scores in stored order: by period and product as text, then by model and horizon.</summary>
    public IAsyncEnumerable<CellScore> ReadScoresAsync(ScoreFilter? filter = null, CancellationToken cancellationToken = default) =>
        ReadLinesAsync(filter ?? new ScoreFilter(), cancellationToken).Select(line => line.ToScore());

    /// <summary>Loads scores in the order of <c>scores.csv</c>: by model, horizon, product and period.</summary>
    public async Task<IReadOnlyList<CellScore>> ReadSortedScoresAsync(
        ScoreFilter? filter = null,
        CancellationToken cancellationToken = default
    )
    {
        var lines = await ReadLinesAsync(filter ?? new ScoreFilter(), cancellationToken)
            .ToArrayAsync(cancellationToken)
            .ConfigureAwait(false);
        new ExportOrder(Stored.Manifest).Sort(lines);
        return Array.ConvertAll(lines, line => line.ToScore());
    }

    /// <summary>The one cell of a product and period. The model and horizon may be left out where there is no choice.</summary>
    /// <exception cref="BadInputException">No cell fits, or several do.</exception>
    public async Task<CellScore> FindCellAsync(
        string product,
        Period period,
        string? model = null,
        string? horizon = null,
        CancellationToken cancellationToken = default
    )
    {
        var filter = new ScoreFilter { Product = product, Period = period };
        var all = await ReadScoresAsync(filter, cancellationToken).ToListAsync(cancellationToken).ConfigureAwait(false);
        var fitting = all.FindAll((filter with { Model = model, Horizon = horizon }).Admits);
        var place = $"product '{product}' in period '{period}'";
        return fitting switch
        {
            [var only] => only,
            [] when all.Count == 0 => throw new NotFoundException(
                $"Run {Info.Id} has no forecast of {place}. Give the product as its scores.csv spells it."
            ),
            [] => throw new NotFoundException(
                $"Run {Info.Id} has no forecast of {place} by that model and horizon. Choose {ChoicesAmong(all)}."
            ),
            _ => throw new BadInputException($"Run {Info.Id} has {fitting.Count} forecasts of {place}. Choose {ChoicesAmong(fitting)}."),
        };
    }

    /// <summary>One cell's plan.</summary>
    /// <exception cref="NotFoundException">The run has no such cell.</exception>
    public async Task<CellPlan> ReadPlanAsync(CellKey cell, CancellationToken cancellationToken = default)
    {
        var (score, plan) = await ReadCellAsync(cell, cancellationToken).ConfigureAwait(false);
        var geography = await ReadGeographyAsync(cancellationToken).ConfigureAwait(false);
        return new CellPlan(
            score,
            [.. Enumerable.Range(0, plan.Count).Select(lane => LaneOf(plan.From[lane], plan.To[lane], plan.Share[lane]))]
        );

        PlanLane LaneOf(int from, int to, double share)
        {
            var (locales, steps) = (geography.Locales, geography.SubPeriods);
            var (units, cost) = (share * score.ActualTotal.GetValueOrDefault(), geography.CostOf(from, to, Info.Settings));
            return new PlanLane(locales[from % locales.Count].Id, locales[to % locales.Count].Id, share, units, cost)
            {
                FromPeriod = steps?.PeriodOf(cell.Period, from / locales.Count),
                ToPeriod = steps?.PeriodOf(cell.Period, to / locales.Count),
            };
        }
    }

    /// <inheritdoc cref="PeriodRange.Of"/>
    internal PeriodRange ResolveRange(string? from, string? to) => PeriodRange.Of(from, to, Stored.Manifest.Periods, Info.InputOptions);

    /// <inheritdoc cref="ReadScoresAsync"/>
    internal IAsyncEnumerable<ScoreLine> ReadLinesAsync(ScoreFilter filter, CancellationToken cancellationToken) =>
        Stored
            .ReadScoresAsync(filter.ShardsIn(Stored.Manifest), cancellationToken)
            .SelectMany(table => table.Lines().Where(filter.Matches));

    /// <summary>The run's locales and costs.</summary>
    internal Task<Geography> ReadGeographyAsync(CancellationToken cancellationToken = default) =>
        Stored.ReadGeographyAsync(cancellationToken);

    /// <summary>One cell with its plan as stored.</summary>
    /// <exception cref="NotFoundException">The run has no such cell.</exception>
    internal async Task<CellResult> ReadCellAsync(CellKey cell, CancellationToken cancellationToken)
    {
        var key = new ProductPeriodKey(cell.Period, cell.Product);
        foreach (var shard in Stored.Manifest.ShardsBetween(key, key))
        {
            if (await Stored.ReadCellAsync(shard, cell, cancellationToken).ConfigureAwait(false) is { } found)
            {
                return found;
            }
        }

        throw new NotFoundException($"Run {Info.Id} has no such cell. Its scores.csv lists the cells that it has.");
    }

    private static string ChoicesAmong(List<CellScore> cells)
    {
        string[] choices = [Choice("--model", cell => cell.Key.Series.Model), Choice("--horizon", cell => cell.Key.Series.Horizon)];
        return choices is ["", ""]
            ? "neither, as its forecasts name none"
            : string.Join(" and ", choices.Where(choice => choice.Length > 0));

        string Choice(string option, Func<CellScore, string> label) =>
            cells.Select(label).Distinct().ToList() is var labels and not [""] ? $"{option} ({string.Join(", ", labels.Take(20))})" : "";
    }
}
