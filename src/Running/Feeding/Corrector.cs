using System.Runtime.CompilerServices;
using GotEval.Contracts;
using GotEval.Contracts.Demand;
using GotEval.Contracts.Scorecards;
using GotEval.Input;
using GotEval.Input.Phrasing;
using GotEval.Input.Reading;
using GotEval.Running.Runs;
using GotEval.Running.Scorecards;
using GotEval.Running.Submitting;
using GotEval.Storage;

namespace GotEval.Running.Feeding;

/// <summary>Checks a change to a scorecard's corrections, and starts the run that makes it: a re-evaluation of a run that holds its rows.</summary>
/// <remarks>Where the rows have several holders, that run has the others re-evaluated too, and enters them all in one write.</remarks>
internal sealed class Corrector(Backend backend, TimeProvider time, StoredScorecard card)
{
    private readonly RunStore _runs = new(backend.Blobs);
    private readonly ScorecardStore _cards = new(backend.Blobs);

    /// <summary>Sends each row to the run that holds its product and period.</summary>
    /// <exception cref="BadInputException">The rows cannot be read, or the scorecard lacks one's model, product or period.</exception>
    public async Task<RunInfo> CorrectAsync(InputSet input, RunKey? key, CancellationToken cancellationToken)
    {
        if (input is { Forecasts.Count: 0, Actuals.Count: 0, Data.Count: 0 })
        {
            throw new BadInputException("There are no rows to correct with. Give --actuals, --forecasts or --data.");
        }

        var latest = await FindLatestAsync(cancellationToken).ConfigureAwait(false);
        var revision = await ReadAsync(input, latest, cancellationToken).ConfigureAwait(false);
        if (await FindRepeatedAsync(key, revision, cancellationToken).ConfigureAwait(false) is { } made)
        {
            return made;
        }

        await foreach (var (cell, _, isHeld) in FindHoldersAsync(revision, cancellationToken).ConfigureAwait(false))
        {
            _ = isHeld || await HasOnlyActualsAsync(cell, cancellationToken).ConfigureAwait(false) ? cell : throw Lacks(cell);
        }

        return (await StartAsync(latest, revision, key, request: null, cancellationToken).ConfigureAwait(false))!;
    }

    /// <exception cref="BadInputException">The run made no correction, has been undone already, or a period of it has been pruned.</exception>
    public async Task<RunInfo> UndoAsync(RunId correction, RunKey? key, CancellationToken cancellationToken)
    {
        var revision = new Revision { Undoes = correction };
        return await FindRepeatedAsync(key, revision, cancellationToken).ConfigureAwait(false)
            ?? (
                card.Withdrawn.Contains(correction)
                    ? throw new ConflictException($"Correction {correction} of scorecard '{card.Name}' has been undone already.")
                    : await StartAsync(
                            await FindLatestAsync(cancellationToken).ConfigureAwait(false),
                            revision,
                            key,
                            request: null,
                            cancellationToken
                        )
                        .ConfigureAwait(false)
            )!;
    }

    /// <returns>Null when the scorecard's runs have no cell that it lacks.</returns>
    public async Task<RunInfo?> RecoverAsync(CancellationToken cancellationToken) =>
        await StartAsync(
                await FindLatestAsync(cancellationToken).ConfigureAwait(false),
                new() { Recovers = true },
                key: null,
                request: null,
                cancellationToken
            )
            .ConfigureAwait(false);

    /// <summary>Re-evaluates a run of the scorecard under its own settings, with any rows as corrections.</summary>
    /// <exception cref="ConflictException">Another run holds the actuals of a row.</exception>
    public async Task<RunInfo> ReviseAsync(RunInfo parent, RunRequest request, Again again, CancellationToken cancellationToken)
    {
        var successors = new Successors(backend, time, card);
        var origin = card.NightOf(parent.Id)?.Origin ?? parent.Origin ?? parent.Id;
        var tip = card.TipOf(origin) is { } last && (last == parent.Id || card.NightOf(last) is { Merged: true }) ? last : (RunId?)null;
        if (request.Input is { Forecasts.Count: 0, Actuals.Count: 0, Data.Count: 0 } || parent.Cells == 0)
        {
            return await successors.StartAsync(parent, request, new() { Again = again }, cancellationToken).ConfigureAwait(false);
        }

        var revision = await ReadAsync(request.Input, parent, cancellationToken).ConfigureAwait(false) with { Again = again };
        if (await FindRepeatedAsync(request.Key, revision, cancellationToken).ConfigureAwait(false) is { } made)
        {
            return made;
        }

        await foreach (var (cell, holders, _) in FindHoldersAsync(revision, cancellationToken).ConfigureAwait(false))
        {
            if (holders is [var holder, ..] && !holders.Exists(run => run == parent.Id || run == tip))
            {
                throw new ConflictException(
                    $"The actuals of product {Wording.Quote(cell.Product)} in {cell.Period} are held by run {holder}, not by run "
                        + $"{parent.Id}, so nothing was changed. `goteval correct {card.Name}` sends each row to the run that holds it."
                );
            }
        }

        var check = request.CheckSeries;
        request = request with
        {
            Input = request.Input with { Forecasts = [], Actuals = [], Data = [] },
            CheckSeries = series => check?.Invoke([.. series.Union(revision.Rows.Select(row => row.Key.Series).OfType<Series>())]),
        };
        return tip is null
            ? await successors.StartAsync(parent, request, revision, cancellationToken).ConfigureAwait(false)
            : (await StartAsync(parent with { Origin = origin }, revision, request.Key, request, cancellationToken).ConfigureAwait(false))!;
    }

    private NotFoundException Lacks(ProductPeriodKey cell) =>
        new(
            card.Periods.All(entry => entry.Period != cell.Period)
                ? $"Scorecard '{card.Name}' has no period {Wording.Quote(cell.Period.Label)}, so nothing was changed. Its periods go from "
                    + $"{card.Periods.Select(entry => entry.Period).Min(Period.Order)} to "
                    + $"{card.Periods.Select(entry => entry.Period).Max(Period.Order)}. Score a period before you correct it."
                : $"Scorecard '{card.Name}' has no product {Wording.Quote(cell.Product)} in {cell.Period}, so nothing was changed. "
                    + "Give the product as its scores.csv spells it."
        );

    private NotFoundException Lacks(Series series, IReadOnlyList<Series> known) =>
        new(
            known.Where(one => one.Model == series.Model).Select(one => one.Horizon).ToList() is { Count: > 0 } horizons
                ? $"Scorecard '{card.Name}' has no horizon {Wording.Quote(series.Horizon)} of that model, so nothing was changed. It has {Wording.List(horizons)}."
                : $"Scorecard '{card.Name}' has no model {Wording.Quote(series.Model)}, so nothing was changed. It has "
                    + $"{Wording.List(known.Select(one => one.Model).Distinct())}. To add a model, score it with --scorecard {card.Name}."
        );

    /// <summary>For each product and period of some rows: the runs that hold its actuals, and whether it has a line at all.</summary>
    private async IAsyncEnumerable<(ProductPeriodKey Cell, List<RunId> Holders, bool IsHeld)> FindHoldersAsync(
        Revision revision,
        [EnumeratorCancellation] CancellationToken cancellationToken
    )
    {
        foreach (var period in revision.Rows.Select(row => row.Key.Cell).Distinct().GroupBy(cell => cell.Period))
        {
            var held = await HeldScores
                .OpenAsync(backend.Blobs, card.Periods.FirstOrDefault(entry => entry.Period == period.Key), cancellationToken)
                .ConfigureAwait(false);
            foreach (var cell in period)
            {
                var (cells, unforecast) = await held.FindAsync(cell.Product, cancellationToken).ConfigureAwait(false);
                cells.AddRange(unforecast is { } line ? [line] : []);
                yield return (
                    cell,
                    [.. cells.Where(one => one.HasActuals).Select(one => held.Entry!.Holders[one.Holder].Run)],
                    cells.Count > 0
                );
            }
        }
    }

    /// <summary>An earlier release kept no line for actuals that no model forecast. They wait in their run's input.</summary>
    private async Task<bool> HasOnlyActualsAsync(ProductPeriodKey cell, CancellationToken cancellationToken)
    {
        foreach (var holder in card.Periods.Where(entry => entry.Period == cell.Period).SelectMany(entry => entry.Holders))
        {
            if (
                await _runs.FindAsync(holder.Run, cancellationToken).ConfigureAwait(false) is not null
                && await new RunDemand(
                    new(backend.Blobs),
                    await _runs.ReadManifestAsync(holder.Run, cancellationToken).ConfigureAwait(false)
                )
                    .FindAsync(cell, cancellationToken)
                    .ConfigureAwait(false)
                    is { Forecasts: [] }
            )
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>The run whose locales and spellings the rows are read by.</summary>
    private async Task<RunInfo> FindLatestAsync(CancellationToken cancellationToken)
    {
        var holders = card.Periods.Reverse().SelectMany(entry => entry.Holders).OrderByDescending(holder => holder.Origin, NightLog.ByAge);
        foreach (var run in holders.Select(holder => holder.Run).Distinct())
        {
            if (await _runs.FindAsync(run, cancellationToken).ConfigureAwait(false) is { } found)
            {
                return found with { Origin = card.NightOf(run)?.Origin ?? found.Origin };
            }
        }

        throw new ConflictException(
            card.Periods.Count == 0
                ? $"Scorecard '{card.Name}' has no scores yet, so there is nothing to correct."
                : $"All runs of scorecard '{card.Name}' have been pruned with their input. "
                    + "Put the rows into the files, and score those again."
        );
    }

    private async Task<Revision> ReadAsync(InputSet input, RunInfo like, CancellationToken cancellationToken)
    {
        var manifest = await _runs.ReadManifestAsync(like.Id, cancellationToken).ConfigureAwait(false);
        var geography = await new ShardStore(backend.Blobs).ReadGeographyAsync(manifest.Costs, cancellationToken).ConfigureAwait(false);
        var spelling = new ParentRun(
            geography,
            [.. manifest.Periods.Union(card.Periods.Select(entry => entry.Period))],
            [.. manifest.Series.Union(card.Series)],
            card.Periods.All(entry => entry.Actuals.Products == 1) ? manifest.OnlyProduct : null
        );
        InputReader.RequireSamePool(like.InputOptions, input.Options);
        var revision = await Task.Run(Read, cancellationToken).ConfigureAwait(false);
        if (
            revision
                .Rows.Select(row => row.Key.Series)
                .OfType<Series>()
                .Except(card.Series.Count > 0 && card.TipOf(like.Origin ?? like.Id) is not null ? card.Series : spelling.Series)
                .ToList()
            is [var unknown, ..]
        )
        {
            throw Lacks(unknown, card.Series.Count > 0 ? card.Series : spelling.Series);
        }

        return revision;

        Revision Read()
        {
            using var validated = InputReader.ReadCorrections(input, spelling, cancellationToken);
            return new()
            {
                Rows = [.. validated.ReadInOrder().SelectMany(demand => Rebuild.RowsOf(demand, geography))],
                Read = validated.Summary,
            };
        }
    }

    /// <summary>By the time of a retry the rows have another holder, so they alone can tell that it is the same request.</summary>
    private async Task<RunInfo?> FindRepeatedAsync(RunKey? key, Revision revision, CancellationToken cancellationToken)
    {
        if (key is null || await key.FindRunAsync(backend.Blobs, cancellationToken).ConfigureAwait(false) is not { } made)
        {
            return null;
        }

        try
        {
            var earlier = await Revision
                .OfAsync(_cards, await _runs.ReadManifestAsync(made.Id, cancellationToken).ConfigureAwait(false), cancellationToken)
                .ConfigureAwait(false);
            return made.Scorecard == card.Name && earlier.Undoes == revision.Undoes && earlier.Rows.SequenceEqual(revision.Rows)
                ? made
                : throw new ConflictException(
                    $"This idempotency key made run {made.Id} from other rows. Give each distinct request a key of its own."
                );
        }
        catch (DamagedBlobException) when (made.State != RunState.Completed)
        {
            // A prune took its submitter for dead. Submitting again compares the requests, and puts the blobs back.
            return null;
        }
    }

    private async Task<RunInfo?> StartAsync(
        RunInfo home,
        Revision revision,
        RunKey? key,
        RunRequest? request,
        CancellationToken cancellationToken
    )
    {
        var turn = await ScorecardTurn.TakeAsync(backend.Blobs, card.Name, cancellationToken).ConfigureAwait(false);
        await using var ends = turn.ConfigureAwait(false);

        // The same request may have been sent twice at once, and must not build on itself.
        return await FindRepeatedAsync(key, revision, cancellationToken).ConfigureAwait(false)
            ?? await new CorrectionQueue(backend, time, card.Name)
                .SubmitAsync(home.Origin ?? home.Id, revision, key, request, cancellationToken)
                .ConfigureAwait(false);
    }
}
